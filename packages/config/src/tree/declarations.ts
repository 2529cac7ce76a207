import { PropertyError, type PropertyHelper } from "@propertyhelper/core";
import type { Setting, Shape } from "@propertyhelper/resolve";
import { JSON_NUMBER } from "./branch.js";

/** What the settings say of each name, besides its text: its place in a file, its type, and what it stands for. */
export class Declarations {
  readonly #helper: PropertyHelper;
  /** For each name, the strongest first. */
  readonly #settings = new Map<string, Setting[]>();
  readonly #displaced = new Set<string>();

  constructor(helper: PropertyHelper, settings: readonly Setting[]) {
    this.#helper = helper;
    for (const setting of this.#inOneShape(settings)) {
      const { name, user, file } = setting;
      const rivals = this.#settings.get(name) ?? [];
      // Of user settings, and of those in one file, the last is the strongest.
      const beaten = user ? 0 : rivals.findIndex((it) => file && it.file === file && !it.user);
      rivals.splice(beaten < 0 ? rivals.length : beaten, 0, setting);
      this.#settings.set(name, rivals);
    }
  }

  /** Leaves out what a weaker file or document has as a scalar, a list or a map, where a stronger one has another of these. */
  #inOneShape(settings: readonly Setting[]): Setting[] {
    const claims = new Map<string, { kind: string; file: string | undefined; line: number }>();
    return settings.filter((setting) => {
      const { name, file, line = 0, shape } = setting;
      let place = "";
      for (const [index, step] of shape?.path.entries() ?? []) {
        place += index ? `.${step}` : step;
        const kind = this.#kindAt(setting, index);
        const claim = claims.get(place);
        if (kind && !claim) claims.set(place, { kind, file, line });
        if (!kind || !claim || claim.kind === kind) continue;
        // A document's settings come in the order of their lines, so one that goes back is from a weaker document.
        if (claim.file === file && line >= claim.line) continue;
        this.#displaced.add(name);
        return false;
      }
      return true;
    });
  }

  /** What a setting's file has at a step of its path. A `null` and a placeholder go with any kind. */
  #kindAt(setting: Setting, index: number): string | undefined {
    const { path = [], type } = setting.shape ?? {};
    if (index + 1 < path.length) return typeof path[index + 1] === "number" ? "list" : "map";
    if (type === "list" || type === "map") return type;
    return type === "null" || this.targetOf(setting) !== undefined ? undefined : "scalar";
  }

  get names(): Iterable<string> {
    return this.#settings.keys();
  }

  /** Whether a name is a property only by a file whose shape a stronger one has replaced. */
  isDisplaced(name: string): boolean {
    return this.#displaced.has(name) && !this.#settings.has(name);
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

  /** A property's text as a leaf, with the type that a file gave it or what it overrides, if it reads as that. */
  toLeaf(name: string, text: string): string {
    const { type, value } = this.#typeOf(name, new Set()) ?? {};
    const isAsWritten = String(value) === text;
    if (type === "null" && isAsWritten) return "null";
    if (type === "boolean" && (isAsWritten || text === "true" || text === "false")) return text.toLowerCase();
    if (type === "number" && (isAsWritten || JSON_NUMBER.test(text))) return text;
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
