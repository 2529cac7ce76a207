import type { AsyncOptions, PropertyHelper } from "@propertyhelper/core";
import { activeEntries, type PropertyFile } from "@propertyhelper/property-files";
import { pendingSettings, type Setting } from "@propertyhelper/resolve";

/** Where a config's settings come from, the strongest first. */
export interface Sources {
  given: readonly Setting[];
  givenFiles: PropertyFile[];
  inline: Setting[];
  ownFiles: PropertyFile[];
}

/** All the settings that count under `profiles`. */
export function settingsOf(
  { given, givenFiles, inline, ownFiles }: Sources,
  profiles?: readonly string[],
): Setting[] {
  const files = [...givenFiles, ...ownFiles];
  const lists = activeEntries(files, profiles).map((entries, index) =>
    entries.map((entry): Setting => ({ ...entry, file: files[index]?.path })),
  );
  return [given, ...lists.slice(0, givenFiles.length), inline, ...lists.slice(givenFiles.length)].flat();
}

/** The profiles that Spring would make active: `given` or those of `spring.profiles.active`, and what they include. */
export async function springProfiles(
  helper: PropertyHelper,
  sources: Sources,
  given: readonly string[] | undefined,
  options: AsyncOptions,
): Promise<readonly string[] | undefined> {
  const files = [...sources.givenFiles, ...sources.ownFiles];
  const isConditional = ({ name }: { name: string }): boolean => name.startsWith("spring.config.activate.");
  if (!files.some(({ documents }) => documents.some(({ entries }) => entries.some(isConditional))))
    return given;
  const pending = pendingSettings(helper.createChild(), settingsOf(sources), { onUnset: "throw" });

  /** A property that is a list, or names separated by commas. */
  function list(key: string): string[] {
    const whole = pending.get(key);
    const items = whole === undefined ? [] : [whole];
    for (let index = 0; whole === undefined; index++) {
      const item = pending.get(`${key}.${index}`) ?? pending.get(`${key}[${index}]`);
      if (item === undefined) break;
      items.push(item);
    }
    return items.flatMap((item) => String(item).split(",")).flatMap((name) => name.trim() || []);
  }

  return helper.settle(() => {
    const named = [...list("spring.profiles.include"), ...(given ?? list("spring.profiles.active"))];
    const profiles = new Set(named.length ? named : list("spring.profiles.default"));
    for (const profile of profiles)
      for (const member of list(`spring.profiles.group.${profile}`)) profiles.add(member);
    return [...profiles];
  }, options);
}
