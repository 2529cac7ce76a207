import { relative } from "node:path";
import { type Explanation, formatExplanation } from "@propertyhelper/explain";
import type { Problem, Use } from "@propertyhelper/project";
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
  const tree = formatExplanation(explanation, (path) => relative(own.project.root, path), NO_MORE_MASKS);
  // A value that fails, as in a cycle, is shown as far as it was filled.
  const errors = own.analysis.problems.filter((it) => it.level === "error" && isBuiltAt(explanation, it));
  const value = [tree, ...errors.map(({ message }) => `error: ${message}`)].join("\n");
  // As Markdown, a value could load a picture or show a link.
  return { contents: { kind: MarkupKind.PlainText, value }, range: rangeOf(use.place) };
}

function isBuiltAt({ source, builtFrom }: Explanation, problem: Problem): boolean {
  const isHere = source?.file !== undefined && source.file === problem.file && source.line === problem.line;
  return isHere || builtFrom.some((part) => isBuiltAt(part, problem));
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
  const typed = own?.analysis
    .openers()
    .map((opener) => typedAfter(opener, before))
    .find((it) => it !== undefined);
  if (!own || typed === undefined) return [];
  const range = { start: { ...position, character: position.character - typed.length }, end: position };
  return own.analysis
    .names()
    .map((label) => ({ label, kind: CompletionItemKind.Variable, textEdit: { range, newText: label } }));
}

/** The start of a name that ends a line, if the opener stands before it, and is neither escaped nor a closer. */
function typedAfter(opener: string, line: string): string | undefined {
  const parts = line.split(opener);
  const [head = "", tail = ""] = parts.slice(-2);
  if (parts.length < 2 || /[$\\]$/.test(head) || (opener === "$" && line.endsWith(`$$${tail}`)))
    return undefined;
  if (/[{(<[]$/.test(opener)) return /^ *([\w.:[\]-]*)$/.exec(tail)?.[1];
  const isCloser = !opener.includes("$") && parts.length % 2 === 1 && /^[\w.-]+$/.test(head);
  return isCloser ? undefined : /^[\w.-]*$/.exec(tail)?.[0];
}
