import { escapes } from "@propertyhelper/escapes";
import { type Call, choose } from "./arguments.js";

/** What is done to each inserted value. In YAML that depends on the scalar that it stands in. */
export type Escape = ((value: string) => string) | "yaml";

/** What `--escape` asks for. */
export function escapeOf({ options }: Call): Escape | undefined {
  if (options.escape === undefined) return undefined;
  return choose<Escape>("escape", options.escape, { yaml: "yaml", ...escapes });
}

/** Neither a NUL nor half a surrogate pair survives in a process's variable. */
export const fitsInVariable = (value: string): boolean => !/[\0\uD800-\uDFFF]/u.test(value);
