import { springProfiles } from "@propertyhelper/preset-spring";
import type { Entry } from "@propertyhelper/property-files";
import { append } from "./layers.js";
import { exactForm, relaxedForm } from "./names.js";

/** Which profiles an application has together. */
export interface ProfileSets {
  /** Those to check the plain files with, if their own choice cannot be followed. */
  plain: string[] | undefined;
  /** The lists of active profiles under which an application has these. */
  around(profiles: string[]): string[][];
}

/** No real application has more groups, and to follow each takes quadratic time. */
const MOST_GROUPS = 200;

const isCondition = ({ name }: Entry): boolean =>
  relaxedForm(name).startsWith("spring.config.activate.onprofile");

/** Whether the build or the deployment fills a profile in. */
const isOpen = (profile: string): boolean => /[${}@]/.test(profile);

/** Reads the active list and the groups from the documents of the plain files, the weakest first. */
export function profileSets(documents: readonly Entry[][]): ProfileSets {
  const entries = documents.filter((it) => !it.some(isCondition)).flat();
  const values = new Map(entries.map(({ name, value }) => [exactForm(name), value]));
  const activatedBy = (named?: string[]): string[] => springProfiles((name) => values.get(name), named);

  const written = springProfiles((name) =>
    name.startsWith("spring.profiles.active") ? values.get(name) : undefined,
  );
  const active = written.filter((it) => it !== "default" && !isOpen(it));
  const isKnown = !written.some(isOpen);
  const activeAlready = new Set(isKnown ? activatedBy() : []);
  // A deployment replaces a single profile, but of a list such as `base,dev` it is not known which.
  const shared = written.length > 1 ? active : [];

  const groupOf = (name: string) => /^spring\.profiles\.group\.(.+?)(\.\d+)?$/.exec(name)?.[1] ?? [];
  const included = new Set(activatedBy(["default"]));
  const groupsWith = new Map<string, string[]>();
  for (const group of [...new Set([...values.keys()].flatMap(groupOf))].slice(0, MOST_GROUPS))
    for (const member of activatedBy([group]))
      if (member !== group && !included.has(member)) append(groupsWith, member, group);

  return {
    plain: isKnown ? undefined : active.length ? active : ["default"],
    around(profiles) {
      const groups = (groupsWith.get(profiles.join()) ?? []).filter((group) => !groupsWith.has(group));
      const isActive = profiles.every((it) => activeAlready.has(it));
      if (isActive && !groups.length) return [activatedBy()];
      const lists = groups.length ? groups.map((group) => [group]) : [profiles];
      return lists.map((list) => [...new Set([...shared, ...list])]);
    },
  };
}

/** The profiles to try for the conditions of documents: each that one names, and together those that it asks for with `&`. */
export function profilesNamedIn(documents: readonly Entry[][]): string[][] {
  return documents
    .flat()
    .filter(isCondition)
    .flatMap(({ value }) => {
      const named = value.match(/[^\s,()&|!]+/g) ?? [];
      const wanted = value.replace(/!\s*([^\s,()&|!]+|\([^()]*\))/g, "").match(/[^\s,()&|!]+/g) ?? [];
      return [...named.map((it) => [it]), ...(value.includes("&") && wanted.length ? [wanted] : [])];
    })
    .filter((profiles) => !profiles.some(isOpen));
}
