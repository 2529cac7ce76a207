import type { ParseNextProperty, ParsePosition, PropertyExpander } from "./delegate.js";
import { enforce, flow } from "./flow.js";
import type { ExpandOptions } from "./options.js";
import { blame, guard, PropertyError } from "./property-error.js";
import type { PropertyHelper } from "./property-helper.js";
import { nextTrigger } from "./registry.js";
import { suspend } from "./settle.js";

/** Reads single references, first the name and then the value, for one expansion. */
export class Parser implements ParseNextProperty {
  /** The enclosing names as far as they are read. It exists once an expander has looked inside a name. */
  heads: string[] | undefined;
  #spent = 0;
  #skipping = 0;
  readonly #helper: PropertyHelper;
  readonly #options: ExpandOptions | undefined;

  constructor(helper: PropertyHelper, options?: ExpandOptions) {
    this.#helper = helper;
    this.#options = options;
  }

  nextTrigger(text: string, from: number): number {
    return nextTrigger(this.#helper.store.registry, text, from);
  }

  parseNextProperty(text: string, pos: ParsePosition, head = ""): string | undefined {
    const start = pos.index;
    const { waits } = flow;
    this.heads ??= [];
    this.heads.push(head);
    try {
      enforce("depth", this.#helper.limits.depth, ++flow.depth);
      const name = this.readName(text, pos);
      if (name === undefined || this.#skipping || flow.waits !== waits) return name;
      return this.#spend(this.readValue(name, text, start, pos.index) as string);
    } finally {
      flow.depth--;
      this.heads.pop();
    }
  }

  skipNextProperty(text: string, pos: ParsePosition): boolean {
    try {
      this.#skipping++;
      return this.parseNextProperty(text, pos) !== undefined;
    } finally {
      this.#skipping--;
    }
  }

  /** Asks the expanders in turn, until one gives a name or moves on. */
  readName(text: string, pos: ParsePosition, character = text.charAt(pos.index)): string | undefined {
    const offset = pos.index;
    const { expanders } = this.#helper.store.registry;
    for (let index = 0; index < expanders.length; index++) {
      const it = expanders[index] as PropertyExpander;
      if (it.triggers && it.triggers !== character && !it.triggers.includes(character)) continue;
      try {
        const name = it.parsePropertyName(text, pos, this) ?? undefined;
        if (name === undefined && pos.index === offset) continue;
        if (pos.index > offset && pos.index <= text.length && typeof (name ?? "") === "string") return name;
        throw Error("it must advance and give a string");
      } catch (error) {
        // An error that has a place comes from an inner reference.
        throw Object(error).offset >= 0 ? error : blame(error, it.name).with({ offset });
      }
    }
    return undefined;
  }

  /**
   * What the reference from `offset` to `end` becomes: its value as text or, with `typed`, as it is; if unset, its
   * own text. The rare cases have methods of their own, which keeps this one small enough to be inlined in the loop.
   */
  readValue(name: string, text: string, offset: number, end: number, typed?: boolean): unknown {
    try {
      const value = this.#helper.getProperty(name, true);
      if (typeof value === "string" && !this.#options) return value;
      return this.#convert(name, value, typed) ?? text.slice(offset, end);
    } catch (cause) {
      return this.#recover(cause, offset, text.slice(offset, end));
    }
  }

  #convert(name: string, found: unknown, typed?: boolean): unknown {
    const value = found ?? this.#unset(name);
    if (typed || value == null) return value;
    // Only what goes into the output is escaped, and not what goes into a name.
    return this.#options?.escape && !this.heads?.length ? this.#options.escape(String(value)) : String(value);
  }

  #recover(cause: unknown, offset: number, reference: string): string {
    // After a pending lookup nothing is final: the next pass meets this again if it is real.
    if (flow.waits && Object(cause).code !== "LIMIT") flow.waits++;
    else {
      const error = blame(cause).with({ offset, reference });
      if (error.code === "LIMIT" || !this.#options?.onError) throw error;
      this.#options.onError(error);
    }
    return reference;
  }

  #unset(name: string): unknown {
    const helper = this.#helper;
    const policy = this.#options?.onUnset ?? helper.onUnset;
    const isUnused = (head: string): boolean =>
      helper.store.registry.evaluators.some((it) =>
        guard(it, () => it.ignoresRest?.(this.#spend(head), helper)),
      );
    if (policy === "keep" || this.heads?.some(isUnused)) return;
    if (flow.waits) suspend();
    if (policy === "throw") throw new PropertyError("UNSET", "unset property", { property: name });
    return policy === "empty" ? "" : policy(name);
  }

  /** Names are built from values too, so they count against the limit. */
  #spend(text: string): string {
    this.#spent += text.length;
    enforce("characters", this.#helper.limits.characters, this.#spent);
    return text;
  }
}
