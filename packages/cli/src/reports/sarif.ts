import type { Problem } from "@propertyhelper/project";
import { version } from "../../package.json";
import { jsonForLog } from "./json.js";

const LEVELS = { error: "error", warning: "warning", hint: "note" };

/** What each of our codes stands for. A plugin may have codes of its own. */
const DESCRIPTIONS: Record<string, string> = {
  ABORTED: "A plugin has not answered in time.",
  BINARY: "A file is not text.",
  BUILD: "An Ant build cannot be run.",
  CAVEAT: "A tool reads a value otherwise than it was meant.",
  CIRCULAR: "Values are built from each other in a circle.",
  CONFIG: "A config, or a plugin that it names, has a problem.",
  DELEGATE: "A plugin has failed.",
  ENCODING: "A file is not in the encoding that it is read in.",
  FAILED: "An Ant build stops at a fail task.",
  IO: "A file or a folder cannot be read.",
  LIMIT: "An input is beyond a limit.",
  NEEDS: "A project needs values from outside.",
  PROFILE: "A Spring profile is not chosen as it was meant to be.",
  REQUIRED: "A required variable has no value.",
  STRUCTURE: "A value would change the structure of its template.",
  SYNTAX: "A file or a placeholder cannot be parsed.",
  UNCHECKED: "Some files are passed over.",
  UNDEFINED: "A name of an example file is not set.",
  UNSET: "A placeholder names a property that is not set.",
  UNTRUSTED: "A config has code that was not run.",
  UNUSED: "A name is set, and nothing uses it.",
  USAGE: "The call is wrong, or there is nothing to check.",
};

/** In a message of SARIF, `[text](target)` is a link and `{0}` a parameter. A text that has none stays as it is. */
function asText(message: string): string {
  const text = message.includes("](") ? message.replace(/[\\[\]]/g, "\\$&") : message;
  return /\{\d+\}|\{\{|\}\}/.test(text) ? text.replace(/[{}]/g, "$&$&") : text;
}

function locationOf({ file = "", line = 1, column, endLine, endColumn }: Problem): object {
  const uri = file.split("/").map(encodeURIComponent).join("/");
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return { physicalLocation: { artifactLocation: { uri }, region } };
}

/** A log in SARIF 2.1.0, for code scanning. */
export function sarifReport(problems: readonly Problem[]): string {
  const rules = Array.from(new Set(problems.map(({ code }) => code)), (id) => {
    const description = { text: DESCRIPTIONS[id] ?? "The message of each result says what is wrong." };
    return { id, shortDescription: description, fullDescription: description, help: description };
  });
  const results = problems.map((problem) => ({
    ruleId: problem.code,
    level: LEVELS[problem.level],
    message: { text: asText(problem.message) },
    locations: [locationOf(problem)],
  }));
  const run = {
    tool: { driver: { name: "propertyhelper", version, rules } },
    columnKind: "utf16CodeUnits",
    results,
  };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  return jsonForLog(log);
}
