import type { KnownNames } from "@propertyhelper/explain";
import { MASK } from "@propertyhelper/secrets";
import { askForReservedNames } from "../findings/conclude.js";
import { describe } from "../findings/describe.js";
import type { Finding } from "../findings/findings.js";
import { pitfalls } from "../findings/pitfalls.js";
import { findingsOfSlips } from "../findings/slips.js";
import { listed } from "../findings/uncertainty.js";
import { type Judged, judge } from "../findings/verdict.js";
import type { QuotedProblem } from "../problem.js";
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
  const { claim, workspace, slips } = run;
  const { collector, strictness, settings } = workspace;
  const setHere = new Set(settings.map(({ name }) => name));
  const findings: Judged[] = [];
  const needs = new Map<string, Judged>();
  const mentionsItself = new Set(
    placeholders.all.flatMap(({ name, owner }) => (name === owner && workspace.showsEnvironment ? name : [])),
  );
  const fallbacks = new Map(
    placeholders.all.flatMap((it) => (it.tried?.length ? [[placeOf(it), it.tried]] : [])),
  );
  const failedDelegates = new Set<string>();

  function addNeed(finding: Omit<Finding, "level">): void {
    const { property = "", reference = "" } = finding.error;
    const isOpenEnded = /\w$/.test(reference);
    const advice = `it must come from outside, so set it ${workspace.showsEnvironment ? "in the environment or " : ""}with -D`;
    if (!needs.has(property))
      needs.set(property, { ...finding, level: "error", fails: !isOpenEnded, advice });
  }

  function addUnset(finding: Finding): void {
    const { owner, error } = finding;
    const { property = "", code } = error;
    if (standards.notFetched.has(property) || claim.provides?.includes(property)) return;
    const tried = [property, ...(fallbacks.get(placeOf(finding)) ?? [])];
    const meant = tried.map((name) => standards.known.meantBy(name, owner)).find((it) => it !== undefined);
    if (meant !== undefined) findings.push({ ...finding, fails: true, advice: `did you mean "${meant}"?` });
    // The project does set it, but where this line cannot see it.
    else if (code === "UNSET" && setHere.has(property) && property !== owner)
      findings.push({ ...finding, fails: strictness === "strict" });
    else addNeed(finding);
  }

  await askForReservedNames(workspace);
  for (const finding of judge([...collector.findings, ...pitfalls(workspace, setHere)], strictness, "all")) {
    const { code, delegate, property = "" } = finding.error;
    // A name that runs over a line end is a placeholder whose closer is missing.
    const isUnset = (code === "REQUIRED" || (code === "UNSET" && !delegate)) && !/[\r\n]/.test(property);
    // `DB_URL: ${DB_URL}` is a cycle only where the deployment does not set that variable.
    const needsItself =
      code === "CIRCULAR" && /^[A-Z][A-Z\d_]+$/.test(property) && mentionsItself.has(property);
    if (isUnset) addUnset(finding);
    else if (needsItself) addNeed({ ...finding, error: { ...finding.error, code: "UNSET" } });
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
  for (const problem of problems.filter(({ code }) => code === "FAILED" || code === "BUILD")) {
    problem.message = `With nothing from outside, the build stops here: ${problem.message}`;
    if (strictness !== "strict") problem.level = "hint";
  }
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
  // Inside a secret, `$name` is more likely a piece of a password. Such a need comes as a warning.
  const pieces = needs.filter(({ name, level }) => name === MASK && level === "warning");
  const firsts = new Map<string, QuotedProblem>();
  for (const need of needs) {
    const name = need.name === MASK ? "a name inside a secret" : (need.name ?? "");
    if (!pieces.includes(need) && !firsts.has(name)) firsts.set(name, need);
  }
  if (strict) return [...pieces, ...firsts.values()].map((it) => ({ ...it, level: "error" }));
  const [first] = firsts.values();
  if (!first) return pieces;
  const message = `This project needs ${listed([...firsts.keys()], Infinity)} from outside.`;
  return [...pieces, { ...first, level: "hint", code: "NEEDS", message, quotation: undefined }];
}
