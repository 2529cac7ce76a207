import type { PropertyError } from "@propertyhelper/core";
import { suggest } from "@propertyhelper/explain";
import { SourceText } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import { MASK, type Secrets, type Written } from "@propertyhelper/secrets";
import type { EditorField, State } from "./state.js";

/** An error or a warning, as the library gave it. */
export interface Finding {
  field: EditorField;
  severity: "error" | "warning";
  error: PropertyError;
  /** The setting in whose value it is. */
  setting?: Setting;
}

/** A finding in words, and the stretch of its field that it is about. */
export interface Problem extends Pick<Finding, "field" | "severity"> {
  message: string;
  from: number;
  to: number;
}

const MOST_PROBLEMS = 100;

export function problemsOf(findings: Finding[], state: State, names: string[], secrets: Secrets): Problem[] {
  const data = new SourceText(state.properties);
  return findings.slice(0, MOST_PROBLEMS).map(({ field, severity, error, setting }) => {
    const { line, column = 1, offset } = error;
    const start = field === "template" ? offset : line && data.lineStart(line) + column - 1;
    const stretch = stretchOf(error, state[field], start);
    const written = setting
      ? { text: String(setting.value), owner: setting.name }
      : lineAt(state[field], stretch.from);
    return { field, severity, message: messageOf(secrets.maskError(error, written), names), ...stretch };
  });
}

const lineAt = (text: string, index: number): Written => ({
  text: text.slice(text.lastIndexOf("\n", index) + 1, `${text}\n`.indexOf("\n", index)),
});

function messageOf({ code, reason, reference, property = "" }: PropertyError, names: string[]): string {
  if (code !== "UNSET") return reference ? `${reference}: ${reason}` : reason;
  if (reference === MASK) return "A name in a secret is unset.";
  const nearest = suggest(property, names);
  return `${reference} is unset.${nearest ? ` Did you mean ${nearest}?` : ""}`;
}

/** An error without a placeholder of its own marks the rest of its line. */
function stretchOf({ reference }: PropertyError, text: string, start?: number): Pick<Problem, "from" | "to"> {
  if (start === undefined) return { from: 0, to: 0 };
  const found = reference ? text.indexOf(reference, start) : -1;
  if (reference && found >= 0) return { from: found, to: found + reference.length };
  const from = Math.min(start, text.length);
  return { from, to: `${text}\n`.indexOf("\n", from) };
}
