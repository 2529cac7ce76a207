import { statSync } from "node:fs";
import type { ErrorDetails } from "@propertyhelper/core";
import { readText, SourceText } from "@propertyhelper/property-files";
import { adviser } from "./advice.js";
import { type Excerpt, excerptOf } from "./source.js";
import { report, showPath } from "./terminal.js";
import type { Judged } from "./verdict.js";
import type { Workspace } from "./workspace.js";

/** How far past the start of its entry a placeholder is looked for. */
const SEARCH_SPAN = 2 ** 16;
const EXCERPT_SPAN = 80;

/** Reports findings in the order of their files and lines. Under `check` and `--strict`, each has its source line. */
export async function reportFindings(findings: Judged[], workspace: Workspace): Promise<void> {
  const advise = adviser(workspace);
  const showsSource = workspace.strictness !== "lenient" || workspace.helper.onUnset === "throw";
  const files = new Map<string | undefined, Judged[]>();
  for (const finding of distinct(findings)) {
    if (!files.get(finding.error.file)?.push(finding)) files.set(finding.error.file, [finding]);
  }

  for (const [file, inFile] of files) {
    const template = inFile[0]?.template;
    const settings = template ? undefined : await reread(file, workspace);
    const source = template ?? settings;
    const cursors = new Map<string, number>();
    inFile.sort(
      (a, b) => (a.error.line ?? 0) - (b.error.line ?? 0) || (a.error.offset ?? 0) - (b.error.offset ?? 0),
    );
    for (const { error, template: isInTemplate, label, level, fails, advice: given } of inFile) {
      const hasPlaceholder = (level === "error" && error.code !== "FAILED") || error.reference !== undefined;
      const offset = isInTemplate
        ? error.offset
        : settings && hasPlaceholder
          ? search(settings, error, cursors)
          : undefined;
      const excerpt = source && offset !== undefined ? excerptOf(source, offset) : undefined;
      const shown = (error.reference ?? "").replace(/[\r\n].*/s, "…").slice(0, 100);
      const isUnset = error.code === "UNSET";
      const message = isUnset
        ? `${shown} is unset`
        : shown
          ? `${error.reason.replace(/\.$/, "")}: ${shown}`
          : error.reason;
      const quoted = showsSource && excerpt ? quote(excerpt, shown.length) : "";
      const advice = given
        ? `; ${given}`
        : isUnset
          ? advise(error.property ?? "", error.reference, file)
          : "";
      report(fails ? "error" : "warning", message + advice + quoted, {
        file: file ? showPath(file) : label,
        line: excerpt?.line ?? error.line,
        column: excerpt?.column,
      });
    }
  }
}

/** Drops what a child build or a loop found again, and a name that is unset only as one inside it is. */
function distinct(findings: Judged[]): Judged[] {
  const seen = new Set<string>();
  return findings.filter(({ error, owner }, index) => {
    const { file, line, offset = 0, reference = "", code, reason } = error;
    const inner = findings[index - 1]?.error;
    const distance = (inner?.offset ?? -1) - offset;
    const enclosesLast =
      inner?.file === file &&
      inner?.line === line &&
      distance > 0 &&
      reference.startsWith(inner?.reference ?? "", distance);
    const key = [file, line, offset, owner, reference || reason].join("\0");
    return !(code === "UNSET" && inner?.code === "UNSET" && enclosesLast) && !seen.has(key) && seen.add(key);
  });
}

/** A pipe cannot be read twice, and then a finding has its line alone. */
async function reread(
  file: string | undefined,
  { helper, encoding }: Workspace,
): Promise<SourceText | undefined> {
  if (!file || !statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
  // A forced encoding is not that of a build file or a config.
  const decoded = await readText(file, { limits: helper.limits, encoding }).catch(() =>
    readText(file, { limits: helper.limits }),
  );
  return new SourceText(decoded.text);
}

/** Escapes and quotes shift a value against its source, so a placeholder is found again by its text. */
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

function quote({ line, text, index }: Excerpt, length: number): string {
  const before = text.slice(Math.max(0, index - EXCERPT_SPAN), index);
  const after = text.slice(index, index + EXCERPT_SPAN);
  const marker = before.replace(/[^\t]/gu, " ") + "^".repeat(Math.max(1, Math.min(length, after.length)));
  return `\n  ${line} | ${before}${after}\n  ${" ".repeat(String(line).length)} | ${marker}`;
}
