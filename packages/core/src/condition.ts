import type { PropertyHelper } from "./property-helper.js";

/** Ant's booleans: `true`, `on`, `yes` and `false`, `off`, `no` in any case. Anything else gives `undefined`. */
export function toBoolean(value: unknown): boolean | undefined {
  if (typeof value === "boolean") return value;
  if (typeof value !== "string") return undefined;
  return /^(true|on|yes)$/i.test(value) ? true : /^(false|off|no)$/i.test(value) ? false : undefined;
}

/** The rule of `if` and `unless`: empty passes, and otherwise the value's truth must be the `wanted` one. */
export function passes(value: unknown, wanted: boolean, helper: PropertyHelper): boolean {
  if ((value ?? "") === "") return true;
  return wanted === (toBoolean(value) ?? helper.getProperty(String(value)) !== undefined);
}
