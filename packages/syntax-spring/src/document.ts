import type { Setting } from "@propertyhelper/resolve";
import type { Layer } from "./layers.js";
import type { Bases, Candidate } from "./locations.js";
import { relaxedForm } from "./names.js";

/** One entry of a list such as `spring.config.import`, and where it stands. */
export interface Item {
  text: string;
  file?: string;
  line?: number;
}

/** A layer, with the documents that it imports. Those beat it. */
export interface Document extends Layer {
  file?: string;
  /** It stands for some of the places where Spring looks, whose files are its imports. */
  candidates?: readonly Candidate[];
  /** What it imports, once that has been read. */
  locations?: Item[];
  bases: Bases;
  /** Whether it counts. It is `undefined` while that depends on profiles which are not known yet. */
  isActive?: boolean;
  /** It is from the file of a profile, and Spring is still to move it up beside its importer. */
  isForProfile?: boolean;
  /** The strongest first. */
  imports: Document[];
}

/** Documents with all that they import, the strongest first. */
export function flatten(documents: readonly Document[], into: Document[] = []): Document[] {
  for (const document of documents) flatten(document.imports, into).push(document);
  return into;
}

/** A key's setting, or else those of its items. The key is in its relaxed form. */
export function itemsOf({ settings }: Layer, key: string): Setting[] {
  const items = new Map<string, Setting>();
  for (const setting of settings) {
    const name = /^spring/i.test(setting.name) ? relaxedForm(setting.name) : "";
    if (name.startsWith(key) && /^(\.\d+)?$/.test(name.slice(key.length))) items.set(name, setting);
  }
  const whole = items.get(key);
  return whole ? [whole] : [...items.values()];
}
