import type { PropertyDocument } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import { exactForm, isCanonical, relaxedForm } from "./names.js";

/** One of Spring's property sources: a document, or settings that come from no file. */
export interface Layer {
  /** Of two with one name, the later counts. */
  settings: readonly Setting[];
  /** It beats the environment, as `-D` does. */
  isAboveEnvironment?: boolean;
  /** It holds variables, which `Environment` answers too. */
  isEnvironment?: boolean;
  /** What was read, if it comes from a text. */
  parsed?: PropertyDocument;
}

/** A setting, and the layer that holds it. */
export interface Match {
  setting: Setting;
  layer: Layer;
}

/** Finds a name in layers, of which an earlier beats a later. */
export class Layers {
  /** By exact form, the settings that are spelt so, the strongest first. */
  readonly exact = new Map<string, Match[]>();
  /** What a stronger list has replaced. */
  readonly replaced: Layers | undefined;
  /** By relaxed form, the first setting in the strongest layer that has one. */
  readonly #relaxed = new Map<string, Match>();
  #users: Map<string, Setting[]> | undefined;

  constructor(layers: readonly Layer[], replaced?: Layers) {
    this.replaced = replaced;
    for (const layer of layers) {
      const own = new Map<string, Match[]>();
      for (const setting of layer.settings) append(own, exactForm(setting.name), { setting, layer });
      for (const [name, matches] of own) {
        for (const match of matches.reverse()) append(this.exact, name, match);
        const relaxed = relaxedForm(name);
        if (!this.#relaxed.has(relaxed)) this.#relaxed.set(relaxed, matches[0] as Match);
      }
    }
  }

  /** The setting that answers a name, if the environment does not. */
  find(name: string): Match | undefined {
    const [exact] = this.exact.get(exactForm(name)) ?? [];
    const relaxed = isCanonical(name) ? this.findInAnySpelling(name) : undefined;
    return relaxed && relaxed.layer !== exact?.layer ? relaxed : exact;
  }

  /** The settings that count and have a placeholder for a name, in this spelling, if there are any. */
  usersOf(name: string): Setting[] | undefined {
    if (!this.#users) {
      this.#users = new Map();
      for (const matches of this.exact.values()) {
        const { setting } = matches[0] as Match;
        const names = String(setting.value).match(/(?<=\$\{)[^{}:]*/g) ?? [];
        for (const used of new Set(names.map(exactForm))) append(this.#users, used, setting);
      }
    }
    return this.#users.get(exactForm(name));
  }

  /** The strongest setting in any spelling of a name. */
  findInAnySpelling(name: string): Match | undefined {
    return this.#relaxed.get(relaxedForm(name));
  }
}

/** Adds an item to the list that a map has under a key. */
export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}
