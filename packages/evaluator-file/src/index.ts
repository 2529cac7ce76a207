import { resolve } from "node:path";
import { PropertyError, type PropertyEvaluator } from "@propertyhelper/core";
import { pathInside } from "./path-inside.js";
import { readValue } from "./read-value.js";

/** Options of `fileEvaluator`. */
export interface FileOptions {
  /** The folder that paths count from, and that they may not leave. Defaults to the working folder. */
  root?: string;
}

/** The options that a config may give. */
export const optionTypes = { root: "path" } as const;

/** Expands `${file:secrets/db}` to that file's text without its last line end. The text is a secret. */
export function fileEvaluator({ root = "." }: FileOptions = {}): PropertyEvaluator {
  if (typeof root !== "string") throw new PropertyError("USAGE", "The option root must be a folder's path.");
  const prefix = "file:";
  const folder = resolve(root);
  return {
    name: "file",
    prefix,
    secret: true,
    pure: true,
    sync: true,
    steady: true,
    evaluate(name, helper) {
      const path = name.slice(prefix.length);
      // Whoever reads the default asks again without it.
      if (!path || path.includes(":-")) return undefined;
      try {
        const file = pathInside(folder, path);
        return file === undefined ? undefined : readValue(file, helper.limits.fileBytes);
      } catch (cause) {
        if (cause instanceof PropertyError) throw cause;
        const { code } = cause as NodeJS.ErrnoException;
        const reason = code === "EACCES" ? "there is no permission" : code;
        throw new PropertyError("IO", `The file cannot be read (${reason}).`, { cause });
      }
    },
  };
}

export default fileEvaluator;
