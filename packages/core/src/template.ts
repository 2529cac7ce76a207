import { expand, type Step } from "./expand.js";
import { enforce, flow } from "./flow.js";
import type { ExpandOptions } from "./options.js";
import { Parser } from "./parser.js";
import { blame, locate } from "./property-error.js";
import type { PropertyHelper } from "./property-helper.js";
import type { Registry } from "./registry.js";

/** A text that is parsed once and expanded often. */
export interface Template {
  /** What `helper.expand(text, options)` would give now. */
  expand(options?: ExpandOptions): string;
}

/** The first expansion records the loop's steps; later ones replay them until the delegates change. */
export function compile(helper: PropertyHelper, text: string, isDirect: boolean): Template {
  let recordedFor: Registry | undefined;
  let steps: Step[];
  let tail: string;
  return {
    expand(options) {
      const { slots, registry } = helper.store;
      const parser = new Parser(helper, options);
      let output = "";
      if (recordedFor !== registry || flow.answers) {
        const recorded: Step[] = [];
        output = expand(helper, text, options, false, parser, recorded) as string;
        steps = recorded;
        tail = text.slice(steps.at(-1)?.end);
        // A name built from values has to be read anew each time.
        recordedFor = parser.heads ? undefined : registry;
        return output;
      }
      try {
        for (const step of steps) {
          const { slot, name } = step;
          output += step.before;
          if (isDirect && !options && slot?.plainIn === registry && typeof slot.value === "string") {
            output += slot.value;
          } else if (name !== undefined) {
            output += parser.readValue(name, text, step.start, step.end);
            step.slot = slots.get(name);
          }
          enforce("characters", helper.limits.characters, output.length + tail.length);
        }
      } catch (error) {
        throw locate(blame(error), text);
      }
      return output + tail;
    },
  };
}
