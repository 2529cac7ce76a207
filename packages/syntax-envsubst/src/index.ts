import { shellExpander } from "@propertyhelper/expander-shell";
import type { Syntax, SyntaxOptions } from "@propertyhelper/resolve";

/** A placeholder with one of the shell's operators for an unset name. */
const WITH_OPERATOR = /\$\{([A-Za-z_]\w{0,128}):?[-=+?][^$}\n]{0,256}\}?/g;

/** It rules a large template out in two thirds of the time. */
const MAY_HAVE_OPERATOR = /\$\{\w+[-:=+?]/;

/** The placeholders of GNU envsubst, filled from the environment. */
export function envsubstSyntax({ only }: SyntaxOptions = {}): Syntax {
  const isToFill = (name: string): boolean =>
    only?.some((it) => (it.endsWith("*") ? name.startsWith(it.slice(0, -1)) : name === it)) ?? true;
  return {
    name: "envsubst",
    delegates: shellExpander({ dialect: "envsubst", only }),
    environment: true,
    takesOnly: true,
    caveatsIn: (text) =>
      (MAY_HAVE_OPERATOR.test(text) ? [...text.matchAll(WITH_OPERATOR)] : [])
        .filter(([, name = ""]) => isToFill(name))
        .map(({ 0: reference, 1: name, index: offset }) => ({
          reason: `envsubst has no operators, so ${name} is not filled here; use --syntax compose, or if a shell is to fill it, list only the other names in --only.`,
          reference,
          offset,
        })),
  };
}

export default envsubstSyntax;
