import type { Syntax } from "@propertyhelper/resolve";
import { composeSyntax } from "@propertyhelper/syntax-compose";
import type { DelegateId } from "./catalog.js";

/** A syntax in the selector, as the delegates and options that it stands for. */
interface Choice {
  label: string;
  enabled: DelegateId[];
  dialect?: string;
  onUnset?: "empty";
  /** Whether a config and `--syntax` know it by its key here. */
  isBuiltIn?: boolean;
  /** The factory of a syntax that reads `.env` files in a way of its own, and its name. */
  reader?: { factory: string; create(): Syntax };
  /** What the command does under this syntax, and this page does not. */
  note?: string;
}

/** The syntaxes on offer. With none of them chosen, the list of delegates alone counts. */
export const SYNTAXES: Record<string, Choice> = {
  compose: {
    label: "Docker Compose",
    enabled: ["expander-shell"],
    dialect: "compose",
    isBuiltIn: true,
    reader: { factory: "composeSyntax", create: composeSyntax },
  },
  dotenv: {
    label: ".env (dotenv)",
    enabled: ["expander-default", "expander-shell"],
    dialect: "dotenv",
    onUnset: "empty",
    isBuiltIn: true,
  },
  envsubst: { label: "envsubst", enabled: ["expander-shell"], dialect: "envsubst", isBuiltIn: true },
  spring: {
    label: "Spring",
    enabled: ["preset-spring"],
    isBuiltIn: true,
    note: "This page has Spring's placeholders. Relaxed names, profiles and YAML 1.1 numbers need the command.",
  },
  ant: {
    label: "Ant",
    enabled: ["expander-default"],
    isBuiltIn: true,
    note: "System properties, such as user.home, need the command.",
  },
  braces: { label: "{{ name }}", enabled: ["expander-delimited", "evaluator-stringops"] },
};
