import { shellExpander } from "@propertyhelper/expander-shell";
import type { Syntax, SyntaxOptions } from "@propertyhelper/resolve";
import { claimFiles } from "./claims.js";
import { withoutYamlComments } from "./comments.js";
import { dashedNames } from "./dashed-names.js";
import { PASSED_ON, parseEnvFile } from "./env-file.js";

/** Docker Compose's placeholders, filled from the environment and from `.env` as Compose reads it. */
export function composeSyntax({ only }: SyntaxOptions = {}): Syntax {
  return {
    name: "compose",
    delegates: shellExpander({ dialect: "compose", only }),
    environment: true,
    takesOnly: true,
    filesIn: () => [".env"],
    // A name alone passes a variable on, and here the variables are seen anyway.
    parse: ({ format, text }) =>
      format === "env" ? parseEnvFile(text).filter(({ syntax }) => syntax !== PASSED_ON) : undefined,
    caveatsIn: dashedNames,
    claims: claimFiles,
    withoutComments: withoutYamlComments,
  };
}

export default composeSyntax;
