import { relative } from "node:path";
import { formatExplanation } from "@propertyhelper/explain";
import type { Use } from "@propertyhelper/project";
import { SecretTracker } from "@propertyhelper/secrets";
import {
  type CompletionItem,
  CompletionItemKind,
  type Hover,
  MarkupKind,
  type Position,
} from "vscode-languageserver/node.js";
import type { Served } from "./projects.js";
import { rangeOf, touches } from "./ranges.js";

/** A place in a file, with the projects that read that file. Its own comes first. */
export interface Cursor {
  file: string;
  position: Position;
  served: Served[];
}

/** An analysis has masked its secrets already. */
const NO_MORE_MASKS = new SecretTracker(false);

/** Of placeholders inside each other, it is the innermost. */
function useAt({ file, position, served: [own] }: Cursor): Use | undefined {
  return own?.analysis.uses(file).findLast(({ place }) => touches(rangeOf(place), position));
}

/** The value of the name at the cursor, its source and its parts. */
export async function hover(cursor: Cursor): Promise<Hover | null> {
  const use = useAt(cursor);
  const [own] = cursor.served;
  if (!use || !own) return null;
  // A lookup that fails has its diagnostic.
  const explanation = await own.analysis.explain(use.name, use.place).catch(() => undefined);
  if (!explanation) return null;
  const value = formatExplanation(explanation, (path) => relative(own.project.root, path), NO_MORE_MASKS);
  // As Markdown, a value could load a picture or show a link.
  return { contents: { kind: MarkupKind.PlainText, value }, range: rangeOf(use.place) };
}

/** Every place that sets or uses the name at the cursor, in any of its spellings. */
export function usesOfName(cursor: Cursor): Use[] {
  const wanted = useAt(cursor)?.plainName;
  if (wanted === undefined) return [];
  const all = cursor.served.flatMap(({ analysis }) => analysis.files.flatMap(analysis.uses));
  const uses = all.filter(({ plainName }) => plainName === wanted);
  return [...new Map(uses.map((use) => [JSON.stringify(use.place), use])).values()];
}

/** The project's names, if the line before the cursor ends in an opener and the start of a name. */
export function complete({ position, served: [own] }: Cursor, before: string): CompletionItem[] {
  const ends = (own?.analysis.openers() ?? []).map((it) =>
    before.includes(it) ? before.lastIndexOf(it) + it.length : -1,
  );
  const end = Math.max(-1, ...ends);
  // Blanks may follow an opener such as "{{", but no "$".
  const typed = (/[{(%<[]/.test(before.charAt(end - 1)) ? /^ *([\w.:[\]-]*)$/ : /^(\w*)$/).exec(
    before.slice(end),
  )?.[1];
  if (!own || end < 0 || typed === undefined) return [];
  const range = { start: { ...position, character: position.character - typed.length }, end: position };
  return own.analysis
    .names()
    .map((label) => ({ label, kind: CompletionItemKind.Variable, textEdit: { range, newText: label } }));
}
