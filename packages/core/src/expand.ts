import { enforce, flow } from "./flow.js";
import type { ExpandOptions } from "./options.js";
import { Parser } from "./parser.js";
import { blame, locate, PropertyError } from "./property-error.js";
import type { PropertyHelper } from "./property-helper.js";
import { nextTrigger } from "./registry.js";
import { suspend } from "./settle.js";
import type { Slot } from "./store.js";

/** A reference that the loop has been through, or without a name an escape. */
export interface Step {
  /** The literal text since the previous step. */
  before: string;
  name: string | undefined;
  start: number;
  end: number;
  slot: Slot | undefined;
}

/** The expansion loop. With `typed`, a text that is one reference gives the value itself. */
export function expand(
  helper: PropertyHelper,
  text: string,
  options: ExpandOptions | undefined,
  typed?: boolean,
  parser?: Parser,
  steps?: Step[],
): unknown {
  if (typeof text !== "string") throw new PropertyError("USAGE", "text must be a string");
  const { waits } = flow;
  const pos = { index: 0 };
  let done = "";
  let output = "";
  let copied = 0;
  try {
    for (let count = 1; ; count++) {
      // A string of many pieces takes far more memory than its text. Slicing flattens it.
      if (count % 4096 === 0) {
        done += ` ${output}`.slice(1);
        output = "";
      }
      const { registry } = helper.store;
      const start = nextTrigger(registry, text, pos.index);
      if (start < 0) break;
      const waitsBefore = flow.waits;
      pos.index = start;
      parser ??= new Parser(helper, options);
      const name = parser.readName(text, pos, registry.trigger);
      const end = pos.index;
      if (name === undefined) pos.index++;
      if (end === start) continue;
      const before = text.slice(copied, start);
      output += before;
      copied = end;
      steps?.push({ before, name, start, end, slot: undefined });
      if (name === undefined || flow.waits !== waitsBefore) continue;
      const isLone = typed && end - start === text.length;
      const value = parser.readValue(name, text, start, end, isLone);
      if (isLone && flow.waits === waits) return value;
      output += value;
      enforce("characters", helper.limits.characters, done.length + output.length);
    }
    output = done + output + text.slice(copied);
    enforce("characters", helper.limits.characters, output.length);
  } catch (error) {
    throw locate(blame(error), text);
  }
  return flow.waits === waits ? output : suspend();
}
