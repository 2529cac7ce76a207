import { shellExpander } from "@propertyhelper/expander-shell";
import type { Syntax, SyntaxOptions } from "@propertyhelper/resolve";

/** The placeholders of GNU envsubst, filled from the environment. */
export function envsubstSyntax({ only }: SyntaxOptions = {}): Syntax {
  return {
    name: "envsubst",
    delegates: shellExpander({ dialect: "envsubst", only }),
    environment: true,
    takesOnly: true,
  };
}

export default envsubstSyntax;
