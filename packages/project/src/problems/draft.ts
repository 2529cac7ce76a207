import type { ErrorDetails, Missing } from "@propertyhelper/core";
import type { Setting } from "@propertyhelper/resolve";
import type { Problem } from "../problem.js";
import type { Source } from "./source.js";

/** A problem as it is first noted. It is placed, worded and masked at the end, when all the secrets are known. */
export interface Draft extends Pick<Problem, "level" | "label"> {
  /** Its `offset` counts within the template, or within the setting's value. */
  error: ErrorDetails & { code: string; reason: string };
  /** The template that holds it. */
  template?: Source;
  /** The property whose value holds it. */
  owner?: string;
  /** The setting that gave that value. */
  setting?: Setting;
  /** What to say of an unset name, in place of the usual advice. */
  advice?: string;
}

/** The details of an unset placeholder. */
export const unset = (missing: Missing): Draft["error"] => ({ ...missing, code: "UNSET", reason: "" });

/** A problem in the value of a setting. */
export function inSetting(level: Draft["level"], error: Draft["error"], setting: Setting): Draft {
  const { name, file, line, label } = setting;
  return {
    level,
    error: { ...error, file, line },
    owner: name,
    setting,
    label: file ? undefined : label === "-D" ? `-D${name}` : label,
  };
}
