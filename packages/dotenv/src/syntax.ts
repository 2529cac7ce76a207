import { basename } from "node:path";
import { shellExpander } from "@propertyhelper/expander-shell";
import { formatOfName, parseDotenv, withoutDotenvComments } from "@propertyhelper/property-files";
import type { Syntax, SyntaxOptions } from "@propertyhelper/resolve";
import { claimFiles } from "./claims.js";
import { caveatOf } from "./differences.js";
import { defaultFiles, envFiles } from "./files.js";

/** The files, the placeholders and the values of `loadEnv`, for a config and the command. `secrets` is as for `loadEnv`. */
export function dotenvSyntax({
  only,
  secrets,
}: SyntaxOptions & { secrets?: readonly string[] } = {}): Syntax {
  return {
    name: "dotenv",
    delegates: shellExpander({ dialect: "dotenv", only }),
    environment: true,
    takesOnly: true,
    defaultFormat: "env",
    claims: claimFiles,
    filesIn: (folder, { NODE_ENV }) => envFiles(folder, NODE_ENV),
    defaultFiles: (cwd, variables, onWarning) => defaultFiles(cwd, variables.NODE_ENV, variables, onWarning),
    parse: ({ format, text }, onWarning) =>
      format === "env" ? parseDotenv(text, onWarning, { caveatOf, secrets, places: true }) : undefined,
    withoutComments: (text, path) =>
      formatOfName(basename(path)) === "env" ? withoutDotenvComments(text) : text,
  };
}
