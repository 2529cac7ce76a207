import { PropertyHelper } from "@propertyhelper/core";
import { shellExpander } from "@propertyhelper/expander-shell";
import { pendingSettings, type Setting } from "@propertyhelper/resolve";
import { PASSED_ON } from "../env-file.js";

/** Gives the settings of a name, the strongest first. */
export type Scope = (name: string) => readonly Setting[];

/** The scope of one source, in which the last setting of a name counts. */
export function scopeOf(settings: readonly Setting[]): Scope {
  const last = new Map(settings.map((setting) => [setting.name, [setting]]));
  return (name) => last.get(name) ?? [];
}

/** Joins scopes, the strongest first. */
export const layered =
  (...scopes: Scope[]): Scope =>
  (name) =>
    scopes.flatMap((scope) => scope(name));

/** A setting that keeps what a scope has, at this moment, for each word of its value. */
export function seeing(setting: Setting, scope: Scope): Setting {
  const text = String(setting.value);
  const words = setting.syntax === PASSED_ON ? [text] : text.includes("$") ? text.match(/[A-Za-z_]\w*/g) : [];
  const answers = words?.map((word) => [word, scope(word)] as const);
  return { ...setting, sees: new Map(answers?.filter(([, settings]) => settings.length)) };
}

/** Whether a setting is a name alone that has no variable to pass on. */
export const hasNoValue = ({ syntax, sees }: Setting): boolean => syntax === PASSED_ON && !sees?.size;

/** The lines of `.env` files, each of which sees `stronger` and then the lines before it. */
export function readInTurn(lines: readonly Setting[], stronger: Scope): Setting[] {
  const before = new Map<string, Setting[]>();
  const scope = layered(stronger, (name) => before.get(name) ?? []);
  return lines.flatMap((line) => {
    const setting = seeing(line, scope);
    if (hasNoValue(setting)) return [];
    before.set(setting.name, [setting]);
    return setting;
  });
}

/** Settings in the order that `setAll` ranks by: the first of a name wins, but within one file the last. */
export function ranked(weakestFirst: readonly Setting[]): Setting[] {
  const last = scopeOf(weakestFirst);
  const isInWinningFile = ({ name, file }: Setting): boolean => file === last(name)[0]?.file;
  return [
    ...weakestFirst.filter(isInWinningFile),
    ...weakestFirst.filter((it) => !isInWinningFile(it)).reverse(),
  ];
}

/** The value of a setting that decides which files or names count. `isWhole` tells that no name in it was unset. */
export function fill(setting: Setting): { text: string; isWhole: boolean } {
  const written = String(setting.value);
  if (!setting.syntax && !written.includes("$")) return { text: written, isWhole: true };
  const gaps: unknown[] = [];
  const onGap = (gap: unknown): void => void gaps.push(gap);
  const helper = new PropertyHelper({ delegates: shellExpander() });
  const text = String(
    pendingSettings(helper, [], { onMissing: onGap, onError: onGap }).resolve(setting).value,
  );
  return { text, isWhole: !gaps.length };
}
