import type { PropertyExpander } from "@propertyhelper/core";
import type { Syntax } from "./syntax.js";

/** Reads placeholders that have no closer, such as `:name`. */
export function openEndedParser({ open, escaped, bareName }: Syntax): PropertyExpander["parsePropertyName"] {
  return (text, pos) => {
    const start = pos.index;
    if (escaped !== undefined && text.startsWith(escaped, start)) {
      pos.index += escaped.length - open.length;
      return undefined;
    }
    // A doubled opener belongs to the text around it, as in the cast `id::text`.
    if (!text.startsWith(open, start) || (escaped !== open + open && text.endsWith(open, start)))
      return undefined;
    bareName.lastIndex = start + open.length;
    const name = bareName.exec(text)?.[0];
    if (name) pos.index = bareName.lastIndex;
    return name || undefined;
  };
}
