import { defaultExpander } from "@propertyhelper/expander-default";
import { shellExpander } from "@propertyhelper/expander-shell";
import { parseDotenv } from "@propertyhelper/property-files";
import type { Syntax, SyntaxOptions } from "@propertyhelper/resolve";
import { claimFiles } from "./claims.js";
import { caveatOf } from "./differences.js";
import { defaultFiles, envFiles } from "./files.js";

/** The files, the placeholders and the values of `loadEnv`, for a config and the command. */
export function dotenvSyntax({ only }: SyntaxOptions = {}): Syntax {
  return {
    name: "dotenv",
    // Ant's expander hands what is left, such as `${vault:db}`, to the evaluators.
    delegates: [{ ...defaultExpander(), onUnset: "empty" }, shellExpander({ dialect: "dotenv", only })],
    environment: true,
    takesOnly: true,
    defaultFormat: "env",
    claims: claimFiles,
    filesIn: (folder, { NODE_ENV }) => envFiles(folder, NODE_ENV),
    defaultFiles: (cwd, variables, onWarning) => defaultFiles(cwd, variables.NODE_ENV, variables, onWarning),
    parse: ({ format, text }, onWarning) =>
      format === "env" ? parseDotenv(text, onWarning, { caveatOf }) : undefined,
  };
}
