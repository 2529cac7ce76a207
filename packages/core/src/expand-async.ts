import { expand } from "./expand.js";
import { flow } from "./flow.js";
import type { AsyncOptions, ExpandOptions } from "./options.js";
import { Parser } from "./parser.js";
import type { PropertyHelper } from "./property-helper.js";

/** Runs the loop in passes. What was final in one pass is replayed in the next, so no side effect happens twice. */
export function expandAsync(
  helper: PropertyHelper,
  text: string,
  options: (ExpandOptions & AsyncOptions) | undefined,
  typed?: boolean,
): Promise<unknown> {
  let { registry } = helper.store;
  let done: unknown[] = [];
  return helper.settle(() => {
    // Other delegates may find other references.
    if (registry !== helper.store.registry) [registry, done] = [helper.store.registry, []];
    const parser = new Parser(helper, options);
    const read = parser.readValue.bind(parser);
    let index = 0;
    parser.readValue = (...args) => {
      const value = done[index] ?? read(...args);
      if (!flow.waits) done[index++] = value;
      return value;
    };
    return expand(helper, text, options, typed, parser);
  }, options);
}
