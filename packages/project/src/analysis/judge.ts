import { MASK } from "@propertyhelper/secrets";
import { describe } from "../findings/describe.js";
import type { Finding } from "../findings/findings.js";
import { pitfalls } from "../findings/pitfalls.js";
import { findingsOfSlips } from "../findings/slips.js";
import { listed } from "../findings/uncertainty.js";
import { type Judged, judge } from "../findings/verdict.js";
import type { QuotedProblem } from "../problem.js";
import type { KnownNames } from "./known-names.js";
import type { Mention, Placeholders } from "./placeholders.js";
import type { Run } from "./run.js";

/** What all the runs of a project are judged by. */
export interface Standards {
  known: KnownNames;
  /** Whether a placeholder anywhere in the project has this name, in any spelling. */
  isUsed(name: string): boolean;
  /** The names that a store might have answered. */
  notFetched: ReadonlySet<string>;
}

/** The problems of a run, and apart from them each first use of a name that must come from outside. */
export async function judgeRun(
  run: Run,
  placeholders: Placeholders,
  standards: Standards,
): Promise<{ problems: QuotedProblem[]; needs: QuotedProblem[] }> {
  const { workspace, slips } = run;
  const { collector, strictness, settings } = workspace;
  const setHere = new Set(settings.map(({ name }) => name));
  const findings: Judged[] = [];
  const needs = new Map<string, Judged>();
  const failedDelegates = new Set<string>();

  function addNeed(finding: Omit<Finding, "level">): void {
    const { property = "" } = finding.error;
    const advice = "nothing in the project sets it, so set it in the environment, or give it a default";
    if (!needs.has(property)) needs.set(property, { ...finding, level: "error", fails: true, advice });
  }

  function addUnset(finding: Finding): void {
    const { owner, error } = finding;
    const { property = "", code } = error;
    if (standards.notFetched.has(property)) return;
    const meant = standards.known.meantBy(property, owner);
    if (meant !== undefined) findings.push({ ...finding, fails: true, advice: `did you mean "${meant}"?` });
    // The project does set it, but where this line cannot see it.
    else if (code === "UNSET" && setHere.has(property) && property !== owner)
      findings.push({ ...finding, fails: strictness === "strict" });
    else addNeed(finding);
  }

  for (const finding of judge([...collector.findings, ...pitfalls(workspace, setHere)], strictness, "all")) {
    const { code, delegate, property = "" } = finding.error;
    // A name that runs over a line end is a placeholder whose closer is missing.
    const isUnset = (code === "REQUIRED" || (code === "UNSET" && !delegate)) && !/[\r\n]/.test(property);
    if (isUnset) addUnset(finding);
    else if (code !== "DELEGATE" || !failedDelegates.has(delegate ?? "")) findings.push(finding);
    if (code === "DELEGATE") failedDelegates.add(delegate ?? "");
  }
  for (const finding of findingsOfSlips(slips.filter(({ isError }) => isError)))
    findings.push({ ...finding, fails: true });
  for (const { error, owner, isError } of slips) if (!isError) addNeed({ error, owner });

  const found = new Set(collector.findings.map(placeOf));
  const unnoticed = placeholders.all.filter((it) => !setHere.has(it.name) && !found.has(placeOf(it)));
  findings.push(...(await hiddenSlips(unnoticed, run, placeholders, standards)));

  const problems = await describe(findings, workspace);
  // A build that stops for want of an option is no faulty one.
  for (const problem of problems)
    if (problem.code === "FAILED" && strictness !== "strict") problem.level = "hint";
  return { problems: [...run.problems, ...problems], needs: await describe([...needs.values()], workspace) };
}

const placeOf = ({ error: { file, line, offset }, owner }: Omit<Finding, "level">): string =>
  [file, line, offset, owner].join("\0");

/** The slips that no expansion has met: those behind a default, and those in a value or a default that was not needed. */
async function hiddenSlips(
  mentions: readonly Mention[],
  { workspace }: Run,
  placeholders: Placeholders,
  { known, isUsed, notFetched }: Standards,
): Promise<Judged[]> {
  const findings: Judged[] = [];
  for (const mention of mentions) {
    const { name, owner } = mention;
    const meant = known.meantBy(name, owner);
    if (meant === undefined) continue;
    // A lookup that fails has been reported, if its value counts.
    const isUnset = await workspace.settle(() => workspace.lookup(name) === undefined).catch(() => false);
    if (!isUnset || notFetched.has(name)) continue;
    const hasDefault = placeholders.hasDefault(mention);
    if (hasDefault && isUsed(meant)) continue;
    const advice = `did you mean "${meant}"?${hasDefault ? " Nothing uses that name, and here the default is taken." : ""}`;
    findings.push({ ...mention, level: "error", fails: !hasDefault, advice });
  }
  return findings;
}

/** One hint for all that a project needs from outside, or with `strict` an error for each. */
export function problemsOfNeeds(
  needs: readonly QuotedProblem[],
  strict: boolean | undefined,
): QuotedProblem[] {
  // A name inside a secret cannot be listed, and is more likely a piece of a password.
  const masked = needs.filter(({ name }) => name === MASK);
  const byName = new Map(needs.toReversed().flatMap((it) => (it.name === MASK ? [] : [[it.name ?? "", it]])));
  const firsts = needs.filter((it) => byName.get(it.name ?? "") === it);
  if (strict) return [...masked, ...firsts];
  const problems = masked.map((it): QuotedProblem => ({ ...it, level: "warning" }));
  const [first] = firsts;
  if (!first) return problems;
  const names = listed(
    firsts.map(({ name = "" }) => name),
    Infinity,
  );
  const message = `This project needs ${names} from outside, such as from the environment.`;
  return [...problems, { ...first, level: "hint", code: "NEEDS", message, quotation: undefined }];
}
