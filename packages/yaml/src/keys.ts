import { LONGEST_KEY } from "./collection.js";
import type { Key } from "./read-template.js";
import type { Slot } from "./slot.js";
import type { Source } from "./source.js";
import { readsAsString } from "./spelling.js";

/** Refuses a map in which two keys are the same, as one of their values would be lost. */
export function checkDistinct(keys: Key[], texts: ReadonlyMap<Slot, string>, source: Source): void {
  const seen = new Map<string, Key>();
  for (const key of keys) {
    const { slot, offset } = key;
    const isMerge = !texts.has(slot) && slot.token.source === "<<";
    const text = texts.get(slot) ?? slot.text;
    const twin = seen.get(text);
    if (!isMerge) seen.set(text, key);
    if (!twin || isMerge) continue;
    const { line } = source.placeAt(twin.offset);
    if (texts.has(slot) || texts.has(twin.slot)) {
      const reason = `Once filled, this key is the same as the one on line ${line}; give them different values.`;
      throw source.error("STRUCTURE", reason, offset);
    }
    if (isString(slot) === isString(twin.slot)) throw source.invalid(`line ${line} has this key too`, offset);
  }
}

/** The keys `1` and `"1"` differ. */
const isString = ({ token, text }: Slot): boolean => token.type !== "scalar" || readsAsString(text);

/** Refuses a key that no reader would find the end of. */
export function checkLength({ context, token }: Slot, written: string, source: Source): void {
  if (!context.isKey || written.length <= Math.max(LONGEST_KEY, token.source.length)) return;
  const reason = `Once filled, this key is longer than YAML's ${LONGEST_KEY} characters; give it a shorter value.`;
  throw source.error("STRUCTURE", reason, token.offset);
}
