import { statSync } from "node:fs";
import type { ErrorDetails, PropertyError, PropertyHelper } from "@propertyhelper/core";
import { readText, SourceText } from "@propertyhelper/property-files";
import { adviser } from "./advice.js";
import { report, showPath } from "./terminal.js";

/** Something wrong with a reference. */
export interface Finding {
  /** Its `offset` counts within a template, or within a value that starts on its `line`. */
  error: ErrorDetails & Pick<PropertyError, "code" | "reason">;
  /** The template that holds it. */
  template?: SourceText;
  /** The property whose value holds it. */
  owner?: string;
}

/** How far past the start of its entry a reference is looked for. */
const SEARCH_SPAN = 2 ** 16;
const EXCERPT_SPAN = 80;

/** Reports findings in the order of their files and lines. With `strict` each is an error, shown with its source line. */
export async function reportFindings(
  findings: Finding[],
  helper: PropertyHelper,
  strict: boolean,
  encoding?: string,
): Promise<void> {
  const advise = adviser(helper);
  const files = new Map<string | undefined, Finding[]>();
  for (const finding of distinct(findings)) {
    if (!files.get(finding.error.file)?.push(finding)) files.set(finding.error.file, [finding]);
  }

  for (const [file, inFile] of files) {
    const source = inFile[0]?.template ?? (await reread(file, helper, encoding));
    const cursors = new Map<string, number>();
    inFile.sort(
      (a, b) => (a.error.line ?? 0) - (b.error.line ?? 0) || (a.error.offset ?? 0) - (b.error.offset ?? 0),
    );
    for (const { error, template, owner } of inFile) {
      const offset = template ? error.offset : source && search(source, error, cursors);
      const position = source && offset !== undefined ? source.positionAt(offset) : { line: error.line };
      const shown = (error.reference ?? "").replace(/[\r\n].*/s, "…").slice(0, 100);
      const isUnset = error.code === "UNSET";
      const message = isUnset ? `${shown} is unset` : [error.reason, shown].filter(Boolean).join(": ");
      const excerpt = strict && source && offset !== undefined ? quote(source, offset, shown.length) : "";
      const advice = isUnset ? advise(error.property ?? "") : "";
      report(strict || !isUnset ? "error" : "warning", message + advice + excerpt, {
        file: file ? showPath(file) : `-D${owner}`,
        ...position,
      });
    }
  }
}

/** Drops what an async pass or a child build found again, and a name that is unset only as one inside it is. */
function distinct(findings: Finding[]): Finding[] {
  const seen = new Set<string>();
  return findings.filter(({ error, owner }, index) => {
    const { file, line, offset = 0, reference = "", code } = error;
    const inner = findings[index - 1]?.error;
    const distance = (inner?.offset ?? -1) - offset;
    const enclosesLast =
      inner?.file === file &&
      inner?.line === line &&
      distance > 0 &&
      reference.startsWith(inner?.reference ?? "", distance);
    const key = [file, line, offset, owner, reference].join("\0");
    return !(code === "UNSET" && inner?.code === "UNSET" && enclosesLast) && !seen.has(key) && seen.add(key);
  });
}

/** A pipe cannot be read twice, and then a finding has its line alone. */
async function reread(
  file: string | undefined,
  helper: PropertyHelper,
  encoding?: string,
): Promise<SourceText | undefined> {
  if (!file || !statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
  // A forced encoding is not that of a build file or a config.
  const decoded = await readText(file, { limits: helper.limits, encoding }).catch(() =>
    readText(file, { limits: helper.limits }),
  );
  return new SourceText(decoded.text);
}

/** Escapes and quotes shift a value against its source, so a reference is found again by its text. */
function search(
  source: SourceText,
  { line, offset = 0, reference = "${" }: ErrorDetails,
  cursors: Map<string, number>,
): number | undefined {
  if (line === undefined) return undefined;
  const key = `${line} ${reference}`;
  const start = source.lineStart(line);
  const from = Math.max(start + offset, cursors.get(key) ?? 0);
  const found = source.text.slice(from, from + SEARCH_SPAN).indexOf(reference);
  if (found < 0) return start;
  cursors.set(key, from + found + 1);
  return from + found;
}

function quote(source: SourceText, offset: number, length: number): string {
  const { line } = source.positionAt(offset);
  const before = source.text.slice(Math.max(source.lineStart(line), offset - EXCERPT_SPAN), offset);
  const after = source.text.slice(offset, offset + EXCERPT_SPAN).replace(/[\r\n].*/s, "");
  const marker = before.replace(/[^\t]/gu, " ") + "^".repeat(Math.max(1, Math.min(length, after.length)));
  return `\n  ${line} | ${before}${after}\n  ${" ".repeat(String(line).length)} | ${marker}`;
}
