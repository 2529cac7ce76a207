import type { Delegate, PropertyHelper } from "@propertyhelper/core";

/** The delegates of a helper that find placeholders. */
export const expandersOf = ({ delegates }: PropertyHelper): Delegate[] =>
  delegates.filter((it) => "parsePropertyName" in it || "readPlaceholder" in it);

/** The properties that a name is made of, such as `a` and `b` for `a | default: b`. Most are just themselves. */
export function namesIn({ delegates }: PropertyHelper, name: string): readonly string[] {
  for (const delegate of delegates) {
    const names = "namesIn" in delegate ? delegate.namesIn?.(name) : undefined;
    if (names) return names;
  }
  return [name];
}
