import type { Setting } from "@propertyhelper/resolve";
import { definitionFilesOf, isAntlib } from "../ant/definition-files.js";
import type { PlaceFinder } from "../api/place.js";
import type { TaskContext } from "../api/task.js";
import { descendants, rawAttribute, type WrittenElement } from "../api/written-element.js";
import { Spellings } from "./spellings.js";

/** The root elements of a project's files, and the way to those of others. */
export interface BuildFiles {
  roots: readonly WrittenElement[];
  read(path: string): Promise<WrittenElement>;
  /** Where the characters of a value in a property file are written. */
  placesInValueOf(setting: Setting): PlaceFinder;
}

/** The `prefix` of an element that loads properties, which ends in a dot. */
export const writtenPrefixOf = (element: WrittenElement): string =>
  rawAttribute(element, "prefix")?.replace(/\.?$/, ".") ?? "";

/** The file that an element loads properties from, as it is written. */
export function sourceFileOf(element: WrittenElement): string | undefined {
  if (!/^(property|param|loadproperties|var|xmlproperty)$/.test(element.name)) return undefined;
  const own = rawAttribute(element, "file") ?? rawAttribute(element, "srcfile");
  return [own, ...element.children.map((it) => rawAttribute(it, "file"))].find(Boolean);
}

/** Every element of a build's files, and of the local antlibs that any of its targets loads. */
export async function elementsOf(
  { roots, read }: BuildFiles,
  context: TaskContext,
): Promise<WrittenElement[]> {
  const elements = roots.flatMap((root) => [...descendants(root)]);
  const spellings = new Spellings(elements, context.helper);
  const antlibs = new Set<string>();
  // The loop also reaches the elements that it adds.
  for (const written of elements) {
    if (written.name !== "typedef" && written.name !== "taskdef") continue;
    const element = spellings.elementOf(written, context.basedir);
    for (const path of definitionFilesOf(element, context)) {
      if (antlibs.has(path) || !isAntlib(path, element)) continue;
      antlibs.add(path);
      for (const it of descendants(await read(path))) elements.push(it);
    }
  }
  return elements;
}
