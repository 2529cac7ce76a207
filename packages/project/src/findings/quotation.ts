import type { Setting } from "@propertyhelper/resolve";
import { MASK, type Quotation, type Secrets, type Written } from "@propertyhelper/secrets";
import type { Workspace } from "../workspace/workspace.js";
import type { Finding } from "./findings.js";
import type { Excerpt } from "./source.js";

/** A finding as people may see it. */
export interface Shown {
  error: Finding["error"];
  /** Its line, with the place marked. */
  quotation?: Quotation;
  /** A mask stands before the place, whose length its column would tell. */
  isBehindMask?: boolean;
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
    return { error: masked, quotation, isBehindMask: sharesLine(setting) || isBehindMask(quotation) };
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
    isBehindMask: isBehindMask(quotation),
  };
}

const isBehindMask = ({ text, from }: Quotation): boolean => text.slice(0, from + MASK.length).includes(MASK);
