import {
  type Delegate,
  PropertyError,
  type PropertyEvaluator,
  type PropertyHelper,
  UNSET,
} from "@propertyhelper/core";
import { attempt, dropPromise, type Report, reportCrash } from "./report.js";

/** Names that a plain object answers to without holding them. */
const INHERITED = ["__proto__", "constructor", "toString"];

/** The sample names that are one evaluator's to answer: all but those for which another has a longer prefix. */
export function namesFor(
  evaluator: PropertyEvaluator,
  delegates: readonly Delegate[],
  names: readonly string[],
): string[] {
  const fit = ({ prefix = "" }: PropertyEvaluator, name: string): number =>
    name.startsWith(prefix) ? prefix.length : -1;
  return names.filter(
    (name) => !delegates.some((it) => "evaluate" in it && fit(it, name) > fit(evaluator, name)),
  );
}

/** Checks the answers to the sample names and to awkward ones. It gives the checks that wait for a promise. */
export function checkEvaluator(
  evaluator: PropertyEvaluator,
  names: readonly string[],
  helper: PropertyHelper,
  report: Report,
): Promise<unknown>[] {
  const { prefix = "" } = evaluator;
  const waiting: Promise<unknown>[] = [];
  if (typeof prefix !== "string") {
    report("prefix must be a string");
    return waiting;
  }

  /** An evaluator that reads from an async one needs an async call. */
  function ask(name: string, call: string): unknown {
    try {
      const answer = evaluator.evaluate(name, helper);
      if (evaluator.sync && typeof Object(answer).then === "function")
        report(`${call} gave a promise, though it declares sync`);
      return answer;
    } catch (error) {
      if (!(error instanceof PropertyError) || error.code !== "ASYNC") throw error;
      return helper.settle(() => evaluator.evaluate(name, helper));
    }
  }

  function check(name: string, judge: (isAnswered: boolean, value: unknown) => string | false): void {
    const call = `evaluate(${JSON.stringify(name)})`;
    const conclude = (value: unknown): void => {
      const problem = judge(value != null && value !== UNSET, value);
      if (problem) report(`${call} ${problem}`);
    };
    const answer = attempt(call, report, () => ask(name, call));
    if (typeof Object(answer).then !== "function") conclude(answer);
    // A remote store may well reject a name that was made up here.
    else
      waiting.push(
        Promise.resolve(answer).then(
          conclude,
          (error) => names.includes(name) && reportCrash(error, call, report),
        ),
      );
  }

  for (const name of names) {
    if (!name.startsWith(prefix))
      report(`it is never asked for "${name}", which lacks the prefix "${prefix}"`);
    else if (!("set" in evaluator)) check(name, (isAnswered) => !isAnswered && "gave no value");
  }
  check(prefix, () => false);
  for (const name of INHERITED) {
    const inherited: unknown = Reflect.get({}, name);
    check(prefix + name, (_, value) => value === inherited && "gave what every object inherits: use a Map");
  }
  if (prefix) checkPrefix(evaluator, prefix, helper, report);
  return waiting;
}

/** An evaluator may trust its prefix and cut it off unseen. One that tests for another prefix gives itself away. */
function checkPrefix(
  evaluator: PropertyEvaluator,
  prefix: string,
  helper: PropertyHelper,
  report: Report,
): void {
  const answers = (name: string): boolean => {
    const value = attempt(
      "",
      () => {},
      () => evaluator.evaluate(name, helper),
    );
    return value != null && !dropPromise(value);
  };
  const stem = prefix.replace(/\W$/, "");
  const others = [stem, evaluator.name].flatMap((start) =>
    [":", ".", "/"].map((separator) => `${start + separator}key`),
  );
  const stray = others.find((name) => !name.startsWith(prefix) && answers(name));
  if (stray && !answers(`${prefix}key`) && !answers("?".repeat(stray.length - 3).concat("key"))) {
    report(`it answers "${stray}" but is only asked for names with the prefix "${prefix}"`);
  }
}
