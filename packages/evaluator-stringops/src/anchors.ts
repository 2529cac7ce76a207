import { splitReplacement } from "./replace.js";

/** To a shell, `${a/#x/y}` and `${a/%x/y}` replace at an end. To Ant the sign is text, which is meant if the value has it. */
export function ignoredAnchor(name: string, valueFor: (name: string) => unknown): string | undefined {
  const parts = /\/[#%]/.test(name) ? splitReplacement(name) : undefined;
  const sign = parts && !parts.all && /^[#%]/.exec(parts.pattern)?.[0];
  const value = sign ? valueFor(parts.property) : undefined;
  if (!sign || value === undefined || String(value).includes(sign)) return undefined;
  const end = sign === "#" ? "start" : "end";
  return `As in Ant, this "${sign}" is text and does not stand for the ${end}, so nothing is replaced; trim with "${sign}" and write the new text beside the placeholder, or write "\\${sign}".`;
}
