import { PropertyHelper } from "@propertyhelper/core";
import { shellExpander } from "@propertyhelper/expander-shell";
import type { Setting as Plain } from "@propertyhelper/resolve";
import { PASSED_ON } from "../env-file.js";

export interface Setting extends Plain {
  sees?: ReadonlyMap<string, readonly Setting[]>;
}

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

/** The value of a setting, for what decides which files count. `isWhole` tells that no name in it was unset. */
export function fill(setting: Setting): { text: string; isWhole: boolean } {
  if (!setting.syntax && !String(setting.value).includes("$"))
    return { text: String(setting.value), isWhole: true };
  const gaps: unknown[] = [];
  const helper = new PropertyHelper({ delegates: shellExpander() });
  const textOf = ({ value, syntax, sees }: Setting): string =>
    syntax?.isLiteral
      ? String(value)
      : helper.expand(String(value), {
          expander: syntax?.expander,
          scope: {
            lookup: ({ name }) => (sees?.has(name) ? textOf(sees.get(name)?.[0] as Setting) : undefined),
          },
          onMissing: (gap) => void gaps.push(gap),
          onError: (gap) => void gaps.push(gap),
        });
  const text = textOf(setting);
  return { text, isWhole: !gaps.length };
}
