import { relative, sep } from "node:path";
import { type Problem, type QuotedProblem, unquoted } from "@propertyhelper/project";
import { type Call, choose, UsageError } from "../call/arguments.js";
import { githubReport } from "./github.js";
import { jsonReport } from "./json.js";
import { sarifReport } from "./sarif.js";

/** Text is for people, and is written problem by problem. */
const FORMATS = { text: undefined, json: jsonReport, github: githubReport, sarif: sarifReport };

/** The report for programs that a call asks for, if it asks for one. */
export function reportFormatOf({
  options,
}: Call): ((problems: readonly QuotedProblem[]) => string) | undefined {
  const { json, format = json ? "json" : "text" } = options;
  if (json && format !== "json")
    throw new UsageError("The options --json and --format exclude each other. Leave one out.");
  const write = choose("format", format, FORMATS);
  return write && ((problems) => write(problems.map(unquoted).map(withRelativePath)));
}

function withRelativePath(problem: Problem): Problem {
  return problem.file
    ? { ...problem, file: relative("", problem.file).replaceAll(sep, "/") || "." }
    : problem;
}
