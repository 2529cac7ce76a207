import type { Setting } from "@propertyhelper/resolve";
import type { Quotation, Secrets, Written } from "@propertyhelper/secrets";
import type { Finding } from "./findings.js";
import type { Excerpt } from "./source.js";
import type { Workspace } from "./workspace.js";

/** How much of a line is shown on each side of a place. */
const SPAN = 80;

/** A finding as people may see it. */
export interface Shown {
  error: Finding["error"];
  /** Its line, with the place marked. */
  quotation?: Quotation;
  /** Left out behind a mask, whose length it would tell. */
  column?: number;
}

/** Gives the function that masks the secrets in a finding, and in the line that it points into. */
export function masker({ secrets, settings }: Workspace): (finding: Finding, excerpt?: Excerpt) => Shown {
  let secretsByLine: Map<string, Setting[]> | undefined;

  /** Only a parser could tell where another key's secret stands, as in JSON on one line. */
  function sharesLine(setting: Setting): boolean {
    const lineOf = ({ file, line }: Setting): string => `${line} ${file}`;
    if (!secretsByLine) {
      secretsByLine = new Map();
      for (const it of settings.filter(({ name }) => secrets.has(name)))
        if (!secretsByLine.get(lineOf(it))?.push(it)) secretsByLine.set(lineOf(it), [it]);
    }
    return secretsByLine.get(lineOf(setting))?.some((it) => it !== setting) ?? false;
  }

  function inValue(setting: Setting, { error }: Finding, excerpt: Excerpt | undefined): Shown {
    const written = { text: String(setting.value), owner: setting.name };
    const masked = secrets.maskDetails(error, written);
    if (!excerpt) return { error: masked };
    const { offset = 0, reference = "" } = error;
    const value = secrets.quote(written, offset, offset + Math.max(1, reference.length));
    const start = sharesLine(setting) ? -1 : excerpt.text.lastIndexOf(written.text, excerpt.index);
    if (start < 0 && value.text === written.text && !sharesLine(setting))
      return { ...inLine(secrets, error, excerpt), error: masked };

    // Where escapes make the line differ from the value, the value alone is quoted.
    const head = start < 0 ? "… " : excerpt.text.slice(0, start);
    const tail = start < 0 ? "" : excerpt.text.slice(start + written.text.length);
    const [before, after] = [head, tail].map((text) => secrets.quote({ text }).text) as [string, string];
    const text = before + value.text + after;
    const quotation = { text, from: before.length + value.from, to: before.length + value.to };
    return { error: masked, quotation, column: columnOf(quotation, excerpt) };
  }

  return (finding, excerpt) => {
    const { error, setting, owner } = finding;
    if (setting) return inValue(setting, finding, excerpt);
    if (excerpt) return inLine(secrets, error, excerpt, owner);
    return { error: secrets.maskDetails(error, { text: error.reference ?? "", owner }) };
  };
}

function inLine(secrets: Secrets, error: Finding["error"], excerpt: Excerpt, owner?: string): Shown {
  const { text, index } = excerpt;
  // In a build file, a secret's name and its value may stand on different lines.
  const isBareValue = owner !== undefined && secrets.has(owner) && secrets.quote({ text }).text === text;
  const written: Written = isBareValue && !text.includes(owner) ? { text, owner } : { text };
  const quotation = secrets.quote(written, index, index + Math.max(1, error.reference?.length ?? 0));
  return {
    error: secrets.maskDetails({ ...error, offset: index }, written),
    quotation,
    column: columnOf(quotation, excerpt),
  };
}

const columnOf = ({ text, from }: Quotation, excerpt: Excerpt): number | undefined =>
  text.slice(0, from + 1) === excerpt.text.slice(0, excerpt.index + 1) ? excerpt.column : undefined;

/** A line with its number, and a marker under its place. */
export function withMarker({ text, from, to }: Quotation, line: number): string {
  const before = text.slice(Math.max(0, from - SPAN), from).replace(/.*[\r\n]/s, "");
  const after = text.slice(from, from + SPAN).replace(/[\r\n].*/s, "");
  const marker = before.replace(/[^\t]/gu, " ") + "^".repeat(Math.max(1, Math.min(to - from, after.length)));
  return `\n  ${line} | ${before}${after}\n  ${" ".repeat(String(line).length)} | ${marker}`;
}
