import { statSync } from "node:fs";
import { PropertyError } from "@propertyhelper/core";
import {
  analyzeOpen,
  inOrder,
  isWrongCall,
  type Problem,
  problemOf,
  strictly,
} from "@propertyhelper/project";
import type { Call } from "../call/arguments.js";
import { escapeOf, loadOptionsOf, timeoutOf } from "../call/load-options.js";
import { reportFormatOf } from "../reports/formats.js";
import { withRepeatsJoined } from "../reports/text.js";
import { print, say } from "../terminal.js";
import { Progress } from "./progress.js";
import { foundProjects, namedProjects } from "./projects.js";

/** Checks the folders and the files of a call, reports the problems, and tells whether none is an error. */
export async function runCheck(given: Call): Promise<boolean> {
  const { options } = given;
  const format = reportFormatOf(given);
  const isBare = !given.operands.length && !options.propertyfile && !options.buildfile && !options.syntax;
  const operands = isBare && process.stdin.isTTY ? ["."] : given.operands;
  const folders = operands.filter(isFolder);
  const found: Problem[] = [];
  const call: Call = { ...given, onProblem: (problem) => void found.push(problem) };
  const totals = await analyzeAll(
    folders,
    operands.filter((it) => !folders.includes(it)),
    call,
  ).catch((error) => {
    if (!(error instanceof PropertyError) || isWrongCall(error)) throw error;
    call.onProblem(problemOf("error", error, call.secrets));
  });

  const problems = inOrder(options.strict ? found.map(strictly) : found).map(withTrustAdvice);
  if (format) print(format(problems, operands[0] ?? options.buildfile ?? "."));
  else
    for (const problem of folders.length ? withRepeatsJoined(problems) : problems) given.onProblem(problem);
  if (totals && folders.length) say(`Checked ${totals}: ${levelsOf(problems)}.`);
  return !problems.some(({ level }) => level === "error");
}

/** Analyzes each project, and says how much that was. */
async function analyzeAll(folders: readonly string[], files: readonly string[], call: Call): Promise<string> {
  const { options, onProblem } = call;
  const how = {
    loading: loadOptionsOf(call),
    escape: escapeOf(call),
    timeout: timeoutOf(call),
    strict: options.strict,
    reveal: options.reveal,
    targets: options.target,
    entityRoot: options["entity-root"],
  };
  const progress = new Progress();
  const read = new Set<string>();
  try {
    const projects = [
      ...(folders.length ? await foundProjects(folders, call, progress) : []),
      ...(files.length || !folders.length ? await namedProjects(files, call) : []),
    ];
    for (const [index, project] of projects.entries()) {
      progress.show(`Checking project ${index + 1} of ${projects.length}...`);
      const analysis = await analyzeOpen(project, how);
      for (const file of analysis.files) read.add(file);
      for (const problem of analysis.problems) onProblem(problem);
    }
    return `${counted(projects.length, "project")} in ${counted(read.size, "file")}`;
  } finally {
    progress.clear();
  }
}

const withTrustAdvice = (problem: Problem): Problem =>
  problem.code === "UNTRUSTED"
    ? { ...problem, message: `${problem.message} To run it, add --trust.` }
    : problem;

function isFolder(path: string): boolean {
  try {
    return path !== "-" && statSync(path).isDirectory();
  } catch {
    return false;
  }
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

const levelsOf = (problems: readonly Problem[]): string =>
  ["error", "warning", "hint"]
    .map((it) => counted(problems.filter(({ level }) => level === it).length, it))
    .join(", ");
