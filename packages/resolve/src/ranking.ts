import type { Origin, ValueSyntax } from "@propertyhelper/core";
import type { Member } from "./property-set.js";

/** A value for a property, and where it was written. */
export interface Setting extends Omit<Origin, "uses" | "template"> {
  name: string;
  /** A string is expanded, and anything else is stored as it is. */
  value: unknown;
  /** Makes it a user property, as `-D` does. */
  user?: boolean;
  /** How the value is read: not at all with `isLiteral`, or from the lines above it with `inOrder` and `seesEarlier`. */
  syntax?: ValueSyntax;
  /** A warning for whoever uses this value. `setAll` passes it to `onWarning`, unless the setting loses. */
  caveat?: string;
  /** Where it stood in JSON or YAML, and with what type. */
  shape?: Shape;
  /** Where its name is written in its file, from 1. In a nested format that is its last key. */
  nameAt?: { line: number; column: number };
  /** Where the text of its value starts in its file, from 1. Without it, that is after the name on its `line`. */
  valueAt?: { line: number; column: number };
  /** What its placeholders see in place of the other settings: for each name the settings, the strongest first. */
  sees?: ReadonlyMap<string, readonly Setting[]>;
  /** Makes it no property, so that only `sees` leads to it. The text says why, after the words "FILE:LINE sets it, but". */
  hidden?: string;
}

/** What a value of JSON or YAML loses when it gets a flat name. */
export interface Shape {
  /** The keys and the indexes that lead to it. A key may hold dots. */
  path: readonly (string | number)[];
  /** A `"list"` or a `"map"` is an empty one. */
  type: "string" | "number" | "boolean" | "null" | "list" | "map";
}

/** A setting as the member of a set. */
export interface Candidate extends Member {
  setting: Setting;
}

/** The strongest setting of each name, with the weaker ones behind it as its `earlier`. */
export function rank(settings: readonly Setting[]): Map<string, Candidate> {
  const rivals = groupBy(settings, ({ name }) => name);
  const winners = new Map<string, Candidate>();
  const sourceRanks = new Map([...new Set(settings.map(sourceOf))].map((source, index) => [source, index]));
  for (const [name, group] of rivals) {
    for (const setting of group.length > 1 ? weakestFirst(group) : group) {
      winners.set(name, candidateOf(setting, sourceRanks.get(sourceOf(setting)), winners.get(name)));
    }
  }
  return winners;
}

/** A setting as a member. One that has no rank is outside the set. */
export function candidateOf(setting: Setting, sourceRank?: number, earlier?: Candidate): Candidate {
  const { name, value: raw, user, syntax, file, line } = setting;
  return { name, raw, user, syntax, setting, place: { file, line }, sourceRank, earlier };
}

/** A setting from no file is a source by itself. */
const sourceOf = (setting: Setting): unknown => setting.file ?? setting;

/** The last user setting is the strongest. Of the others the first is, but within one file the last. */
function weakestFirst(settings: Setting[]): Setting[] {
  const files = groupBy(
    settings.filter(({ user }) => !user),
    sourceOf,
  );
  return [...[...files.values()].reverse().flat(), ...settings.filter(({ user }) => user)];
}

function groupBy<Label>(
  settings: readonly Setting[],
  labelOf: (setting: Setting) => Label,
): Map<Label, Setting[]> {
  const groups = new Map<Label, Setting[]>();
  for (const setting of settings) {
    const group = groups.get(labelOf(setting));
    if (group) group.push(setting);
    else groups.set(labelOf(setting), [setting]);
  }
  return groups;
}
