import type { Expander } from "@propertyhelper/core";
import { MASK } from "@propertyhelper/secrets";
import type { QuotedProblem } from "../problem.js";
import type { Workspace } from "../workspace/workspace.js";
import { adviser, isEnvFile } from "./advice.js";
import type { Finding } from "./findings.js";
import type { Span } from "./locator.js";
import { Places } from "./places.js";
import { masker } from "./quotation.js";
import { endOf, excerptOf } from "./source.js";
import { SyntaxProbe } from "./syntax-probe.js";
import type { Judged } from "./verdict.js";
import { withStop } from "./wording.js";

/** Words, places and masks findings, in the order of their files and lines. Under `check` and `--strict`, each has its source line. */
export async function describe(findings: Judged[], workspace: Workspace): Promise<QuotedProblem[]> {
  const advise = adviser(workspace);
  const mask = masker(workspace);
  const showsSource = workspace.strictness !== "lenient" || workspace.helper.onUnset === "throw";
  const files = new Map<string | undefined, Judged[]>();
  for (const finding of distinct(findings)) {
    if (!files.get(finding.error.file)?.push(finding)) files.set(finding.error.file, [finding]);
  }

  const probes = new Map<Expander | undefined, SyntaxProbe>();
  function probeFor({ setting }: Finding): SyntaxProbe {
    const expander = setting?.syntax?.expander;
    const probe = probes.get(expander) ?? new SyntaxProbe(workspace.helper, expander);
    probes.set(expander, probe);
    return probe;
  }

  const problems: QuotedProblem[] = [];
  for (const [file, inFile] of files) {
    const places = inFile.every(({ template }) => template) ? undefined : await Places.of(file, workspace);
    inFile.sort(
      (a, b) => (a.error.line ?? 0) - (b.error.line ?? 0) || (a.error.offset ?? 0) - (b.error.offset ?? 0),
    );
    for (const finding of inFile) {
      const { error, template, label, fails } = finding;
      const source = template ?? places?.source;
      const span = spanOf(finding, places);
      const excerpt = source && span && excerptOf(source, span[0]);
      const { error: masked, quotation, isBehindMask } = mask(finding, excerpt);
      const advice = finding.advice?.replaceAll(
        error.property ?? "",
        (name) => name && (masked.property ?? ""),
      );
      const probe = probeFor(finding);
      const isRelative =
        error.code === "UNSET" && probe.isRelative(error.reference ?? "", error.property ?? "");
      // The place of a piece of a secret would tell of the rest.
      const isPlaced = excerpt && masked.reference !== MASK;
      problems.push({
        level: fails ? "error" : "warning",
        code: error.code,
        message: messageOf({ ...finding, error: masked, advice }, advise, { probe, isRelative }),
        file,
        line: excerpt?.line ?? error.line,
        ...(isPlaced && {
          column: excerpt.column,
          ...endOf(excerpt, template ? (error.reference ?? "") : (places?.source.text.slice(...span) ?? "")),
        }),
        label,
        name: masked.property,
        quotation: showsSource ? quotation : undefined,
        isBehindMask,
      });
    }
  }
  return problems;
}

function spanOf(finding: Finding, places: Places | undefined): Span | undefined {
  const { error, level, template } = finding;
  if (template) return error.offset === undefined ? undefined : [error.offset, error.offset];
  const hasPlaceholder = (level === "error" && error.code !== "FAILED") || error.reference !== undefined;
  return hasPlaceholder ? places?.ofFinding(finding) : undefined;
}

/** What to say of a finding whose error is masked. */
function messageOf(
  { error, owner, advice }: Finding,
  advise: ReturnType<typeof adviser>,
  { probe, isRelative }: { probe: SyntaxProbe; isRelative: boolean },
): string {
  const { code, reason, reference = "", property = "", file } = error;
  if (code === "UNSET" && reference === MASK) {
    const where = owner === undefined ? "a secret" : `the value of ${owner}`;
    return `A name in ${where} is unset; set it, or ${isEnvFile(file) ? "use single quotes" : "escape it"} if it is text. Add --reveal to see it.`;
  }
  const shown = reference.replace(/[\r\n].*/s, "…").slice(0, 100);
  // A delegate that fails on an unset name knows which one it is.
  const isUnset = code === "UNSET" && error.delegate === undefined;
  const hint = advice
    ? `; ${advice}`
    : isUnset
      ? advise(property, { placeholder: reference, file, probe })
      : "";
  if (isUnset && owner !== undefined && isRelative)
    return withStop(`${shown} in the value of ${owner} stands for "${property}", which is unset${hint}`);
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
