import type { PropertyHelper } from "@propertyhelper/core";

/** The property that a name is about, as `a` is for `a | upper`. */
export function subjectOf(name: string, { delegates }: PropertyHelper): string {
  const lists = delegates.map((it) => ("evaluate" in it ? it.namesIn?.(name) : undefined));
  return lists.find(Boolean)?.[0] ?? name;
}
