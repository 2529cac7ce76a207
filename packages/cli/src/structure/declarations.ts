import { PropertyError, type PropertyHelper } from "@propertyhelper/core";
import type { Setting, Shape } from "@propertyhelper/resolve";

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?$/i;

/** What the settings say of each name, besides its text: its place in a file, its type, and what it stands for. */
export class Declarations {
  readonly #helper: PropertyHelper;
  /** For each name, the strongest first. */
  readonly #settings = new Map<string, Setting[]>();

  constructor(helper: PropertyHelper, settings: readonly Setting[]) {
    this.#helper = helper;
    for (const setting of settings) {
      const { name, user, file } = setting;
      const rivals = this.#settings.get(name) ?? [];
      // Of user settings, and of those in one file, the last is the strongest.
      const beaten = user ? 0 : rivals.findIndex((it) => file && it.file === file && !it.user);
      rivals.splice(beaten < 0 ? rivals.length : beaten, 0, setting);
      this.#settings.set(name, rivals);
    }
  }

  get names(): Iterable<string> {
    return this.#settings.keys();
  }

  /** The setting that counts. */
  winnerOf(name: string): Setting | undefined {
    return this.#settings.get(name)?.[0];
  }

  /** The keys and indexes that lead to a name in the strongest file that nests it. */
  pathOf(name: string): Shape["path"] | undefined {
    return this.#settings.get(name)?.find(({ shape }) => shape)?.shape?.path;
  }

  /** The name in a value that is one placeholder. */
  targetOf({ value, syntax }: Setting): string | undefined {
    const [first] = syntax?.isLiteral ? [] : this.#placeholdersIn(value);
    return first?.start === 0 && first.end === String(value).length ? first.name : undefined;
  }

  /** A property's text as JSON, with the type that a file gave it or what it overrides, if it reads as that. */
  toJson(name: string, text: string): string {
    const { type, value } = this.#typeOf(name, new Set()) ?? {};
    const isAsWritten = String(value) === text;
    if (type === "null" && isAsWritten) return "null";
    if (type === "boolean" && (isAsWritten || text === "true" || text === "false")) return text.toLowerCase();
    if (type === "number" && JSON_NUMBER.test(text)) return text;
    // YAML has more ways to write a number, such as 0x1F and .5.
    if (type === "number" && isAsWritten && Number.isFinite(Number(text))) return String(Number(text));
    return JSON.stringify(text);
  }

  /** The type of the strongest setting that has one. `-D`, a variable and a text built from others have none. */
  #typeOf(name: string, seen: Set<string>): { type: string; value: unknown } | undefined {
    if (seen.has(name) || seen.size > this.#helper.limits.depth) return undefined;
    seen.add(name);
    for (const setting of this.#settings.get(name) ?? []) {
      const { value, shape } = setting;
      if (typeof value !== "string") return { type: typeof value, value };
      if (shape && !this.#placeholdersIn(value).length) return { type: shape.type, value };
      const target = this.targetOf(setting);
      const inherited = target === undefined ? undefined : this.#typeOf(target, seen);
      if (inherited) return inherited;
    }
    return undefined;
  }

  #placeholdersIn(value: unknown): ReturnType<PropertyHelper["placeholders"]> {
    try {
      return typeof value === "string" ? this.#helper.placeholders(value) : [];
    } catch (error) {
      // It has been reported, if that value counts.
      if (error instanceof PropertyError) return [];
      throw error;
    }
  }
}
