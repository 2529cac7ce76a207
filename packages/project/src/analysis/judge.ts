import type { KnownNames } from "@propertyhelper/explain";
import { MASK } from "@propertyhelper/secrets";
import type { Problem } from "../problem.js";
import { guesses, unsetInBuild } from "../problems/builds.js";
import { caveats, reservedNames } from "../problems/caveats.js";
import { describe, isRelative } from "../problems/describe.js";
import type { Draft } from "../problems/draft.js";
import { listed } from "../problems/wording.js";
import type { Placeholders } from "./placeholders.js";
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
): Promise<{ problems: Problem[]; needs: Problem[] }> {
  const { workspace, slips } = run;
  const { project, claim, helper, collector, settings, build, strict, showsEnvironment } = workspace;
  const setHere = new Set(settings.map(({ name }) => name));
  const drafts: Draft[] = [];
  const needs = new Map<string, Draft>();
  const failedDelegates = new Set<string | undefined>();

  function addNeed(draft: Draft): void {
    const { property = "", reference = "" } = draft.error;
    const isOpenEnded = /\w$/.test(reference);
    const advice = `it must come from outside, so set it ${showsEnvironment ? "in the environment or " : ""}with -D`;
    if (!needs.has(property))
      needs.set(property, { ...draft, level: isOpenEnded ? "warning" : "error", advice });
  }

  function addUnset(draft: Draft): void {
    const { owner, error, setting } = draft;
    const { property = "", code } = error;
    if (standards.notFetched.has(property) || claim.provides?.includes(property)) return;
    const tried = setting && isRelative(error) ? placeholders.namesTried(error, setting) : [];
    const meant = [property, ...tried].map((name) => standards.known.meantBy(name, owner)).find(Boolean);
    if (meant !== undefined) drafts.push({ ...draft, level: "error", advice: `did you mean "${meant}"?` });
    // The project does set it, but where this line cannot see it.
    else if (code === "UNSET" && setHere.has(property) && property !== owner)
      drafts.push({ ...draft, level: "warning" });
    else if (project.isNamed) drafts.push({ ...draft, level: "error" });
    else addNeed(draft);
  }

  /** `DB_URL: ${DB_URL}` is a cycle only where the deployment does not set that variable. */
  const needsItself = ({ code, property = "" }: Draft["error"]): boolean =>
    code === "CIRCULAR" &&
    showsEnvironment &&
    !project.isNamed &&
    /^[A-Z][A-Z\d_]+$/.test(property) &&
    placeholders.all.some(({ error, owner }) => owner === property && error.property === property);

  // A check asks for no property. It asks for those that a file sets in vain, so that their loss is seen.
  for (const name of reservedNames(helper))
    if (setHere.has(name)) await workspace.wait(() => helper.getProperty(name));
  for (const draft of [...collector.drafts, ...caveats(workspace, setHere)]) {
    const { code, delegate, property = "" } = draft.error;
    // A name that runs over a line end is a placeholder whose closer is missing.
    const isUnset = code === "REQUIRED" || (code === "UNSET" && !delegate);
    if (isUnset && /[\r\n]/.test(property)) drafts.push({ ...draft, level: "error" });
    else if (isUnset) addUnset(draft);
    else if (needsItself(draft.error)) addNeed({ ...draft, error: { ...draft.error, code: "UNSET" } });
    // The values that a check has need not be those that a found template will get.
    else if (code === "STRUCTURE" && !project.isNamed) continue;
    else if (code !== "DELEGATE" || !failedDelegates.has(delegate)) drafts.push(draft);
    if (code === "DELEGATE") failedDelegates.add(delegate);
  }
  drafts.push(...unsetInBuild(slips.filter(({ isError }) => isError || project.isNamed)));
  for (const { error, owner, isError } of slips)
    if (!isError && !project.isNamed) addNeed({ level: "error", error, owner });
  if (build && project.isNamed) drafts.push(...guesses(build));

  const problems = describe([...drafts, ...(await hiddenTypos(run, placeholders, standards))], workspace);
  // A build that stops for want of an option is no faulty one.
  for (const problem of project.isNamed
    ? []
    : problems.filter(({ code }) => code === "FAILED" || code === "BUILD")) {
    problem.message = `With nothing from outside, the build stops here: ${problem.message}`;
    if (!strict) problem.level = "hint";
  }
  return { problems: [...run.problems, ...problems], needs: describe([...needs.values()], workspace) };
}

const placeOf = ({ error: { file, line, offset }, owner }: Draft): string =>
  [file, line, offset, owner].join("\0");

/** The typos that no expansion has reported: those behind a default, and those in a value or a default that was not needed. */
async function hiddenTypos(
  { workspace }: Run,
  placeholders: Placeholders,
  { known, isUsed, notFetched }: Standards,
): Promise<Draft[]> {
  const { drafts: reported, usage } = workspace.collector;
  const unreported = new Map(usage.misses);
  for (const { error } of reported)
    unreported.set(error.property ?? "", (unreported.get(error.property ?? "") ?? 0) - 1);
  const isBehindDefault = [...unreported].some(
    ([name, count]) => count > 0 && known.meantBy(name) !== undefined,
  );
  const found = new Set(reported.map(placeOf));

  const drafts: Draft[] = [];
  for (const draft of isBehindDefault ? placeholders.all : placeholders.unread) {
    const { property: name = "" } = draft.error;
    const meant = found.has(placeOf(draft)) ? undefined : known.meantBy(name, draft.owner);
    if (meant === undefined) continue;
    // A lookup that fails has been reported, if its value counts.
    const isUnset = await workspace.wait(() => workspace.lookup(name) === undefined).catch(() => false);
    if (!isUnset || notFetched.has(name)) continue;
    const hasDefault = placeholders.hasDefault(draft);
    if (hasDefault && isUsed(meant)) continue;
    const advice = `did you mean "${meant}"?${hasDefault ? " Nothing uses that name, and here the default is taken." : ""}`;
    drafts.push({ ...draft, level: hasDefault ? "warning" : "error", advice });
  }
  return drafts;
}

/** One hint for all that a project needs from outside, or with `strict` an error for each. */
export function problemsOfNeeds(needs: readonly Problem[], strict: boolean | undefined): Problem[] {
  // Inside a secret, `$name` is more likely a piece of a password. Such a need comes as a warning.
  const isPiece = ({ property, level }: Problem): boolean => property === MASK && level === "warning";
  const pieces = needs.filter(isPiece);
  const firsts = new Map<string, Problem>();
  for (const need of needs) {
    const name = need.property === MASK ? "a name inside a secret" : (need.property ?? "");
    if (!isPiece(need) && !firsts.has(name)) firsts.set(name, need);
  }
  if (strict) return [...pieces, ...firsts.values()].map((it) => ({ ...it, level: "error" }));
  const [first] = firsts.values();
  if (!first) return pieces;
  const message = `This project needs ${listed([...firsts.keys()], Infinity)} from outside.`;
  return [...pieces, { ...first, level: "hint", code: "NEEDS", message, quotation: undefined }];
}
