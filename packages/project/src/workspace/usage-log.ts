import type { LookupEvent, PropertyListener, SetEvent } from "@propertyhelper/core";
import { settingsBehind } from "@propertyhelper/secrets";

/** Each is looked for in every text. */
const MOST_CUT_NAMES = 20;

/** Hears which properties are defined and which are asked for, so that a command reports only what bears on its answer. */
export class UsageLog implements PropertyListener {
  readonly name = "usage";
  /** Each name that was set, with the names that its value was built from. */
  readonly defined = new Map<string, string[]>();
  readonly asked = new Map<string, unknown>();
  /** The names that an evaluator answered. */
  readonly evaluated = new Set<string>();
  /** The names that hold an opener, and got a value all the same. */
  readonly cutNames = new Set<string>();
  /** How often each name was looked up in vain. */
  readonly misses = new Map<string, number>();
  lookups = 0;

  onSet(event: SetEvent): void {
    const { name, ignored, origin } = event;
    const uses = origin?.uses && [...origin.uses, ...settingsBehind(event)].map((it) => it.name);
    if (!this.defined.has(name) || (uses && !ignored)) this.defined.set(name, uses ?? []);
  }

  onLookup({ name, value, delegate }: LookupEvent): void {
    if (delegate !== undefined) this.evaluated.add(name);
    if (value !== undefined && this.cutNames.size < MOST_CUT_NAMES && name.includes("${"))
      this.cutNames.add(name);
    this.asked.set(name, value);
    this.lookups++;
    if (value === undefined) this.misses.set(name, (this.misses.get(name) ?? 0) + 1);
  }

  /** The names that were asked for, and all that they were built from. */
  reached(): Set<string> {
    const names = new Set(this.asked.keys());
    for (const name of names) for (const use of this.defined.get(name) ?? []) names.add(use);
    return names;
  }
}
