import type { SetEvent } from "@propertyhelper/core";

/** The hidden settings that a value is built from, near or far, and those that they beat. No listener hears of them. @internal */
export function settingsBehind(event: SetEvent): SetEvent[] {
  const all = new Set([event]);
  for (const { origin } of all)
    for (const use of origin?.uses ?? []) for (const it of use.settings ?? []) all.add(it);
  return [...all].slice(1);
}
