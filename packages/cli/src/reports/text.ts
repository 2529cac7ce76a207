import { type Problem, type Quotation, showPath } from "@propertyhelper/project";
import { report } from "../terminal.js";

/** How much of a line is shown on each side of a place. */
const SPAN = 80;

/** How many lines of a repeated problem are listed. */
const MOST_LINES = 20;

/** Writes a problem to standard error, for people: its place, its message and its line. */
export function reportProblem(problem: Problem): void {
  const { level, code, message, file, line, column, label, quotation } = problem;
  report(code === "NOTE" ? "note" : level, message + (quotation && line ? withMarker(quotation, line) : ""), {
    file: label ?? (file && showPath(file)),
    line,
    column,
  });
}

/** A line with its number, and a marker under its place. */
function withMarker({ text, from, to }: Quotation, line: number): string {
  const before = text.slice(Math.max(0, from - SPAN), from).replace(/.*[\r\n]/s, "");
  const after = text.slice(from, from + SPAN).replace(/[\r\n].*/s, "");
  const marker = before.replace(/[^\t]/gu, " ") + "^".repeat(Math.max(1, Math.min(to - from, after.length)));
  return `\n  ${line} | ${before}${after}\n  ${" ".repeat(String(line).length)} | ${marker}`;
}

/** For people, a problem that a file has in several places is one, which lists the other lines. */
export function withRepeatsJoined(problems: readonly Problem[]): Problem[] {
  const groups = new Map<string, Problem[]>();
  for (const problem of problems) {
    const key = [problem.file, problem.label, problem.level, problem.message].join("\0");
    if (!groups.get(key)?.push(problem)) groups.set(key, [problem]);
  }
  return Array.from(groups.values(), (group) => {
    const first = group[0] as Problem;
    const lines = [...new Set(group.map(({ line }) => line))];
    const listed = lines.slice(0, MOST_LINES).join(", ") + (lines.length > MOST_LINES ? ", …" : "");
    const where = `${group.length} times, on line${lines.length > 1 ? "s" : ""} ${listed}`;
    return group.length > 1 ? { ...first, message: `${first.message} (${where})` } : first;
  });
}
