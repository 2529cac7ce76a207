import { type ExpanderTraits, PropertyError, type PropertyHelper } from "@propertyhelper/core";
import { BUILT_IN } from "./filters.js";
import type { Argument, Pipeline, Step } from "./pipeline.js";

/** Passes the subject's value through the filters. It gives `undefined` if that stays unset. */
export function run({ subject, steps }: Pipeline, helper: PropertyHelper): unknown {
  let value = read(subject, helper);
  let characters = 0;
  for (const step of steps) {
    const isNeeded = value == null ? step.name === "default" : step.filter !== BUILT_IN.default;
    if (!isNeeded) continue;
    value = apply(step, value, helper);
    // Each json can double a text, so a short row of filters could fill the memory.
    if (typeof value === "string") characters += value.length;
    if (steps.length > 1 && characters > helper.limits.characters) {
      const reason = `The filters make more text than the characters limit of ${helper.limits.characters}.`;
      throw new PropertyError("LIMIT", reason);
    }
  }
  return value;
}

function apply({ name, filter, args }: Step, value: unknown, helper: PropertyHelper): unknown {
  const values = args.map((it) => given(it, name, helper));
  let result: unknown;
  try {
    result = filter(value, ...values);
  } catch (error) {
    if (error instanceof PropertyError)
      throw new PropertyError(error.code, `The filter "${name}" failed. ${error.reason}`);
    // Its message and its members may repeat a secret, in a form that an earlier filter made and no mask knows.
    const kind = error instanceof Error ? ` (${error.name})` : "";
    throw new PropertyError("DELEGATE", `The filter "${name}" failed${kind}.`);
  }
  if (!(result instanceof Promise)) return result;
  result.catch(() => {});
  throw new PropertyError("TYPE", `The filter "${name}" gave a promise; only an evaluator may wait.`);
}

function given(argument: Argument, filter: string, helper: PropertyHelper): unknown {
  if ("literal" in argument) return argument.literal;
  const { property } = argument;
  const value = read(property, helper);
  if (value !== undefined || filter === "default") return value;
  const reason = `The argument ${property} of the filter "${filter}" is unset; for text, put it in double quotes.`;
  throw new PropertyError("UNSET", reason, { property });
}

/** What a placeholder for the name would give. Where values are templates, as in Spring, only the syntax knows. */
function read(name: string, helper: PropertyHelper): unknown {
  const value = helper.getProperty(name);
  const syntax = (helper.delegates as readonly ExpanderTraits[]).find((it) => it.expandsValues);
  if (!syntax?.opener || typeof syntax.extent !== "object") return value;
  const placeholder = syntax.opener + name + syntax.extent.closer;
  if (typeof value === "string" && value.includes(syntax.opener)) return helper.expandValue(placeholder);
  if (value !== undefined) return value;
  // The name may have a default, as `port:80` does, or be another spelling, as `hosts[0]` is.
  const result = helper.expandValue(placeholder, { onUnset: "keep" });
  return result === placeholder ? undefined : result;
}
