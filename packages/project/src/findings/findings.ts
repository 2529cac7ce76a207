import type { ErrorDetails, Missing } from "@propertyhelper/core";
import type { Setting } from "@propertyhelper/resolve";
import type { Source } from "./source.js";

/** How bad a finding is: an error, a value that is probably wrong, one that a dry run cannot know, or a hint. */
export type Level = "error" | "suspect" | "uncertain" | "hint";

/** Something wrong with the input. */
export interface Finding {
  level: Level;
  /** Its `offset` counts within a template, or within a value that starts on its `line`. */
  error: ErrorDetails & { code: string; reason: string };
  /** The template that holds it. */
  template?: Source;
  /** The property whose value holds it. */
  owner?: string;
  /** The setting that gave that value. */
  setting?: Setting;
  /** Where that value comes from, if not from a file. */
  label?: string;
  /** What to say of an unset name, in place of the usual advice. */
  advice?: string;
}

/** The details of an unset placeholder. */
export const unset = (missing: Missing): Finding["error"] => ({ ...missing, code: "UNSET", reason: "" });

/** Places an error in the value of a setting. */
export function inSetting(error: Finding["error"], setting: Setting): Omit<Finding, "level"> {
  const { name, file, line, label } = setting;
  return {
    error: { ...error, file, line },
    owner: name,
    setting,
    label: label === "-D" ? `-D${name}` : label,
  };
}
