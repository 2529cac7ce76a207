import type { Environment, Setting, SourceContext } from "@propertyhelper/resolve";
import { append, type Layers, type Match } from "./layers.js";
import { canonicalForm, isCanonical } from "./names.js";

/** The name under which the settings of one exact form are stored: that of the weakest, which the others override. */
export const storedName = (matches: readonly Match[]): string =>
  (matches.at(-1) as Match).setting.name.replaceAll(".[", "[");

/** For each name in the layers, what Spring would answer, and behind that the settings that lose. */
export function settingsOf(layers: Layers, { environment, faultsOnly }: SourceContext): Setting[] {
  return [...layers.exact.values()].flatMap((matches) => {
    const name = storedName(matches);
    const winner = layers.find(name) as Match;
    // In a check, only a placeholder asks for a name.
    const mayBeAsked = !faultsOnly || layers.usersOf(name);
    const rivals = [
      mayBeAsked ? withCaveat(winner, layers, environment) : winner,
      ...matches.filter((it) => it !== winner),
    ];
    const variable = environment?.override ? undefined : environment?.take(name);
    const ranked = [
      ...rivals.flatMap(({ setting, layer }) => (layer.isAboveEnvironment ? setting : [])),
      // Spring fills the placeholders in a variable too.
      ...(variable ? [{ ...variable, syntax: undefined }] : []),
      ...rivals.flatMap(({ setting, layer }) =>
        layer.isAboveEnvironment || layer.isEnvironment ? [] : setting,
      ),
    ];
    return inOrderOfSetAll(ranked.map((setting) => ({ ...setting, name })));
  });
}

/** Marks each list that has replaced a single value, such as `a,b`, which a placeholder for its name still finds. */
export function listShapes({ exact, replaced }: Layers): Setting[] {
  const lists = new Set([...exact.keys()].flatMap((name) => /^(.+?)\.0(\.|$)/.exec(name)?.[1] ?? []));
  return [...lists]
    .filter((name) => replaced?.find(name) && !exact.has(name))
    .map((name) => ({ name, value: undefined, shape: { path: name.split("."), type: "list" } }));
}

/** A placeholder such as `${app.maxSize}` misses a stronger `app.max-size`, which the application binds all the same. */
function withCaveat(match: Match, layers: Layers, environment: Environment | undefined): Match {
  const { setting, layer } = match;
  const { name, value } = setting;
  if (!/^[\w.[\]-]+$/.test(name)) return match;
  const bound = layers.findInAnySpelling(name);
  const isBelowVariables = environment && !environment.override && !bound?.layer.isAboveEnvironment;
  // A name in capitals is a variable's own.
  const isProperty = /[a-z]/.test(name) && !isCanonical(name);
  const variable = isBelowVariables && isProperty && environment.variableOf(canonicalForm(name));
  const stronger = variable
    ? { name: variable, value: environment.get(canonicalForm(name)) }
    : bound?.layer !== layer && bound?.setting;
  if (!stronger || stronger.value === value) return match;
  const caveat = `A placeholder for "${name}" gets this value, but @ConfigurationProperties gets the stronger "${stronger.name}"; spell the two alike.`;
  return { layer, setting: { ...setting, caveat } };
}

/** To `setAll` the first setting is the strongest, but of those in one file, and of user settings, the last. */
function inOrderOfSetAll(strongestFirst: Setting[]): Setting[] {
  const groups = new Map<unknown, Setting[]>();
  for (const setting of strongestFirst) append(groups, setting.user || (setting.file ?? setting), setting);
  return [...groups.values()].flatMap((group) => group.reverse());
}
