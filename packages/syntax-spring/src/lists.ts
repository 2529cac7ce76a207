import { activeEntries } from "@propertyhelper/property-files";
import type { Environment, Setting } from "@propertyhelper/resolve";
import { type Layer, Layers } from "./layers.js";
import { listVariables } from "./list-variables.js";
import { exactForm } from "./names.js";

/** The layers without the lists that a stronger one, or the environment, defines again in any spelling. */
export function withListsReplaced(given: readonly Layer[], environment: Environment | undefined): Layers {
  const layers = environment && !environment.override ? withEnvironment(given, environment) : given;
  // The documents have been chosen, so their conditions must not be recognised again.
  const plain = (name: string): string => `_${exactForm(name).toLowerCase().replace(/[-_]/g, "")}`;
  const files = layers.map((layer) => ({
    documents: [
      {
        ...layer.parsed,
        entries: layer.settings.map(({ name }, index) => ({ name: plain(name), value: "", line: index })),
        lists: listsOf(layer).map(plain),
      },
    ],
  }));
  const active = activeEntries(files);

  const kept: Layer[] = [];
  const replaced: Layer[] = [];
  const strongerNames = new Set<string>();
  for (const [at, layer] of layers.entries()) {
    const indexes = new Set(active[at]?.map(({ line }) => line));
    // An item that is overridden stays as a loser, which gives the winner its type.
    const stays = ({ name }: Setting, index: number): boolean =>
      indexes.has(index) || strongerNames.has(exactForm(name));
    const settings = layer.settings.filter(stays);
    kept.push({ ...layer, settings });
    replaced.push({ ...layer, settings: layer.settings.filter((it, index) => !stays(it, index)) });
    for (const { name } of settings) strongerNames.add(exactForm(name));
  }
  return new Layers(kept, new Layers(replaced));
}

/** The names of a layer's lists. Without an item 0, a number in brackets is the key of a map, as in `error[404]`. */
function listsOf({ parsed, settings }: Layer): string[] {
  const indexed = settings.flatMap(({ name }) => /^(.+?)\[0\]/.exec(name)?.[1] ?? []);
  return [...(parsed?.lists ?? []), ...indexed];
}

/** The layers, with one in the environment's place for the variables that concern their lists. */
function withEnvironment(layers: readonly Layer[], environment: Environment): Layer[] {
  const names = layers.flatMap(({ settings }) => settings.map(({ name }) => name));
  const lists = new Set(layers.flatMap(listsOf));
  return [
    ...layers.filter((it) => it.isAboveEnvironment),
    { settings: listVariables(lists, names, environment), isEnvironment: true },
    ...layers.filter((it) => !it.isAboveEnvironment),
  ];
}
