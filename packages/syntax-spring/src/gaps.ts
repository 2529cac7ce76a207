import { PropertyError } from "@propertyhelper/core";
import type { SourceContext } from "@propertyhelper/resolve";
import type { Layer, Layers, Match } from "./layers.js";
import { relaxedForm } from "./names.js";
import { storedName } from "./settings.js";

/** No real name has this many indexes, and a hostile one would take quadratic time. */
const MOST_INDEXES = 8;

/**
 * What a layer has as lists, also inside other lists. An index of one digit in brackets is taken for that of a list,
 * and a greater one for the key of a map, as in `error[404]`.
 */
function likelyLists({ parsed, settings }: Layer): string[] {
  const indexed = settings.flatMap(({ name }) =>
    [...name.matchAll(/\.?\[\d+\]|\.\d+(?=$|[.[])/g)]
      .slice(0, MOST_INDEXES)
      .filter(([step], depth) => /^\[\d\]|\[0\]/.test(step) || (depth > 0 && step === ".0"))
      .map(({ index }) => name.slice(0, index)),
  );
  return [...(parsed?.lists ?? []), ...indexed];
}

/** Warns of each list whose items do not count up from 0, which Spring refuses to bind. */
export function checkListsHaveNoGaps(
  documents: readonly Layer[],
  { exact }: Layers,
  { onWarning }: SourceContext,
): void {
  const namesOf = (kind: "lists" | "maps"): Set<string> =>
    new Set(documents.flatMap(({ parsed }) => parsed?.[kind] ?? []).map(relaxedForm));
  const [writtenAsLists, writtenAsMaps] = [namesOf("lists"), namesOf("maps")];
  /** For each list, its name as it is written and the settings of each index. */
  const lists = new Map(
    documents
      .flatMap(likelyLists)
      .filter((name) => writtenAsLists.has(relaxedForm(name)) || !writtenAsMaps.has(relaxedForm(name)))
      .map((name) => [relaxedForm(name), { name, items: new Map<number, Match[]>() }]),
  );
  for (const [name, matches] of lists.size ? exact : []) {
    for (const { 1: item, index } of [...name.matchAll(/\.(\d+)(?=$|[.[])/g)].slice(0, MOST_INDEXES))
      lists.get(relaxedForm(name.slice(0, index)))?.items.set(Number(item), matches);
  }
  for (const { name, items } of lists.values()) {
    const indexes = [...items.keys()].sort((a, b) => a - b);
    const missing = indexes.findIndex((index, at) => index !== at);
    const matches = items.get(indexes[missing] ?? -1);
    if (!matches) continue;
    const { file, line } = (matches[0] as Match).setting;
    const reason = `The list "${name}" has an item ${indexes[missing]} but no item ${missing}, so an application that binds it as a list would not start; give all of its items in one source.`;
    onWarning(new PropertyError("CAVEAT", reason, { file, line, owner: storedName(matches) }));
  }
}
