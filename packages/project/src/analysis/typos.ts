import type { KnownNames } from "@propertyhelper/explain";
import type { Setting } from "@propertyhelper/resolve";
import type { Draft } from "../problems/draft.js";
import { showPlace } from "../problems/wording.js";
import type { Placeholders } from "./placeholders.js";
import type { Run } from "./run.js";

/** What all the runs of a project are judged by. */
export interface Standards {
  /** The folder from which a message counts the paths in it. */
  root: string;
  known: KnownNames;
  /** The first setting or declaration of each known name. */
  definitions: ReadonlyMap<string, Setting>;
  /** Whether a placeholder anywhere in the project has this name, in any spelling. */
  isUsed(name: string): boolean;
  /** The plain names of all those placeholders. */
  usedNames(): ReadonlySet<string>;
  /** The names that a store might have answered. */
  notFetched: ReadonlySet<string>;
}

/** The setting that a placeholder was meant for, if `name` is a typo. */
export function meantBy(
  name: string,
  { owner, setting }: Draft,
  { hiddenNames }: Run,
  { known, definitions }: Standards,
): Setting | undefined {
  const meant = known.meantBy(name, owner);
  if (meant !== undefined) return definitions.get(meant);
  return setting && !definitions.has(name) ? hiddenNames.meantBy(name, setting) : undefined;
}

/** Either of the two names may be the wrong one, so this tells where the other stands. */
export const didYouMean = (meant: Setting, root: string): string =>
  `did you mean "${meant.name}"? That name is at ${showPlace(meant, root)}.`;

const placeOf = ({ error: { file, line, offset }, owner }: Draft): string =>
  [file, line, offset, owner].join("\0");

/**
 * The typos that no expansion has reported: those behind a default, and those in a value or a default that was not
 * needed. One is a typo, and the other a name that only a hidden setting has.
 */
export async function unreportedTypos(
  run: Run,
  placeholders: Placeholders,
  standards: Standards,
): Promise<Draft[]> {
  const { workspace } = run;
  const { root, known, isUsed, notFetched } = standards;
  const { drafts: reported, usage } = workspace.collector;
  const unreported = new Map(usage.misses);
  for (const { error } of reported)
    unreported.set(error.property ?? "", (unreported.get(error.property ?? "") ?? 0) - 1);
  const isBehindDefault = [...unreported].some(
    ([name, count]) => count > 0 && (known.meantBy(name) !== undefined || outOfReach(name, run, standards)),
  );
  const found = new Set(reported.map(placeOf));

  const drafts: Draft[] = [];
  for (const draft of isBehindDefault ? placeholders.all : placeholders.unread) {
    const { property: name = "" } = draft.error;
    if (found.has(placeOf(draft)) || draft.setting?.sees?.has(name)) continue;
    const unseen = draft.template && outOfReach(name, run, standards);
    const meant = unseen ? undefined : meantBy(name, draft, run, standards);
    if (!unseen && !meant) continue;
    // A lookup that fails has been reported, if its value counts.
    const isUnset = await workspace.wait(() => workspace.lookup(name) === undefined).catch(() => false);
    if (!isUnset || notFetched.has(name)) continue;
    // A default that repeats the hidden value gives the same.
    if (unseen && placeholders.defaultOf(draft) !== unseen.value)
      drafts.push(withUnseen(draft, unseen, root));
    if (!meant) continue;
    const hasDefault = placeholders.hasDefault(draft);
    if (hasDefault && isUsed(meant.name)) continue;
    const advice = `${didYouMean(meant, root)}${hasDefault ? ` Nothing uses it, and here ${draft.error.reference === name ? "nothing is passed on" : "the default is taken"}.` : ""}`;
    drafts.push({ ...draft, level: hasDefault ? "warning" : "error", advice });
  }
  return drafts;
}

/** The hidden setting that gives a name a value of its own, if nothing else sets or declares that name. */
export const outOfReach = (
  name: string,
  { hiddenNames }: Run,
  { definitions }: Standards,
): Setting | undefined => (definitions.has(name) ? undefined : hiddenNames.settingOf(name));

/** The problem of a placeholder that cannot see the setting of its name. */
export const withUnseen = (draft: Draft, unseen: Setting, root: string): Draft => ({
  ...draft,
  level: "warning",
  advice: `${showPlace(unseen, root)} sets it, but ${unseen.hidden}`,
});
