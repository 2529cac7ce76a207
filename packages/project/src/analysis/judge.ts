import { MASK } from "@propertyhelper/secrets";
import { isEnvFile } from "../env-file.js";
import { type Problem, problemOf } from "../problem.js";
import { guesses, unsetInBuild } from "../problems/builds.js";
import { caveats, reservedNames } from "../problems/caveats.js";
import { describe, isRelative } from "../problems/describe.js";
import type { Draft } from "../problems/draft.js";
import type { Placeholders } from "./placeholders.js";
import type { Run } from "./run.js";
import { didYouMean, meantBy, outOfReach, type Standards, unreportedTypos, withUnseen } from "./typos.js";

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
  const mayCut: Draft[] = [];
  const failedDelegates = new Set<string | undefined>();

  function addNeed(draft: Draft): void {
    const { property = "", reference = "" } = draft.error;
    const isOpenEnded = /\w$/.test(reference);
    const advice = `it must come from outside, so set it ${showsEnvironment ? "in the environment or " : ""}with -D`;
    const need: Draft = { ...draft, level: isOpenEnded ? "warning" : "error", advice };
    if (placeholders.cutsText(need)) mayCut.push(need);
    else if (!needs.has(property)) needs.set(property, need);
  }

  function addUnset(draft: Draft): void {
    const { owner, error, setting } = draft;
    const { property = "", code } = error;
    if (standards.notFetched.has(property) || claim.provides?.includes(property)) return;
    const tried = setting && isRelative(error) ? placeholders.namesTried(error, setting) : [];
    const meant = [property, ...tried].map((name) => meantBy(name, draft, run, standards)).find(Boolean);
    const unseen = draft.template && code === "UNSET" && outOfReach(property, run, standards);
    if (unseen)
      drafts.push({
        ...withUnseen(draft, unseen, project.root),
        level: project.isNamed ? "error" : "warning",
      });
    else if (meant) drafts.push({ ...draft, level: "error", advice: didYouMean(meant, project.root) });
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

  const problems = describe([...drafts, ...(await unreportedTypos(run, placeholders, standards))], workspace);
  // A build that stops for want of an option has no problem of its own.
  for (const problem of project.isNamed
    ? []
    : problems.filter(({ code }) => code === "FAILED" || code === "BUILD")) {
    problem.message = `With nothing from outside, the build stops here: ${problem.message}`;
    if (!strict) problem.level = "hint";
  }
  const cuts = describe(mayCut, workspace);
  const errors = cutSecrets(cuts);
  // A hash may start with such a name, which the error of its line covers.
  const cutLines = new Set(errors.map(lineOf));
  const outside = describe([...needs.values()], workspace).filter(
    (it) => it.property !== MASK || !cutLines.has(lineOf(it)),
  );
  const lacks = workspace.lacks.map((it) => problemOf("error", it, workspace.secrets));
  return {
    problems: [...run.problems, ...problems, ...errors, ...(project.isNamed ? lacks : [])],
    needs: [
      ...outside,
      ...cuts.filter(({ property }) => property !== MASK),
      ...(project.isNamed ? [] : lacks),
    ],
  };
}

const lineOf = ({ file, line }: Problem): string => `${file}:${line}`;

/** One error for each line on which a masked name cuts a value. That is a password or a hash, and no name was meant. */
function cutSecrets(cuts: readonly Problem[]): Problem[] {
  const byLine = new Map<string, Problem>();
  for (const cut of cuts.filter(({ property }) => property === MASK).reverse()) {
    const remedy = isEnvFile(cut.file) ? "put the value in single quotes" : 'write each "$" of it as "$$"';
    const message = `This value is cut at a "$", as what follows is read as a name, which is unset; ${remedy}.`;
    byLine.set(lineOf(cut), { ...cut, level: "error", message });
  }
  return [...byLine.values()];
}
