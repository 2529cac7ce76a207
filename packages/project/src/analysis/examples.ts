import { basename, dirname } from "node:path";
import type { Setting } from "@propertyhelper/resolve";
import type { Problem } from "../problem.js";
import type { Reader } from "../reader.js";
import type { Run } from "./run.js";

/** A line that gives a name. What follows is a hint for people, and often in no syntax at all. */
const DECLARATION = /^[ \t]*(#[ \t]*)?(?:export[ \t]+)?([A-Za-z_][\w.-]*)[ \t]*=(.*)/;

/** A name of an example file, with the text that it shows as a value. One in a comment is optional. */
export interface Declaration extends Setting {
  file: string;
  line: number;
  isOptional: boolean;
}

/** The names that a file such as `.env.example` declares. */
export async function declarationsIn(file: string, reader: Reader): Promise<Declaration[]> {
  const declarations: Declaration[] = [];
  const lines = (await reader.read(file)).split(/\r\n?|\n/);
  for (let index = 0; index < lines.length; index++) {
    const [, comment, name, value = ""] = DECLARATION.exec(lines[index] ?? "") ?? [];
    if (!name) continue;
    const shown = comment || /^\s*['`]/.test(value) ? "" : value.replace(/\s#.*/, "").replaceAll("\\$", "");
    declarations.push({ name, value: shown, file, line: index + 1, isOptional: comment !== undefined });
    // The lines of a quoted value, such as a key's, declare nothing.
    const quote = comment ? undefined : /^\s*(["'])(?!.*\1)/.exec(value)?.[1];
    if (quote)
      index = Math.max(
        index,
        lines.findIndex((it, at) => at > index && it.includes(quote)),
      );
  }
  return declarations;
}

/** A warning for each declared name that nothing sets, where the file that the example is for lies beside it. */
export function undeclaredValues(
  declarations: readonly Declaration[],
  runs: readonly Run[],
  reader: Reader,
): Problem[] {
  const set = new Set(runs.flatMap(({ workspace }) => workspace.settings.map(({ name }) => name)));
  const files = runs.flatMap(({ workspace }) => workspace.claim.files ?? []);
  return declarations.flatMap(({ name, file, line, isOptional }): Problem | [] => {
    const target = files.find(
      (it) => dirname(it) === dirname(file) && basename(it) === targetOf(basename(file)),
    );
    if (!target || isOptional || set.has(name) || reader.variables[name] !== undefined) return [];
    set.add(name);
    const message = `${basename(target)} does not set ${name}; add it there, or put a "#" before it here.`;
    return {
      level: "warning",
      code: "UNDEFINED",
      message,
      file,
      line,
      column: 1,
      endLine: line,
      endColumn: name.length + 1,
    };
  });
}

/** `.env.example`, `env.example` and `example.env` are for `.env`, and `.env.local.example` is for `.env.local`. */
const targetOf = (example: string): string =>
  example.endsWith(".env") ? ".env" : example.replace(/^\.?/, ".").replace(/[._-][a-z]+$/i, "");
