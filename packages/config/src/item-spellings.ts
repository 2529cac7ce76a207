import type { Setting } from "@propertyhelper/resolve";

const dotted = (name: string): string => name.replace(/\[(\d+)\]/g, ".$1");

/** `hosts[0]` and `hosts.0` are one item. Where the settings have both spellings, each setting counts under both. */
export function inEachSpelling(settings: Setting[]): Setting[] {
  const spellings = new Map<string, string>();
  for (const { name } of settings)
    if (name.includes("[") && dotted(name) !== name) spellings.set(dotted(name), name);
  if (!spellings.size) return settings;
  const others = new Map<string, string>();
  for (const { name } of settings) {
    const inBrackets = spellings.get(name);
    if (inBrackets) others.set(name, inBrackets).set(inBrackets, name);
  }
  return settings.flatMap((setting) => {
    const name = others.get(setting.name);
    return name === undefined ? setting : [setting, { ...setting, name }];
  });
}
