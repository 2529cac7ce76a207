import { relative, sep } from "node:path";
import { repositoryOf } from "@propertyhelper/config";
import { forPrograms, type Problem } from "@propertyhelper/project";
import { type Call, choose, UsageError } from "../call/arguments.js";
import { githubReport } from "./github.js";
import { jsonReport } from "./json.js";
import { sarifReport } from "./sarif.js";

/** Text is for people, and is written problem by problem. */
const FORMATS = { text: undefined, json: jsonReport, github: githubReport, sarif: sarifReport };

/** The report for programs that a call asks for, if it asks for one. `subject` is the file or folder that was checked. */
export function reportFormatOf({
  options,
}: Call): ((problems: readonly Problem[], subject: string) => string) | undefined {
  const { json, format = json ? "json" : "text" } = options;
  if (json && format !== "json")
    throw new UsageError("The options --json and --format exclude each other. Leave one out.");
  const write = choose("format", format, FORMATS);
  if (!write) return undefined;
  return (problems, subject) => {
    // GitHub counts paths from the top of the repository, and its code scanning refuses a result without a place.
    const base =
      write === jsonReport ? "" : (repositoryOf(process.cwd()) ?? process.env.GITHUB_WORKSPACE ?? "");
    const placed = (problem: Problem): Problem => {
      const file = problem.file ?? (write === sarifReport ? subject : undefined);
      return file ? { ...problem, file: relative(base, file).replaceAll(sep, "/") || "." } : problem;
    };
    return write(problems.map(forPrograms).map(placed));
  };
}
