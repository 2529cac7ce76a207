import { PropertyError } from "@propertyhelper/core";
import { suggest } from "@propertyhelper/explain";
import { messageOf } from "@propertyhelper/loader";
import type { Claim, Setting, SourceContext, Syntax } from "@propertyhelper/resolve";
import { FORMATS } from "./validate.js";

/** What a value must be, in words and as a test. */
type Rule = [expected: string, fits: (value: unknown) => boolean];
type Warn = SourceContext["onWarning"];

const isEntry = (entry: Partial<Setting> | null): boolean =>
  typeof entry?.name === "string" && (entry.value !== undefined || entry.shape !== undefined);

const BOOLEAN: Rule = ["true or false", (it) => typeof it === "boolean"];
const FUNCTION: Rule = ["a function", (it) => typeof it === "function"];
const TEXT: Rule = ["a string", (it) => typeof it === "string"];
const NAMES: Rule = ["a list of strings", (it) => Array.isArray(it) && it.every(TEXT[1])];
const ENTRIES: Rule = ["a list of { name, value }", (it) => Array.isArray(it) && it.every(isEntry)];
const PARSED: Rule = [`${ENTRIES[0]}, or undefined`, (it) => it === undefined || ENTRIES[1](it)];
const CAVEATS: Rule = [
  "a list of { reason, reference, offset }",
  (it) => Array.isArray(it) && it.every((one) => NAMES[1]([one?.reason, one?.reference]) && one.offset >= 0),
];
const CLAIMS: Rule = [
  "a list such as [{ files: [name] }] or [{ templates: [name] }]",
  (it) => Array.isArray(it) && it.every(isClaim),
];

function isClaim(claim: Claim | null): boolean {
  if (typeof claim !== "object" || !claim) return false;
  const {
    files = [],
    templates = [],
    examples = [],
    profiles = [],
    folder = "",
    buildFile = "",
    unchecked = "",
    provides = [],
    format = "yaml",
    ...others
  } = claim;
  return (
    [files, templates, examples, profiles, provides, [folder, buildFile, unchecked]].every(NAMES[1]) &&
    FORMATS.includes(format) &&
    !Object.keys(others).length
  );
}

const MEMBERS: Record<Exclude<keyof Syntax, "name" | "delegates">, Rule> = {
  environment: BOOLEAN,
  takesOnly: BOOLEAN,
  defaultFormat: [`one of ${FORMATS.join(", ")}`, (it) => FORMATS.includes(it as string)],
  variablesFor: FUNCTION,
  filesIn: FUNCTION,
  defaultFiles: FUNCTION,
  parse: FUNCTION,
  readSettings: FUNCTION,
  withoutComments: FUNCTION,
  caveatsIn: FUNCTION,
  claims: FUNCTION,
  plainName: FUNCTION,
};

/** The same syntax, in which a mistake of its author is an error that names it and the member. */
export function checkedSyntax(syntax: Syntax): Syntax {
  const mistake = (member: string, problem: string, cause?: unknown): PropertyError =>
    new PropertyError("CONFIG", `The member ${member} of the syntax "${syntax.name}" ${problem}`, { cause });

  function failure(member: string, cause: unknown): PropertyError {
    if (cause instanceof PropertyError) return cause;
    // JSON.parse quotes its text, which may hold a secret.
    if (cause instanceof SyntaxError)
      return mistake(member, `failed: ${messageOf(cause).replace(/".*"/, '"…"')}`);
    return mistake(member, `failed: ${messageOf(cause)}`, cause);
  }

  function call<T>(member: string, [expected, fits]: Rule, run: () => T): T {
    let result: T;
    try {
      result = run();
    } catch (cause) {
      throw failure(member, cause);
    }
    if (fits(result)) return result;
    if (!(result instanceof Promise)) throw mistake(member, `must give ${expected}.`);
    result.catch(() => {});
    throw mistake(member, "gave a promise; only readSettings, withoutComments and claims may be async.");
  }

  async function callAsync<T>(member: string, rule: Rule, run: () => T | Promise<T>): Promise<T> {
    try {
      const result = await run();
      return call(member, rule, () => result);
    } catch (cause) {
      throw failure(member, cause);
    }
  }

  function warner(member: string, onWarning: Warn): Warn {
    return (warning) => {
      if (warning instanceof PropertyError) return onWarning(warning);
      throw mistake(member, 'must give onWarning a PropertyError, as in new PropertyError("SYNTAX", text).');
    };
  }

  for (const [member, [expected, fits]] of Object.entries(MEMBERS)) {
    const value = syntax[member as keyof Syntax];
    if (value !== undefined && !fits(value)) throw mistake(member, `must be ${expected}.`);
  }
  const absent = Object.keys(MEMBERS).filter((member) => !(member in syntax));
  for (const member of Object.keys(syntax)) {
    const nearest = suggest(member, absent);
    if (nearest) throw mistake(member, `is unknown; did you mean ${nearest}?`);
  }

  const { name, delegates, environment, takesOnly, defaultFormat } = syntax;
  const { variablesFor, filesIn, defaultFiles, parse, readSettings } = syntax;
  const { withoutComments, caveatsIn, claims, plainName } = syntax;
  return {
    name,
    delegates,
    environment,
    takesOnly,
    defaultFormat,
    variablesFor:
      variablesFor && ((...args) => call("variablesFor", NAMES, () => variablesFor.apply(syntax, args))),
    filesIn: filesIn && ((...args) => call("filesIn", NAMES, () => filesIn.apply(syntax, args))),
    defaultFiles:
      defaultFiles &&
      ((cwd, variables, warn) =>
        call("defaultFiles", NAMES, () =>
          defaultFiles.call(syntax, cwd, variables, warner("defaultFiles", warn)),
        )),
    parse:
      parse && ((file, warn) => call("parse", PARSED, () => parse.call(syntax, file, warner("parse", warn)))),
    readSettings:
      readSettings &&
      ((sources, context) => {
        const onWarning = warner("readSettings", context.onWarning);
        return callAsync("readSettings", ENTRIES, () =>
          readSettings.call(syntax, sources, { ...context, onWarning }),
        );
      }),
    withoutComments:
      withoutComments &&
      ((...args) => callAsync("withoutComments", TEXT, () => withoutComments.apply(syntax, args))),
    caveatsIn: caveatsIn && ((...args) => call("caveatsIn", CAVEATS, () => caveatsIn.apply(syntax, args))),
    claims: claims && ((...args) => callAsync("claims", CLAIMS, () => claims.apply(syntax, args))),
    plainName: plainName && ((name) => call("plainName", TEXT, () => plainName.call(syntax, name))),
  };
}
