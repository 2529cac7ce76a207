import type { Problem } from "@propertyhelper/project";
import { withoutCommands } from "../terminal.js";

const COMMANDS = { error: "error", warning: "warning", hint: "notice" };

const encoded = (text: string, signs: RegExp): string => text.replace(signs, encodeURIComponent);

/** A line end would start a command of its own, and the runner decodes no other control character. */
const asMessage = (text: string): string =>
  withoutCommands(encoded(text, /[%\r\n]/g)).replace(/[^\t -~\xa0-\u2027\u202a-\uffff]/g, "?");
const asProperty = (text: string): string => encoded(asMessage(text), /[:,]/g);

/** One workflow command for each problem, which GitHub Actions shows as an annotation. */
export function githubReport(problems: readonly Problem[]): string {
  const lines = problems.map(({ level, code, message, file, line, column, endLine, endColumn }) => {
    // GitHub takes columns only within one line, and its last one is part of the stretch.
    const columns =
      column && endColumn && endLine === line
        ? { col: column, endColumn: Math.max(column, endColumn - 1) }
        : {};
    const properties = Object.entries({ file, line, ...columns, endLine, title: `propertyhelper ${code}` })
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${key}=${asProperty(String(value))}`);
    return `::${COMMANDS[level]} ${properties.join(",")}::${asMessage(message)}\n`;
  });
  return lines.join("");
}
