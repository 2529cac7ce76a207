import { type Limits, PropertyError } from "@propertyhelper/core";
import { type JSONPath, printParseErrorCode, visit } from "jsonc-parser";
import { Flattener, type PropertyDocument, typeOf } from "./entry.js";
import type { ParseTextOptions } from "./parse-text.js";

/** Flattens JSON to dotted names. A number keeps its spelling, and `null` is the empty value. */
export function parseJson(
  text: string,
  limits: Limits,
  { shapes, places }: ParseTextOptions,
): PropertyDocument[] {
  const flattener = new Flattener(limits, shapes);
  flattener.startDocument();
  let depth = 0;
  /** The list or map that began last, while nothing has been in it. */
  let empty: Parameters<Flattener["addEmpty"]> | undefined;

  function begin(path: JSONPath, type: "list" | "map", line: number): void {
    flattener.checkDepth(++depth, line);
    if (type === "list") flattener.addList(path, line);
    empty = [path, type, line];
  }

  function end(): void {
    depth--;
    if (empty) flattener.addEmpty(...empty);
    empty = undefined;
  }

  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line, _column, path) => begin(path(), "map", line + 1),
      onArrayBegin: (_offset, _length, line, _column, path) => begin(path(), "list", line + 1),
      onObjectEnd: end,
      onArrayEnd: end,
      onLiteralValue(value, offset, length, line, column, path) {
        const spelling =
          typeof value === "number" ? text.slice(offset, offset + length) : String(value ?? "");
        const valueAt = places ? { line: line + 1, column: column + 1 } : undefined;
        flattener.add(path(), spelling, line + 1, typeOf(value), valueAt);
        if (value === null) flattener.addNull(path());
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
  return flattener.documents;
}
