import { escapes } from "@propertyhelper/escapes";
import type { Escape } from "@propertyhelper/project";
import { fillYaml } from "../structure/yaml-template.js";
import { type Call, choose } from "./arguments.js";

/** What `--escape` asks for. */
export function escapeOf({ options }: Call): Escape | undefined {
  if (options.escape === undefined) return undefined;
  return choose<Escape>("escape", options.escape, { yaml: { fill: fillYaml }, ...escapes });
}

/** Neither a NUL nor half a surrogate pair survives in a process's variable. */
export const fitsInVariable = (value: string): boolean => !/[\0\uD800-\uDFFF]/u.test(value);
