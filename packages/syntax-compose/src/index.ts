import { shellExpander } from "@propertyhelper/expander-shell";
import type { Syntax, SyntaxOptions } from "@propertyhelper/resolve";
import { claimFiles } from "./claims.js";
import { withoutComments } from "./comments.js";
import { dashedNames } from "./dashed-names.js";
import { PASSED_ON, parseEnvFile } from "./env-file.js";
import { dotenvPaths } from "./usual-files.js";

/**
 * Docker Compose's placeholders, filled from the environment and from `.env` as Compose reads it. With `service`, the
 * properties are the variables that this service's container gets.
 */
export function composeSyntax({ only, service }: SyntaxOptions = {}): Syntax {
  return {
    name: "compose",
    delegates: shellExpander({ dialect: "compose", only }),
    environment: true,
    takesOnly: true,
    takesService: true,
    filesIn: (_folder, variables) => dotenvPaths((name) => variables[name])?.reverse() ?? [".env"],
    // A name alone passes a variable on, and here the variables are seen anyway.
    parse: ({ format, text }) =>
      format === "env" ? parseEnvFile(text).filter(({ syntax }) => syntax !== PASSED_ON) : undefined,
    caveatsIn: dashedNames,
    withoutComments,
    ...(service === undefined
      ? { claims: claimFiles }
      : {
          readSettings: async (...args) =>
            (await import("./project/read-service.js")).readService(service, ...args),
        }),
  };
}

export default composeSyntax;
