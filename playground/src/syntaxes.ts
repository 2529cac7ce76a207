import { shellExpander } from "@propertyhelper/expander-shell";
import { parseDotenv } from "@propertyhelper/property-files";
import type { Syntax, SyntaxOptions } from "@propertyhelper/resolve";
import { composeSyntax } from "@propertyhelper/syntax-compose";
import { envsubstSyntax } from "@propertyhelper/syntax-envsubst";
import { caveatOf } from "../../packages/dotenv/src/differences.js";
import type { DelegateId } from "./catalog.js";

/** A syntax in the selector. */
interface Choice {
  label: string;
  /** The delegates of the list that it consists of. */
  own: DelegateId[];
  dialect?: string;
  /** Whether a config and `--syntax` know it by its key here. */
  isBuiltIn?: boolean;
  /** The library's syntax, which then stands for `own`, and the name of its factory. */
  library?: { factory: string; create(options: SyntaxOptions): Syntax };
  /** What the command does under this syntax, and this page does not. */
  note?: string;
}

/** `dotenvSyntax` without the members that look for files, which keep it out of a browser. */
const dotenvWithoutFiles = ({ only }: SyntaxOptions): Syntax => ({
  name: "dotenv",
  delegates: shellExpander({ dialect: "dotenv", only }),
  parse: ({ text }, onWarning) => parseDotenv(text, onWarning, { caveatOf, places: true }),
});

/** The syntaxes on offer. With none of them chosen, the list of delegates alone counts. */
export const SYNTAXES: Record<string, Choice> = {
  compose: {
    label: "Docker Compose",
    own: ["expander-shell"],
    dialect: "compose",
    isBuiltIn: true,
    library: { factory: "composeSyntax", create: composeSyntax },
  },
  dotenv: {
    label: ".env (dotenv)",
    own: ["expander-shell"],
    dialect: "dotenv",
    isBuiltIn: true,
    library: { factory: "dotenvSyntax", create: dotenvWithoutFiles },
  },
  envsubst: {
    label: "envsubst",
    own: ["expander-shell"],
    dialect: "envsubst",
    isBuiltIn: true,
    library: { factory: "envsubstSyntax", create: envsubstSyntax },
  },
  spring: {
    label: "Spring",
    own: ["preset-spring"],
    isBuiltIn: true,
    note: "This page has Spring's placeholders. Relaxed names, profiles and YAML 1.1 numbers need the command.",
  },
  ant: {
    label: "Ant",
    own: ["expander-default"],
    isBuiltIn: true,
    note: "System properties, such as user.home, need the command.",
  },
  braces: { label: "{{ name }}", own: ["expander-delimited", "evaluator-stringops", "evaluator-filters"] },
};
