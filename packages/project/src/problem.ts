import { PropertyError } from "@propertyhelper/core";
import type { Secrets } from "@propertyhelper/secrets";

/** A stretch of a file as it is written. All four count from 1, and the end is the first character after it. */
export interface Stretch {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** A piece of a line, in which the stretch between `from` and `to` is marked. @internal */
export interface Quotation {
  text: string;
  from: number;
  to: number;
}

/** Something wrong with a project, or worth knowing of it. Its secrets are masked. */
export interface Problem extends Partial<Stretch> {
  /** Only an error fails a check. */
  level: "error" | "warning" | "hint";
  /** Its kind, such as `UNSET`, `SYNTAX` or `CIRCULAR`. */
  code: string;
  message: string;
  file?: string;
  /** For the hints `NEEDS` and `UNUSED`, the names that the message lists. */
  names?: string[];
  /** @internal Where the value comes from, if not from a file. */
  label?: string;
  /** @internal The name that it is about. */
  property?: string;
  /** @internal What a terminal shows of its line, with the place marked. */
  quotation?: Quotation;
}

/** An error or a warning of a reader, as a problem. */
export function problemOf(level: Problem["level"], whole: PropertyError, secrets: Secrets): Problem {
  const hasReason = whole.code === "ABORTED" && typeof whole.cause === "string";
  const reason = hasReason ? `${whole.reason.replace(/\.$/, "")}, as ${whole.cause}.` : whole.reason;
  const error = secrets.maskError(new PropertyError(whole.code, reason, { ...whole }));
  const { code, file, line, column } = error;
  const { message } = error.with({ file: undefined, line: undefined, column: undefined });
  return { level, code, message, ...(file && { file, line, column }) };
}

/** A problem with only its public members, and of those only the ones that it has. */
export function forPrograms({ label, property, quotation, ...problem }: Problem): Problem {
  const members = Object.entries(problem).filter(([, value]) => value !== undefined);
  const message = label ? `${label}: ${problem.message}` : problem.message;
  return { ...(Object.fromEntries(members) as unknown as Problem), message };
}

/** All that `--strict` does: a warning is an error. */
export const strictly = (problem: Problem): Problem =>
  problem.level === "warning" ? { ...problem, level: "error" } : problem;

/**
 * Whatever was thrown, as a problem. Code that is not run for want of trust is no fault of the project, and a file
 * that a build lacks may come from a submodule, an SDK or another build.
 */
export function failureOf(thrown: unknown, secrets: Secrets): Problem {
  const reason = `The check failed (${String(thrown).replace(/\s*\n[\s\S]*/, "")}); a plugin may be at fault.`;
  const error = thrown instanceof PropertyError ? thrown : new PropertyError("DELEGATE", reason);
  const isUntrusted = [error, error.cause].some(
    (it) => it instanceof PropertyError && it.code === "UNTRUSTED",
  );
  const problem = problemOf("error", error, secrets);
  if (isUntrusted) return { ...problem, level: "warning", code: "UNTRUSTED" };
  const lacksFile = error.code === "BUILD" && Object(error.cause).code === "ENOENT";
  return lacksFile
    ? { ...problem, level: "warning", message: `${problem.message} Until then, the build is not checked.` }
    : problem;
}

/** Problems in the order of their files and lines, each once. */
export function inOrder(problems: readonly Problem[]): Problem[] {
  const keyOf = (it: Problem): string => [it.file, it.label, it.line, it.column, it.message].join("\0");
  const distinct = new Map(problems.map((it) => [keyOf(it), it]));
  const byFile = ({ file: a = "" }: Problem, { file: b = "" }: Problem): number =>
    Number(a > b) - Number(a < b);
  return [...distinct.values()].sort(
    (a, b) => byFile(a, b) || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
  );
}

/** Whether an error is the fault of the call, and not of a file or a delegate. */
export const isWrongCall = (error: unknown): boolean =>
  error instanceof PropertyError && error.code === "USAGE" && !error.file && !error.delegate;
