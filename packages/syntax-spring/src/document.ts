import { activeEntries, type Entry, type PropertyDocument } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import { type Layer, Layers } from "./layers.js";
import type { Bases } from "./locations.js";
import { relaxedForm } from "./names.js";

/** One entry of a list such as `spring.config.import`, and where it stands. */
export interface Item {
  text: string;
  file?: string;
  line?: number;
}

/** A layer, with the documents that it imports. Those beat it. */
export interface Document extends Layer {
  /** For the document of a file, what was read. */
  parsed?: PropertyDocument;
  file?: string;
  /** It stands for a folder, whose files are its imports. */
  folder?: string;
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

/** The documents as layers, without the lists that a stronger one defines again in any spelling. */
export function withListsReplaced(documents: readonly Document[]): Layers {
  // The documents have been chosen, so their conditions must not be recognised again.
  const plain = (name: string): string => `_${name.toLowerCase().replace(/[-_]/g, "")}`;
  const files = documents.map(({ parsed = { entries: [], lists: [] } }) => ({
    documents: [
      {
        ...parsed,
        entries: parsed.entries.map((entry, index) => ({ ...entry, name: plain(entry.name), line: index })),
        lists: parsed.lists.map(plain),
      },
    ],
  }));
  const kept = activeEntries(files).map((entries: Entry[]) => new Set(entries.map(({ line }) => line)));
  const layersWhere = (isKept: boolean): Layer[] =>
    documents.map(({ settings, parsed, isAboveEnvironment }, at) => ({
      isAboveEnvironment,
      settings: settings.filter((_, index) => (!parsed || kept[at]?.has(index)) === isKept),
    }));
  return new Layers(layersWhere(true), new Layers(layersWhere(false)));
}
