import { PropertyHelper } from "@propertyhelper/core";
import { expandersOf } from "./expanders.js";

/** The delegates whose answers cannot change while a template is expanded, and that expand no value in turn. */
const STEADY =
  /^(default|nested|delimited .*|compose|envsubst|dotenv|system|environment|env|toString|refid|usage)$/;

/**
 * A helper that asks `helper` once for each name, if that gives the same results. A large template repeats a few
 * names a million times, and a stored value is several times quicker than the evaluators and listeners.
 */
export function cachingHelper(helper: PropertyHelper): PropertyHelper {
  if (!helper.delegates.every(({ name }) => STEADY.test(name))) return helper;
  const cache = new PropertyHelper({
    delegates: expandersOf(helper),
    limits: helper.limits,
  });
  return cache.add({
    name: "cache",
    overridable: true,
    evaluate(name) {
      const value = helper.getProperty(name);
      cache.setProperty(name, value);
      return value;
    },
  });
}
