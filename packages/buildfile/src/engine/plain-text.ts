import type { Delegate, PropertyHelper } from "@propertyhelper/core";

/** For a list of delegates, the characters that can start a placeholder, or `"any"`. */
const triggersByList = new WeakMap<readonly Delegate[], string[] | "any">();

/** Whether a text needs no expansion. Most attributes are such, and an async call costs far more than this. */
export function isPlainText(text: string, { delegates }: PropertyHelper): boolean {
  let triggers = triggersByList.get(delegates);
  if (!triggers) {
    triggers = triggersOf(delegates);
    triggersByList.set(delegates, triggers);
  }
  return triggers === "any" ? !text : !triggers.some((trigger) => text.includes(trigger));
}

function triggersOf(delegates: readonly Delegate[]): string[] | "any" {
  const declared = delegates.flatMap((it) =>
    "parsePropertyName" in it || "readPlaceholder" in it ? [it.triggers] : [],
  );
  return declared.every(Boolean) ? [...new Set(declared.join(""))] : "any";
}
