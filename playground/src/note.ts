import { onlyNames } from "./catalog.js";
import type { Stretch } from "./places.js";
import type { State } from "./state.js";
import { SYNTAXES } from "./syntaxes.js";

const MOST_LISTED = 10;

/** What else one must know to understand a result. `filled` are the template's placeholders. */
export function noteOn(state: State, filled: Stretch[]): string {
  return [SYNTAXES[state.syntax]?.note, noteOnOnly(state, filled)].filter(Boolean).join(" ");
}

/** Under "Only", a mistyped placeholder is plain text, and so no problem. */
function noteOnOnly({ template, only, enabled }: State, filled: Stretch[]): string | undefined {
  const names = enabled.has("expander-shell") && onlyNames(only);
  if (!names) return undefined;
  const starts = new Set(filled.map(({ from }) => from));
  const skipped = [...template.matchAll(/\$\{?[A-Za-z_]\w*\}?/g)].filter(({ index }) => !starts.has(index));
  const listed = [...new Set(skipped.map(([text]) => text))].slice(0, MOST_LISTED).join(", ");
  return `"Only" fills just ${names.join(", ")}.${listed && ` Left as written: ${listed}`}`;
}
