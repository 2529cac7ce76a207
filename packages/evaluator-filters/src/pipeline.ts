import { BUILT_IN, type Filter } from "./filters.js";

/** A filter's argument as it is written. */
export type Argument = { literal: unknown } | { property: string };

/** One filter of a pipeline. */
export interface Step {
  name: string;
  filter: Filter;
  args: Argument[];
}

/** A name such as `a | default: b | upper`, once it is read. */
export interface Pipeline {
  /** What stands before the first bar. */
  subject: string;
  steps: Step[];
  /** Why it cannot be run. The steps then end before the one that is wrong. */
  problem?: string;
}

/** In `true | false` and in the pattern of `a%|*`, a bar is another evaluator's. */
const START = /^[^|]+(?=\|\s*(?!true\b|false\b)[\p{L}_])|^[\w.\s]+(?=\|\s*$)/u;
const FILTER = /\|\s*([\p{L}_][\p{L}\p{N}_-]*)\s*/uy;
const FIRST_ARGUMENT = /:\s*("(?:[^"\\]|\\.)*"|[^\s"',|]+)\s*/y;
const NEXT_ARGUMENT = /,\s*("(?:[^"\\]|\\.)*"|[^\s"',|]+)\s*/y;
const LITERAL = /^"|^(true|false|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)$/;

const FORM = 'Write a filter as in | upper, or | default: "eu", with double quotes around text.';

/** Reads a name, or gives `undefined` if no filter follows its first bar. */
export function readPipeline(name: string, filters: ReadonlyMap<string, Filter>): Pipeline | undefined {
  const [start = ""] = START.exec(name) ?? [];
  const subject = start.trim();
  if (!subject) return undefined;
  let index = start.length;

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = index;
    const token = pattern.exec(name)?.[1];
    if (token !== undefined) index = pattern.lastIndex;
    return token;
  }

  /** The next step, or what is wrong with it. */
  function readStep(): Step | string {
    const word = take(FILTER);
    if (word === undefined) return FORM;
    const filter = filters.get(word);
    if (!filter) return `The filter "${word}" is unknown; use one of ${[...filters.keys()].join(", ")}.`;
    const args: Argument[] = [];
    for (let token = take(FIRST_ARGUMENT); token !== undefined; token = take(NEXT_ARGUMENT)) {
      if (token === "null") return 'A filter takes no null; for an empty text, write "".';
      const argument = toArgument(token, filter === BUILT_IN.default);
      if (!argument) return "A filter's text must be a JSON string; write \\\\ for a backslash.";
      args.push(argument);
    }
    if (index < name.length && name[index] !== "|") return FORM;
    if (Object.values<Filter>(BUILT_IN).includes(filter) && args.length !== filter.length - 1)
      return `The filter "${word}" takes ${filter.length > 1 ? "one" : "no"} argument.`;
    return { name: word, filter, args };
  }

  const steps: Step[] = [];
  while (index < name.length) {
    const step = readStep();
    if (typeof step === "string") return { subject, steps, problem: step };
    steps.push(step);
  }
  return { subject, steps };
}

/** With `keepsSpelling`, a number that would print otherwise, as the version 1.10 would, is text. */
function toArgument(token: string, keepsSpelling: boolean): Argument | undefined {
  if (!LITERAL.test(token)) return { property: token };
  try {
    const literal: unknown = JSON.parse(token);
    return {
      literal: keepsSpelling && typeof literal === "number" && `${literal}` !== token ? token : literal,
    };
  } catch {
    return undefined;
  }
}
