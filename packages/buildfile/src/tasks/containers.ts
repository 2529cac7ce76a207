import { fail } from "../api/place.js";
import { builtIn } from "./built-in.js";

/** Runs the children of its element in order. */
export const sequence = builtIn(
  "sequential",
  ({ written }, context) => context.run(written.children),
  "nothing",
);

export const containers = ["sequential", "parallel", "daemons"].map((name) => ({ ...sequence, name }));

export const retry = builtIn(
  "retry",
  async (element, context) => {
    const { children } = element.written;
    if (children.length !== 1) fail(element, "This <retry> needs exactly one task inside.");
    for (let triesLeft = element.integer("retrycount") ?? 1; ; triesLeft--) {
      try {
        return await context.run(children);
      } catch (error) {
        if (triesLeft <= 0 || !context.isFailure(error)) throw error;
      }
    }
  },
  "attributes",
);
