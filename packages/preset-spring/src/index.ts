import {
  type Delegate,
  type Expression,
  type ParsePosition,
  type PlaceholderExpander,
  verbatim,
} from "@propertyhelper/core";
import { readBody } from "./body.js";
import { Closers } from "./closers.js";

export { springProfiles } from "./profiles.js";

/** Options of `springPreset`. */
export interface SpringOptions {
  /** Leaves `${key}` in the text where the key is unset and has no default. Otherwise that is an error. */
  ignoreUnresolvable?: boolean;
}

/** The options that a config may give. */
export const optionTypes = { ignoreUnresolvable: "boolean" } as const;

const OPENER = { literal: "${" };
const BACKSLASH = 92;
const DOLLAR = 36;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;

/** The characters that make a key more than a name to look up. */
const SPECIAL = new Set(Array.from("{}:$\\[", (character) => character.charCodeAt(0)));
const IS_SPECIAL = Array.from({ length: 128 }, (_, code) => SPECIAL.has(code));

const placeholderFor = (key: string): string => `\${${key}}`;
const isBuilt = ({ name }: Expression): boolean =>
  Array.isArray(name) && name.some((part) => typeof part !== "string");

/** Spring's placeholders: `${key}` and `${key:default}`, with placeholders in keys, defaults and values. */
export function springPreset({ ignoreUnresolvable = false }: SpringOptions = {}): Delegate[] {
  // A cursor stands for one pass over one text, and what was learnt of the text goes when it does.
  const known = new WeakMap<ParsePosition, Closers>();

  function closersFor(text: string, pos: ParsePosition): Closers {
    let closers = known.get(pos);
    if (closers?.text !== text) {
      closers = new Closers(text);
      known.set(pos, closers);
    }
    return closers;
  }

  const expander: PlaceholderExpander = {
    name: "spring",
    triggers: "$\\",
    opener: "${",
    extent: { closer: "}", balanced: true },
    onUnset: ignoreUnresolvable ? (key) => verbatim(placeholderFor(key)) : "throw",
    expandsValues: true,
    nests: true,
    readPlaceholder(text, pos, reader) {
      const isEscaped = text.charCodeAt(pos.index) === BACKSLASH;
      const start = isEscaped ? pos.index + 1 : pos.index;
      if (text.charCodeAt(start) !== DOLLAR || text.charCodeAt(start + 1) !== OPEN_BRACE) return undefined;

      let stop = start + 2;
      while (stop < text.length && !IS_SPECIAL[text.charCodeAt(stop)]) stop++;
      const isPlain = text.charCodeAt(stop) === CLOSE_BRACE;
      const closers = isPlain ? undefined : closersFor(text, pos);
      const close = closers ? closers.closerOf(start + 1) : stop;
      if (close < 0) return undefined;
      pos.index = isEscaped ? start + 2 : close + 1;
      if (isEscaped) return OPENER;
      if (!closers) return text.slice(start + 2, close);
      const body = readBody(closers, start + 2, close, reader);
      // A key that is built from values is no longer the template's own text, so it is escaped as a value is.
      return ignoreUnresolvable && isBuilt(body) ? { ...body, onUnset: placeholderFor } : body;
    },
  };
  return [expander];
}

export default springPreset;
