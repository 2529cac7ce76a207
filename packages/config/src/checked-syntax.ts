import { PropertyError } from "@propertyhelper/core";
import { messageOf } from "@propertyhelper/loader";
import {
  ASYNC_METHODS,
  problemInResult,
  problemsInMembers,
  SYNTAX_METHODS,
  type Syntax,
  type SyntaxMethod,
} from "@propertyhelper/resolve";

type Method = (...args: unknown[]) => unknown;

/** The same syntax, in which a mistake of its author is an error that names it and the member. */
export function checkedSyntax(syntax: Syntax): Syntax {
  const errorIn = (member: string, problem: string, cause?: unknown): PropertyError =>
    new PropertyError("CONFIG", `The member ${member} of the syntax "${syntax.name}" ${problem}`, { cause });

  function fail(member: string, cause: unknown): never {
    if (cause instanceof PropertyError) throw cause;
    // JSON.parse quotes its text, which may hold a secret.
    if (cause instanceof SyntaxError)
      throw errorIn(member, `failed: ${messageOf(cause).replace(/".*"/, '"…"')}`);
    throw errorIn(member, `failed: ${messageOf(cause)}`, cause);
  }

  function judged(member: SyntaxMethod, result: unknown): unknown {
    const problem = problemInResult(member, result);
    if (!problem) return result;
    if (!(result instanceof Promise)) throw errorIn(member, `${problem}.`);
    result.catch(() => {});
    throw errorIn(member, `gave a promise; only ${ASYNC_METHODS.join(", ")} may be async.`);
  }

  /** An argument of a method, with a check in each `onWarning` that it is or has. */
  function guarded(member: SyntaxMethod, argument: unknown): unknown {
    if (member === "readSettings" && "onWarning" in Object(argument))
      return { ...Object(argument), onWarning: guarded(member, Object(argument).onWarning) };
    if (typeof argument !== "function" || member === "caveatsIn") return argument;
    return (warning: unknown) => {
      if (warning instanceof PropertyError) return argument(warning);
      throw errorIn(member, 'must give onWarning a PropertyError, as in new PropertyError("SYNTAX", text).');
    };
  }

  function checked(member: SyntaxMethod, method: Method): Method {
    const call: Method = (...args) =>
      method.apply(
        syntax,
        args.map((it) => guarded(member, it)),
      );
    if (ASYNC_METHODS.includes(member))
      return (...args) =>
        (async () => judged(member, await call(...args)))().catch((cause) => fail(member, cause));
    return (...args) => {
      try {
        return judged(member, call(...args));
      } catch (cause) {
        return fail(member, cause);
      }
    };
  }

  for (const [member, problem] of problemsInMembers(syntax)) throw errorIn(member, `${problem}.`);
  const methods = SYNTAX_METHODS.flatMap((it) =>
    syntax[it] ? [[it, checked(it, syntax[it] as Method)]] : [],
  );
  const { name, delegates, environment, takesOnly, takesService, defaultFormat } = syntax;
  return {
    name,
    delegates,
    environment,
    takesOnly,
    takesService,
    defaultFormat,
    ...Object.fromEntries(methods),
  };
}
