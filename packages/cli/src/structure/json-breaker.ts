import { escapes } from "@propertyhelper/escapes";
import { type Insertion, joined, type Parts } from "./insertions.js";

/** Stands for a value. No JSON text holds it. */
const MARK = "\0";

/** A string, a comment, or a value outside both. */
const TOKEN = /"(?:[^"\\\n]+|\\.)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|\0/g;

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** The first value that JSON reads as something other than one value, or a part of one string. */
export function jsonBreaker(parts: Parts): Insertion | undefined {
  const surroundings: string[] = [];
  for (const [token] of joined(parts, () => MARK).matchAll(TOKEN))
    for (let at = token.indexOf(MARK); at >= 0; at = token.indexOf(MARK, at + 1))
      surroundings.push(token.charAt(0));
  const isSpoilt = isJson(joined(parts, () => "1")) && !isJson(joined(parts, ({ value }) => value));
  return parts.insertions.find(({ value }, index) => {
    if (surroundings[index] === '"') return escapes.json(value) !== value;
    // Outside quotes, the template asks for JSON.
    return surroundings[index] === MARK && !isJson(value) && (isSpoilt || /[,[\]{}]/.test(value));
  });
}
