import type { Stretch } from "@propertyhelper/project";
import type { Position, Range } from "vscode-languageserver/node.js";

/** The protocol cuts a position back to the end of its line. */
const END_OF_LINE = 2 ** 31 - 1;

/** A stretch as the protocol counts, from 0. One with no known end reaches to that of its line. */
export function rangeOf({ line = 1, column = 1, endLine = line, endColumn }: Partial<Stretch>): Range {
  const isEmpty = endColumn === undefined || (endLine === line && endColumn === column);
  return {
    start: { line: line - 1, character: column - 1 },
    end: { line: endLine - 1, character: isEmpty ? END_OF_LINE : endColumn - 1 },
  };
}

/** Whether a cursor is in a range, or touches it. */
export function touches({ start, end }: Range, cursor: Position): boolean {
  const isInOrder = (a: Position, b: Position): boolean =>
    (a.line - b.line || a.character - b.character) <= 0;
  return isInOrder(start, cursor) && isInOrder(cursor, end);
}
