import { type AsyncOptions, DEFAULT_LIMITS, type ExpandOptions, type Limits } from "./options.js";
import { PropertyError } from "./property-error.js";

/** Refuses an argument. Only an option's value is quoted, as any other may be a secret. */
function refuse(what: string, expected: string, found: unknown): never {
  const isQuotable = what.startsWith("The option") && typeof found === "string" && found.length < 20;
  const isPrintable = found == null || typeof found === "number";
  const kind = typeof found === "object" ? "an object" : `a ${typeof found}`;
  const shown = isQuotable ? `"${found}"` : isPrintable ? String(found) : kind;
  throw new PropertyError("USAGE", `${what} must be ${expected}, not ${shown}.`);
}

export function checkString(what: string, value: unknown): void {
  if (typeof value !== "string") refuse(what, "a string", value);
}

export function checkFunction(what: string, value: unknown): void {
  if (typeof value !== "function") refuse(what, "a function", value);
}

export function checkObject(what: string, value: unknown): void {
  if (value != null && typeof value !== "object") refuse(what, "an object or a Map", value);
}

export function checkPolicy(policy: unknown): void {
  if (policy == null || typeof policy === "function") return;
  if (policy === "keep" || policy === "empty" || policy === "throw") return;
  refuse("The option onUnset", '"keep", "empty", "throw" or a function', policy);
}

export function checkExpandOptions({
  values,
  onUnset,
  escape: escaper,
  onError,
  onMissing,
  series,
}: ExpandOptions): void {
  checkObject("The option values", values);
  checkObject("The option series", series);
  checkPolicy(onUnset);
  if (escaper) checkFunction("The option escape", escaper);
  if (onError) checkFunction("The option onError", onError);
  if (onMissing) checkFunction("The option onMissing", onMissing);
}

export function checkAsyncOptions({ concurrency, signal }: AsyncOptions): void {
  if (concurrency != null && !(concurrency >= 1 && Math.floor(concurrency) === concurrency)) {
    refuse("The option concurrency", "a whole number above 0", concurrency);
  }
  if (signal && !signal.addEventListener) refuse("The option signal", "an AbortSignal", signal);
}

/** Completes limits with the defaults. One that is `undefined` keeps its default. */
export function withDefaultLimits(given?: Partial<Limits>): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    limits[name] = given?.[name] ?? limits[name];
    if (!(limits[name] >= 0))
      refuse(`The option limits.${name}`, "a number that is not negative", limits[name]);
  }
  return limits;
}
