import { type Limits, PropertyError } from "@propertyhelper/core";
import { printParseErrorCode, visit } from "jsonc-parser";
import { Flattener, type PropertyDocument } from "./entry.js";

/** Flattens JSON to dotted names. A number keeps its spelling, and `null` is the empty value. */
export function parseJson(text: string, limits: Limits): PropertyDocument[] {
  const flattener = new Flattener(limits);
  flattener.startDocument();
  let depth = 0;
  const begin = (_offset: number, _length: number, line: number): void =>
    flattener.checkDepth(++depth, line + 1);
  const end = (): void => void depth--;
  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin(offset, length, line, _column, path) {
        begin(offset, length, line);
        flattener.addList(path(), line + 1);
      },
      onObjectEnd: end,
      onArrayEnd: end,
      onLiteralValue(value, offset, length, line, _column, path) {
        const spelling =
          typeof value === "number" ? text.slice(offset, offset + length) : String(value ?? "");
        flattener.add(path(), spelling, line + 1);
      },
      onError(code, _offset, _length, line, column) {
        const words = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
        throw new PropertyError("SYNTAX", `not valid JSON: ${words.toLowerCase()}`, {
          line: line + 1,
          column: column + 1,
        });
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return flattener.documents;
}
