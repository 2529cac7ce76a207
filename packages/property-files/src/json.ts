import { type Limits, PropertyError } from "@propertyhelper/core";
import { type JSONPath, printParseErrorCode, visit } from "jsonc-parser";
import { type Entry, Flattener, type PropertyDocument, typeOf } from "./entry.js";
import type { ParseTextOptions } from "./parse-text.js";

/** Flattens JSON to dotted names. A number keeps its spelling, and `null` is the empty value. */
export function parseJson(text: string, limits: Limits, options: ParseTextOptions): PropertyDocument[] {
  const { documents, replaced } = flatten(text, limits, options, new Set());
  return replaced.size ? flatten(text, limits, options, replaced).documents : documents;
}

/** One pass, without the values at the offsets in `skipped`. It also finds those that a later value of their key replaces. */
function flatten(
  text: string,
  limits: Limits,
  { shapes, places }: ParseTextOptions,
  skipped: ReadonlySet<number>,
): { documents: PropertyDocument[]; replaced: Set<number> } {
  const flattener = new Flattener(limits, shapes);
  flattener.startDocument();
  const replaced = new Set<number>();
  /** For each list or map that is open, the offsets of its keys' values so far. */
  const open: Map<string, number[]>[] = [];
  /** The list or map that began last, while nothing has been in it. */
  let empty: Parameters<Flattener["addEmpty"]> | undefined;

  /** Where the text of the last key starts. */
  let keyAt: Entry["nameAt"];

  const isBranch = (offset = -1): boolean => text[offset] === "{" || text[offset] === "[";

  /** Of two single values both stay, so that the earlier can be shown as overridden. */
  function noteValue(key: JSONPath[number] | undefined, offset: number): void {
    if (typeof key !== "string") return;
    const earlier = open.at(-1)?.get(key) ?? [];
    if (isBranch(offset) || isBranch(earlier[0])) for (const it of earlier.splice(0)) replaced.add(it);
    earlier.push(offset);
    open.at(-1)?.set(key, earlier);
  }

  /** Tells whether to go inside. */
  function begin(path: JSONPath, type: "list" | "map", offset: number, line: number): boolean {
    noteValue(path.at(-1), offset);
    flattener.checkDepth(open.push(new Map()), line);
    empty = undefined;
    if (skipped.has(offset)) return false;
    if (type === "list") flattener.addList(path, line);
    else flattener.addMap(path, line);
    empty = [path, type, line];
    return true;
  }

  function end(): void {
    open.pop();
    if (empty) flattener.addEmpty(...empty);
    empty = undefined;
  }

  visit(
    text,
    {
      onObjectBegin: (offset, _length, line, _column, path) => begin(path(), "map", offset, line + 1),
      onArrayBegin: (offset, _length, line, _column, path) => begin(path(), "list", offset, line + 1),
      onObjectProperty(_key, _offset, _length, line, column) {
        keyAt = { line: line + 1, column: column + 2 };
      },
      onObjectEnd: end,
      onArrayEnd: end,
      onLiteralValue(value, offset, length, line, column, pathOf) {
        if (skipped.has(offset)) return;
        const path = pathOf();
        noteValue(path.at(-1), offset);
        const spelling =
          typeof value === "number" ? text.slice(offset, offset + length) : String(value ?? "");
        const valueAt = places ? { line: line + 1, column: column + 1 } : undefined;
        const entry = flattener.add(path, spelling, line + 1, typeOf(value), valueAt);
        if (places && typeof path.at(-1) === "string") entry.nameAt = keyAt;
        if (typeof value === "string") flattener.noteQuoted(text.slice(offset, offset + length));
        if (value === null) flattener.addNull(path);
        empty = undefined;
      },
      onError(code, _offset, _length, line, column) {
        const words = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
        throw new PropertyError("SYNTAX", `The text is not valid JSON: ${words.toLowerCase()}.`, {
          line: line + 1,
          column: column + 1,
        });
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  flattener.dropRepeatedLists();
  return { documents: flattener.documents, replaced };
}
