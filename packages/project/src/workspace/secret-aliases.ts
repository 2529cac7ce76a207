import { PropertyError, type PropertyHelper } from "@propertyhelper/core";
import type { Setting } from "@propertyhelper/resolve";
import type { Secrets } from "@propertyhelper/secrets";

/**
 * Makes a secret of each name that is the whole value of one, as `P` is in `DB_PASSWORD=${P}`. A hidden or a beaten
 * setting is never stored, so the tracker would not hear of this by itself.
 */
export function addSecretAliases(
  settings: readonly Setting[],
  helper: PropertyHelper,
  secrets: Secrets,
): void {
  const givers = new Map<string, string[]>();
  for (const { name, value } of settings) {
    const giver = typeof value === "string" ? loneNameIn(value, helper) : undefined;
    if (giver && giver !== name && !givers.get(name)?.push(giver)) givers.set(name, [giver]);
  }
  const names = new Set([...givers.keys()].filter((name) => secrets.has(name)));
  for (const name of names) for (const giver of givers.get(name) ?? []) names.add(giver);
  secrets.addNames([...names].filter((name) => !secrets.has(name)));
}

/** The name of a text's placeholder, if that is all of the text. `$ecret` is more likely a password. */
function loneNameIn(text: string, helper: PropertyHelper): string | undefined {
  try {
    const [first] = /^\W.*\W$|^\W[A-Z][A-Z\d_]*$/.test(text) ? helper.placeholders(text) : [];
    return first?.start === 0 && first.end === text.length ? first.name : undefined;
  } catch (error) {
    if (error instanceof PropertyError) return undefined;
    throw error;
  }
}
