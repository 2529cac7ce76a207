import { statSync } from "node:fs";
import { PropertyError } from "@propertyhelper/core";
import { problemOf, type QuotedProblem } from "@propertyhelper/project";
import { type Call, type Command, isWrongCall } from "../call/arguments.js";
import { checkFiles } from "../check/files.js";
import { checkFolders, type Extent } from "../check/folders.js";
import { reportFormatOf } from "../reports/formats.js";
import { withRepeatsJoined } from "../reports/text.js";
import { print, say } from "../terminal.js";

export const check: Command = {
  usage: "check [FOLDER|FILE...]",
  summary: "report every slip, unset placeholder, cycle and syntax error",
  reads:
    "In a FOLDER, it finds each Compose project, .env file, Spring folder, Ant build and config by itself.\n" +
    "With nothing else to check, it reads a template from standard input.",
  example: "check .",
  options: ["escape", "json", "format"],
  async run(given) {
    const format = reportFormatOf(given);
    const folders = given.operands.filter(isFolder);
    const files = given.operands.filter((it) => !folders.includes(it));
    const problems: QuotedProblem[] = [];
    const call: Call = {
      ...given,
      onProblem(problem) {
        problems.push(problem);
        if (!format && !folders.length) given.onProblem(problem);
      },
    };
    let extent: Extent | undefined;
    try {
      if (folders.length) extent = await checkFolders(folders, call);
      if (files.length || !folders.length) await checkFiles(files, call);
    } catch (error) {
      if (!(error instanceof PropertyError) || isWrongCall(error)) throw error;
      call.onProblem(problemOf("error", error, call.secrets));
    }
    if (format) print(format(problems));
    else if (folders.length) for (const problem of withRepeatsJoined(problems)) given.onProblem(problem);
    if (extent) say(totals(extent, problems));
    const isAbrupt = problems.some(({ code }) => code === "ABORTED");
    return { status: problems.some(({ level }) => level === "error") ? 1 : 0, isAbrupt };
  },
};

function isFolder(path: string): boolean {
  try {
    return path !== "-" && statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function totals({ projects, files }: Extent, problems: readonly QuotedProblem[]): string {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const levels = ["error", "warning", "hint"].map((it) =>
    counted(problems.filter(({ level }) => level === it).length, it),
  );
  return `Checked ${counted(projects, "project")} in ${counted(files, "file")}: ${levels.join(", ")}.`;
}
