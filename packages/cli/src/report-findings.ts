import { statSync } from "node:fs";
import type { ErrorDetails } from "@propertyhelper/core";
import { readText, SourceText } from "@propertyhelper/property-files";
import { MASK } from "@propertyhelper/secrets";
import { adviser, isEnvFile } from "./advice.js";
import type { Finding } from "./findings.js";
import { masker, withMarker } from "./quotation.js";
import { excerptOf } from "./source.js";
import { report, showPath, withStop } from "./terminal.js";
import type { Judged } from "./verdict.js";
import type { Workspace } from "./workspace.js";

/** How far past the start of its entry a placeholder is looked for. */
const SEARCH_SPAN = 2 ** 16;

/** Reports findings in the order of their files and lines. Under `check` and `--strict`, each has its source line. */
export async function reportFindings(findings: Judged[], workspace: Workspace): Promise<void> {
  const advise = adviser(workspace);
  const mask = masker(workspace);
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
    for (const finding of inFile) {
      const { error, template: isInTemplate, label, level, fails } = finding;
      const hasPlaceholder = (level === "error" && error.code !== "FAILED") || error.reference !== undefined;
      const offset = isInTemplate
        ? error.offset
        : settings && hasPlaceholder
          ? search(settings, error, cursors)
          : undefined;
      const excerpt = source && offset !== undefined ? excerptOf(source, offset) : undefined;
      const shown = mask(finding, excerpt);
      const { property = "" } = error;
      const advice = finding.advice?.replaceAll(property, () => shown.error.property ?? "");
      const quoted =
        showsSource && excerpt && shown.quotation ? withMarker(shown.quotation, excerpt.line) : "";
      report(
        fails ? "error" : "warning",
        messageOf({ ...finding, error: shown.error, advice }, advise) + quoted,
        {
          file: file ? showPath(file) : label,
          line: excerpt?.line ?? error.line,
          column: shown.column,
        },
      );
    }
  }
}

/** What to say of a finding whose error is masked. */
function messageOf({ error, owner, advice }: Finding, advise: ReturnType<typeof adviser>): string {
  const { code, reason, reference = "", property = "", file } = error;
  if (code === "UNSET" && reference === MASK) {
    const where = owner === undefined ? "a secret" : `the value of ${owner}`;
    return `A name in ${where} is unset; set it, or ${isEnvFile(file) ? "use single quotes" : "escape it"} if it is text. Add --reveal to see it.`;
  }
  const shown = reference.replace(/[\r\n].*/s, "…").slice(0, 100);
  // A delegate that fails on an unset name knows which one it is.
  const isUnset = code === "UNSET" && error.delegate === undefined;
  const hint = advice ? `; ${advice}` : isUnset ? advise(property, reference, file) : "";
  if (isUnset) return withStop(`${shown} is unset${hint}`);
  return (shown ? `${reason.replace(/\.$/, "")}: ${shown}` : reason) + hint;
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
    const key = [file, line, offset, owner, code, reference || reason].join("\0");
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
