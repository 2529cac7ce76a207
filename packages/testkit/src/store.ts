import type {
  PropertyEnumerator,
  PropertyEvaluator,
  PropertyHelper,
  PropertySetter,
} from "@propertyhelper/core";
import { attempt, dropPromise, type Report } from "./report.js";

type Store = Partial<PropertySetter & PropertyEvaluator & PropertyEnumerator>;

/** Checks a setter and an enumerator, and that what is set can be read back. */
export function checkStore(
  store: Store,
  names: readonly string[],
  helper: PropertyHelper,
  report: Report,
): void {
  const listed = (): unknown[] =>
    attempt("getPropertyNames()", report, () => [...(store.getPropertyNames?.() ?? [])]) ?? [];
  if (listed().some((name) => typeof name !== "string")) report("getPropertyNames() must give strings");

  for (const name of store.set
    ? new Set([...names, `${store.prefix ?? ""}testkit.key`, "testkit.key"])
    : []) {
    const read = (): unknown => attempt(`evaluate("${name}")`, report, () => store.evaluate?.(name, helper));
    const write = (method: "set" | "setNew", value: unknown): boolean => {
      const handled = attempt(`${method}("${name}")`, report, () => store[method]?.(name, value, helper));
      if (dropPromise(handled)) report(`${method}() gave a promise: only an evaluator may be async`);
      else if (typeof handled !== "boolean") report(`${method}() must return true or false`);
      return handled === true;
    };

    if (!write("setNew", "first")) continue;
    if (store.getPropertyNames && !listed().includes(name))
      report(`getPropertyNames() omits "${name}", which it holds`);
    if (!isAskedFor(store, name)) {
      if (!isAnswered(helper, name))
        report(`setNew() took "${name}", but no evaluator gives it back, so it is lost`);
      continue;
    }
    const first = read();
    write("setNew", "second");
    if (dropPromise(first)) continue;
    if (first == null) report(`setNew() took "${name}", but evaluate() does not give it back`);
    if (read() !== first) report(`setNew() overwrote "${name}": the first value must win`);
    for (const value of ["", 0, false]) {
      if (!write("set", value) || read() === first) continue;
      if (read() == null)
        report(`it loses the value ${JSON.stringify(value)}, which is a value like any other`);
      write("setNew", "third");
      if (read() === "third") report(`setNew() overwrote the value ${JSON.stringify(value)}`);
    }
  }
}

const isAskedFor = ({ evaluate, prefix = "" }: Store, name: string): boolean =>
  evaluate !== undefined && name.startsWith(prefix);

/** An evaluator that fails, as an async one does here, is not the setter's fault. */
function isAnswered(helper: PropertyHelper, name: string): boolean {
  try {
    return helper.getProperty(name) !== undefined;
  } catch {
    return true;
  }
}
