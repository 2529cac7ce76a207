import { PropertyError } from "@propertyhelper/core";
import { dotenvSyntax } from "@propertyhelper/dotenv";
import { suggest } from "@propertyhelper/explain";
import {
  checkKeys,
  type Importer,
  isNotFound,
  type KeyTypes,
  type Module,
  messageOf,
  NO_FILE,
} from "@propertyhelper/loader";
import type { Syntax, SyntaxOptions } from "@propertyhelper/resolve";
import { antSyntax } from "@propertyhelper/syntax-ant";
import { composeSyntax } from "@propertyhelper/syntax-compose";
import { envsubstSyntax } from "@propertyhelper/syntax-envsubst";
import { checkedSyntax } from "./checked-syntax.js";
import type { SyntaxEntry } from "./config.js";

/** The syntaxes that need no install and have a short name, and are otherwise like any other. */
const BUNDLED: Record<string, (options: SyntaxOptions) => Syntax | Promise<Syntax>> = {
  ant: antSyntax,
  compose: composeSyntax,
  dotenv: dotenvSyntax,
  envsubst: envsubstSyntax,
  spring: async () => (await import("@propertyhelper/syntax-spring")).springSyntax(),
};

/** Stands in where a config's `delegates` are the whole set. */
export const NO_SYNTAX: Syntax = { name: "none", delegates: [] };

/** The syntax that a short name, a package or a path stands for. */
export async function loadSyntax(
  entry: SyntaxEntry,
  load: Importer,
  { only, service, secrets }: SyntaxOptions,
): Promise<Syntax> {
  const [name, own, ...extra] = Array.isArray(entry) ? entry : [entry];
  if (extra.length)
    throw new PropertyError("CONFIG", "A syntax is a name, or a pair of a name and its options.");
  const subject = typeof name === "string" ? `The syntax "${name}"` : "The syntax";
  const module: Module = typeof name === "string" ? await moduleOf(name, load) : { default: name };
  const exported = module.default;
  const types = (module.optionTypes ?? (typeof exported === "function" ? undefined : {})) as
    | KeyTypes
    | undefined;
  if (own !== undefined && (types || typeof own !== "object"))
    checkKeys(NO_FILE, [String(name)], own, types ?? {}, "option");
  const options: SyntaxOptions = {
    ...(secrets && { secrets }),
    ...own,
    ...(service !== undefined && { service }),
    only: only ?? own?.only,
  };
  let syntax: Partial<Syntax> | undefined;
  try {
    syntax = typeof exported === "function" ? await exported(options) : (exported as Syntax);
  } catch (cause) {
    if (cause instanceof PropertyError) throw cause;
    throw new PropertyError("CONFIG", `${subject} failed: ${messageOf(cause)}`, { cause });
  }
  if (typeof syntax?.name === "string" && syntax.delegates) return checkedSyntax(syntax as Syntax);
  const reason = `${subject} must be { name, delegates }, or a function that gives that, as a module's default export; add a delegate alone with --use or a config's delegates.`;
  throw new PropertyError("CONFIG", reason);
}

/** The syntax where nothing names one: the first of ours that takes the `service`, or else Ant's. */
export async function defaultSyntax(load: Importer, options: SyntaxOptions): Promise<Syntax> {
  for (const name of options.service === undefined ? [] : Object.keys(BUNDLED)) {
    const syntax = await loadSyntax(name, load, options);
    if (syntax.takesService) return syntax;
  }
  return loadSyntax("ant", load, {});
}

async function moduleOf(name: string, load: Importer): Promise<Module> {
  const short = name.replace(/^@propertyhelper\/(syntax-|(?=dotenv$))/, "");
  if (Object.hasOwn(BUNDLED, short))
    return { default: BUNDLED[short], optionTypes: { only: "array", service: "string" } };
  try {
    return await load(name);
  } catch (error) {
    // To tell the user to install a mistyped word would send them to a stranger's package.
    if (!isNotFound(error) || /[-./\\@]/.test(name)) throw error;
    const known = Object.keys(BUNDLED);
    const nearest = suggest(name, known);
    const advice = nearest
      ? `did you mean ${nearest}?`
      : `it must be one of ${known.join(", ")}, an installed package or a path.`;
    throw new PropertyError("USAGE", `The syntax "${name}" is unknown; ${advice}`);
  }
}
