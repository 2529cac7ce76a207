import type { ParseNextProperty, ParsePosition } from "./delegate.js";
import { enforce, flow } from "./flow.js";
import type { ExpandOptions } from "./options.js";
import { blame, guard, PropertyError } from "./property-error.js";
import type { PropertyHelper } from "./property-helper.js";
import { suspend } from "./settle.js";

/** Reads single references, first the name and then the value, for one expansion. */
export class Parser implements ParseNextProperty {
  /** The enclosing names as far as they are read. It exists once an expander has looked inside a name. */
  heads: string[] | undefined;
  #spent = 0;
  #skipping = 0;
  readonly #helper: PropertyHelper;
  readonly #options: ExpandOptions | undefined;
  /** In an async call, the references that are final, so that a later pass repeats no side effect. */
  readonly #done: Map<string, unknown> | undefined;

  constructor(helper: PropertyHelper, options?: ExpandOptions, done?: Map<string, unknown>) {
    this.#helper = helper;
    this.#options = options;
    this.#done = done;
  }

  nextTrigger(text: string, from: number): number {
    return this.#helper.store.registry.nextTrigger(text, from);
  }

  parseNextProperty(text: string, pos: ParsePosition, head = ""): string | undefined {
    const start = pos.index;
    const { waits } = flow;
    this.heads ??= [];
    this.heads.push(head);
    try {
      enforce(this.#helper.limits, "depth", ++flow.depth);
      const name = this.readName(text, pos);
      if (name === undefined || this.#skipping || flow.waits !== waits) return name;
      return this.#spend(this.readValue(name, text, start, pos.index, String) as string);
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
  readName(text: string, pos: ParsePosition): string | undefined {
    const offset = pos.index;
    for (const it of this.#helper.store.registry.expanders) {
      if (it.triggers && it.triggers !== text[offset] && !it.triggers.includes(text[offset] as string))
        continue;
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

  /** What the reference from `offset` to `end` becomes: its value put through `convert`, or else its own text. */
  readValue(
    name: string,
    text: string,
    offset: number,
    end: number,
    convert: (value: unknown) => unknown,
  ): unknown {
    const done = this.#done;
    let result = done?.get(`${offset} ${name}`);
    try {
      if (result !== undefined) return result;
      const value = this.#helper.getProperty(name, true) ?? this.#unset(name);
      if (value != null) result = convert(value);
    } catch (cause) {
      const error = blame(cause).with({ offset, reference: text.slice(offset, end) });
      if (error.code === "LIMIT" || !(flow.waits || this.#options?.onError)) throw error;
      // After a pending lookup nothing is final: the next pass meets this again if it is real.
      if (flow.waits) flow.waits++;
      else this.#options?.onError?.(error);
    }
    result ??= text.slice(offset, end);
    if (!flow.waits) done?.set(`${offset} ${name}`, result);
    return result;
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
    enforce(this.#helper.limits, "characters", this.#spent);
    return text;
  }
}
