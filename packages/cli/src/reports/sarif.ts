import type { Problem } from "@propertyhelper/project";
import { version } from "../../package.json";

const LEVELS = { error: "error", warning: "warning", hint: "note" };

/** In a message of SARIF, `[text](target)` is a link and `{0}` a parameter. A text that has none stays as it is. */
function asText(message: string): string {
  const text = message.includes("](") ? message.replace(/[\\[\]]/g, "\\$&") : message;
  return /\{\d+\}|\{\{|\}\}/.test(text) ? text.replace(/[{}]/g, "$&$&") : text;
}

function locationOf({ file = "", line, column, endLine, endColumn }: Problem): object {
  const uri = file.split("/").map(encodeURIComponent).join("/");
  const region = line ? { startLine: line, startColumn: column, endLine, endColumn } : undefined;
  return { physicalLocation: { artifactLocation: { uri }, region } };
}

/** A log in SARIF 2.1.0, for code scanning. */
export function sarifReport(problems: readonly Problem[]): string {
  const rules = Array.from(new Set(problems.map(({ code }) => code)), (id) => ({ id }));
  const results = problems.map((problem) => ({
    ruleId: problem.code,
    level: LEVELS[problem.level],
    message: { text: asText(problem.message) },
    locations: problem.file ? [locationOf(problem)] : undefined,
  }));
  const run = {
    tool: { driver: { name: "propertyhelper", version, rules } },
    columnKind: "utf16CodeUnits",
    results,
  };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  return `${JSON.stringify(log, null, 2)}\n`;
}
