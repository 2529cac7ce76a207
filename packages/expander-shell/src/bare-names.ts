// In a .env file a "$" before a word is as often a piece of a password as a placeholder.
import { type Evaluation, PropertyError, type Reading } from "@propertyhelper/core";

const AFTER_LETTER = /(?<=[\p{L}\p{N}])/uy;
/** In `$A$B`, the letter before the second name is no text. */
const AFTER_NAME = /(?<=\$[A-Z_][A-Z\d_]*)/y;
const IN_URL_PASSWORD = /(?<=:\/\/[^\s/:@]{0,256}:([^\s/@]{0,256}))(?=([^\s/@]{1,256})@)/y;

const QUOTE_OR_BRACE = 'put the value in single quotes if its "$" is text, or the name in braces';

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

/** Reads the `$name` at `start` so that it drops no text which may have been meant as such. */
export function readBareName(
  text: string,
  start: number,
  name: string,
  isSecret: ((key: string) => boolean) | undefined,
): Reading {
  const followsLetter = Boolean(matchAt(AFTER_LETTER, text, start));
  const onUnset = followsLetter || /[a-z]/.test(name) ? "keep" : undefined;
  if (!isSecret) return onUnset ? { name, onUnset } : name;

  /** Whether it stands in a secret, and is not all of that. */
  function isPieceOfSecret(owner: string | undefined): boolean {
    const [, before = "", rest] = matchAt(IN_URL_PASSWORD, text, start) ?? [];
    if (rest !== undefined) return before + rest !== `$${name}`;
    return text !== `$${name}` && owner !== undefined && Boolean(isSecret?.(owner));
  }

  function evaluate({ lookup, owner }: Evaluation): unknown {
    const value = lookup(name);
    const isAmbiguous = value === undefined ? !onUnset : followsLetter && !matchAt(AFTER_NAME, text, start);
    if (!isAmbiguous || !isPieceOfSecret(owner)) return value;
    const effect = value === undefined ? "be dropped as an unset name" : "be replaced by a variable";
    throw new PropertyError("SYNTAX", `A piece of a secret would ${effect}; ${QUOTE_OR_BRACE}.`);
  }

  return { name, onUnset, evaluate };
}
