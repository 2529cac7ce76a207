import { PropertyError, type PropertyEvaluator, type PropertyHelper, UNSET } from "@propertyhelper/core";
import { BUILT_IN, type Filter } from "./filters.js";
import { type Pipeline, readPipeline } from "./pipeline.js";
import { run } from "./run.js";

export type { Filter } from "./filters.js";

/** Options of `filtersEvaluator`. */
export interface FiltersOptions {
  /** Your own filters by name. They may replace the built-in ones. */
  filters?: Readonly<Record<string, Filter>>;
}

/** The options that a config may give. */
export const optionTypes = { filters: "object" } as const;

/** Names may come from untrusted text without end, so only so many characters of them are remembered. */
const MOST_REMEMBERED = 2 ** 18;

const PLAIN_NAME = /^[\p{L}\p{N}_.[\]-]+$/u;
const SHELL_DEFAULT = /:[-=+?]/;

/** Expands `${name | trim | upper}` and `${name | default: "text"}`, in whatever syntax the helper has. */
export function filtersEvaluator(options: FiltersOptions = {}): PropertyEvaluator {
  const filters = new Map<string, Filter>(Object.entries({ ...BUILT_IN, ...options.filters }));
  for (const [name, filter] of filters) {
    if (typeof filter !== "function")
      throw new PropertyError("USAGE", `The filter "${name}" must be a function.`);
  }
  const sound = new Map<string, Pipeline>();
  let remembered = 0;

  /** The pipeline that a name is, if it can be run. */
  function pipelineOf(name: string): Pipeline | undefined {
    const known = sound.get(name);
    if (known) return known;
    // A name is cut from its text, all of which the engine would keep with it. A key is a copy, and quick to compare.
    const [copy = name] = Object.keys({ [name]: true });
    const pipeline = readPipeline(copy, filters);
    if (!pipeline || pipeline.problem || SHELL_DEFAULT.test(pipeline.subject)) return undefined;
    remembered += name.length;
    if (remembered > MOST_REMEMBERED) {
      sound.clear();
      remembered = name.length;
    }
    sound.set(copy, pipeline);
    return pipeline;
  }

  return {
    name: "filters",
    // A value that a call gives for a plain name then costs no question to this evaluator.
    overridable: true,
    pure: true,
    sync: true,
    steady: !options.filters,
    evaluate(name, helper) {
      if (!name.includes("|")) return undefined;
      const pipeline = pipelineOf(name);
      if (pipeline) return run(pipeline, helper) ?? UNSET;
      const problem = problemIn(readPipeline(name, filters), helper);
      if (problem) throw new PropertyError("SYNTAX", problem);
      return undefined;
    },
    namesIn(name) {
      const pipeline = name.includes("|") ? pipelineOf(name) : undefined;
      const args = pipeline?.steps.flatMap((step) => step.args) ?? [];
      return pipeline && [pipeline.subject, ...args.flatMap((it) => ("property" in it ? it.property : []))];
    },
  };
}

/** What is wrong with a pipeline that cannot be run, unless its bar is only text, as in the default of `cmd:-ls | wc`. */
function problemIn(pipeline: Pipeline | undefined, helper: PropertyHelper): string | undefined {
  if (!pipeline) return undefined;
  const { subject, problem } = pipeline;
  if (!SHELL_DEFAULT.test(subject))
    return PLAIN_NAME.test(subject) || helper.getProperty(subject) !== undefined ? problem : undefined;
  // Where names hold placeholders, the default may be a value, which is never read as a filter.
  if (problem || helper.delegates.some((it) => "nests" in it && it.nests)) return undefined;
  return 'A filter cannot follow a default with ":-" or its kin; write name | default: "eu" before it.';
}

export default filtersEvaluator;
