import type { Finding, Level } from "./findings.js";

/** `check` fails on more than the other commands do, and `--strict` on more again. */
export type Strictness = "lenient" | "check" | "strict";

const FAILING: Record<Strictness, Level[]> = {
  lenient: ["error"],
  check: ["error", "suspect"],
  strict: ["error", "suspect", "uncertain"],
};

/** A finding to report, and whether the command fails on it. */
export interface Judged extends Finding {
  fails: boolean;
}

/** Judges the findings that bear on an answer, which was built from the properties in `reached`, or from all. */
export function judge(
  findings: readonly Finding[],
  strictness: Strictness,
  reached: ReadonlySet<string> | "all",
): Judged[] {
  function bears({ level, error, template, owner }: Finding): boolean {
    const isLocal = error.code === "UNSET" || (level !== "error" && owner !== undefined);
    return (
      reached === "all" || !isLocal || template !== undefined || (owner !== undefined && reached.has(owner))
    );
  }
  return findings
    .filter(bears)
    .map((finding) => ({ ...finding, fails: FAILING[strictness].includes(finding.level) }));
}
