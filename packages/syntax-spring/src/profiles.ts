import { PropertyError } from "@propertyhelper/core";
import { springProfiles } from "@propertyhelper/preset-spring";
import type { SourceContext } from "@propertyhelper/resolve";
import type { Binder } from "./binder.js";
import { type Document, itemsOf } from "./document.js";

export const ACTIVE = "spring.profiles.active";
const INCLUDE = "spring.profiles.include";

/** The active profiles. `areNeeded` says that a document or a file may depend on them. */
export async function chooseProfiles(
  documents: readonly Document[],
  binder: Binder,
  { profiles: named, profilesPlace, environment, onWarning }: SourceContext,
  areNeeded: boolean,
): Promise<string[]> {
  // Unlike any other key, this one adds up over all the sources.
  const included = await binder.items([
    ...documents.flatMap((it) => (it.isAboveEnvironment ? itemsOf(it, INCLUDE) : [])),
    ...itemsIn(environment, INCLUDE).map((value) => ({ value })),
    ...documents.flatMap((it) => (it.isAboveEnvironment ? [] : itemsOf(it, INCLUDE))),
  ]);
  const get = (name: string): unknown =>
    name === INCLUDE ? included.map(({ text }) => text).join() : binder.get(name);
  const profiles = await binder.settle(() => springProfiles(get, profilesPlace ? undefined : named));

  const open = areNeeded ? profiles.find((profile) => /\$\{|@.+@/.test(profile)) : undefined;
  const reason = `The active profile ${open} is not filled, so no document or file counts for it; name the profile with --profile.`;
  if (open?.includes("${")) throw new PropertyError("UNSET", reason);
  if (open) onWarning(new PropertyError("PROFILE", reason));
  return profiles;
}

/** The variable for a key, or else those for its items. */
function itemsIn(environment: SourceContext["environment"], key: string): string[] {
  const whole = environment?.get(key);
  if (whole !== undefined) return [whole];
  const items: string[] = [];
  for (;;) {
    const item = environment?.get(`${key}[${items.length}]`);
    if (item === undefined) return items;
    items.push(item);
  }
}

/** Warns of the keys that choose profiles, in a document that itself depends on them. */
export function checkChoosesNoProfiles(document: Document, { onWarning }: SourceContext): void {
  for (const key of [ACTIVE, "spring.profiles.default", INCLUDE]) {
    const [{ file, line } = {}] = itemsOf(document, key);
    const reason = `${key} activates nothing in the document or the file of a profile, and Spring refuses it there; use spring.profiles.group in the main one.`;
    if (file) onWarning(new PropertyError("PROFILE", reason, { file, line }));
  }
}
