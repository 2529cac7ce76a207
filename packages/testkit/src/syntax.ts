import { type DelegateList, PropertyError, PropertyHelper } from "@propertyhelper/core";
import { problemsInMembers } from "@propertyhelper/resolve";
import { type CheckOptions, checkRoles } from "./delegate.js";
import { checkFinds, isExpander } from "./expander.js";
import { Breaches, type Report } from "./report.js";
import { checkFiles, pathOf } from "./syntax-files.js";
import { type Members, Trial } from "./trial.js";

/** Samples of what the syntax is for. Each of the `texts` must hold a placeholder of one of its expanders. */
export interface SyntaxExamples extends CheckOptions {
  /** Correct files that give values, by their names. They lie in one folder, of which `claims` must claim something. */
  files?: Readonly<Record<string, string>>;
  /** Correct files of that folder that are filled with the values. */
  templates?: Readonly<Record<string, string>>;
}

/**
 * Checks a syntax and its delegates against the contract, and throws a `PropertyError` that lists every breach.
 * It calls them, so give it a spare syntax. If a member or an evaluator is async, await it.
 */
export function checkSyntax<Subject extends { name: string; delegates: DelegateList }>(
  syntax: Subject,
  examples: SyntaxExamples = {},
): void | Promise<void> {
  if (typeof syntax?.name !== "string" || !syntax.delegates) {
    const reason =
      "A syntax must be { name, delegates }; if a function gives that, call it and await it first.";
    throw new PropertyError("DELEGATE", reason);
  }
  const { texts = [], names = [], files = {}, templates = {} } = examples;
  const breaches = new Breaches();
  const report = breaches.of(syntax.name);
  const helper = new PropertyHelper({ delegates: syntax.delegates });
  const { delegates } = helper;
  const expanders = checkRoles(delegates, examples, breaches);
  if (expanders.length === delegates.filter(isExpander).length) checkFinds(expanders, texts, report);
  for (const [member, problem] of problemsInMembers(syntax)) report(`${member} ${problem}`);

  const trial = new Trial(syntax as Members, breaches);
  const entries = checkFiles(trial, helper, files, templates);
  const reader = new PropertyHelper({ delegates: expanders });
  for (const { name, value, syntax: how } of entries) {
    if (typeof value !== "string" || how?.isLiteral) continue;
    const scope = { owner: name, lookup: () => undefined };
    checkFills(
      `the value of "${name}"`,
      () => reader.expand(value, { ...KEEP, scope, expander: how?.expander }),
      report,
    );
  }
  // What `withoutComments` blanks need not be sound.
  for (const [name, text] of "withoutComments" in syntax ? [] : Object.entries(templates))
    checkFills(`"${name}"`, () => reader.expand(text, KEEP), report);
  for (const [name, text] of Object.entries({ ...files, ...templates })) checkText(trial, text, name);
  for (const text of ["", ...texts]) checkText(trial, text);
  for (const name of [...names, "testkit.some-Key"]) checkName(trial, name);
  return breaches.conclude();
}

const KEEP = { onUnset: "keep" } as const;

/** The examples are correct, so with no name set, only a placeholder that requires one may fail. */
function checkFills(what: string, fill: () => string, report: Report): void {
  try {
    fill();
  } catch (error) {
    const { code, message } = error as PropertyError;
    if (code !== "REQUIRED" && code !== "UNSET") report(`cannot fill ${what}: ${message}`);
  }
}

/** Checks the methods that look at a template. Messages are placed by what they give. */
function checkText(trial: Trial, text: string, fileName?: string): void {
  const input = `on ${JSON.stringify(fileName ?? text)}`;
  trial.call("withoutComments", {
    input,
    args: [text, pathOf(fileName ?? "template")],
    judge: (result: string) =>
      result.length !== text.length && "must keep the length: put blanks for a comment",
  });
  trial.call("caveatsIn", {
    input,
    args: [text, () => true],
    judge(result: { reference: string; offset: number }[]) {
      const stray = result.find(({ reference, offset }) => !text.startsWith(reference, offset));
      return (
        stray && `gives the offset ${stray.offset}, where ${JSON.stringify(stray.reference)} does not stand`
      );
    },
  });
}

function checkName(trial: Trial, name: string): void {
  const input = `on "${name}"`;
  trial.call("variablesFor", { input, args: [name, {}] });
  const plain = trial.call("plainName", {
    input,
    args: [name],
  });
  if (plain === undefined) return;
  trial.call("plainName", {
    input: `on its own result "${plain}"`,
    args: [plain],
    judge: (result) => result !== plain && "must give that again",
  });
}
