import type { DelegateEntry, LoadOptions, SyntaxEntry } from "@propertyhelper/config";
import type { Setting } from "@propertyhelper/resolve";
import { type Call, choose, UsageError } from "./arguments.js";
import { moduleName } from "./delegate-names.js";

const FORMATS = { properties: "properties", xml: "xml", env: "env", json: "json", yaml: "yaml" } as const;

/** What a command line says about the config, the delegates and the files. */
export async function loadOptionsOf({ options }: Call): Promise<LoadOptions> {
  if (options.target && options.buildfile === undefined)
    throw new UsageError("--target needs a build file: add -f FILE.");
  if (options.syntax === "") throw new UsageError("--syntax needs a name, a package or a path.");
  const format = options["input-format"];
  if (format !== undefined && !options.propertyfile)
    throw new UsageError("--input-format needs a property file: add -p FILE.");
  return {
    path: options["no-config"] ? false : options.config,
    syntax: options.syntax && syntaxEntry(options.syntax),
    // envsubst's own spelling, '$A ${B}', is understood too.
    only: options.only?.flatMap((list) => list.split(/[\s,${}]+/).filter(Boolean)),
    use: await Promise.all((options.use ?? []).map(delegateEntry)),
    settings: (options.define ?? []).map(definition),
    // A build file is a source too, so no default files are read beside it.
    files: options.propertyfile ?? (options.buildfile === undefined ? undefined : []),
    format: format === undefined ? undefined : choose("input format", format, FORMATS),
    profiles: options.profile?.flatMap((list) => list.split(",").flatMap((name) => name.trim() || [])),
    encoding: options.encoding,
  };
}

/** The seconds that `--timeout` gives. */
export function timeoutOf({ options: { timeout } }: Call): number | undefined {
  if (timeout === undefined || Number(timeout) > 0)
    return timeout === undefined ? undefined : Number(timeout);
  throw new UsageError(`--timeout takes seconds above 0, not "${timeout}".`);
}

function definition(text: string): Setting {
  const at = text.indexOf("=");
  if (at < 0) {
    // What follows another separator may be the value, and a secret.
    const [name] = text.split(/[:\s]/);
    throw new UsageError(`-D${name} needs a value: -D${name}=VALUE gives it one.`);
  }
  return { name: text.slice(0, at), value: text.slice(at + 1), user: true, label: "-D" };
}

async function delegateEntry(text: string): Promise<DelegateEntry> {
  const [name, options] = withOptions("--use", text);
  return options ? [await moduleName(name), options] : moduleName(name);
}

function syntaxEntry(text: string): SyntaxEntry {
  const [name, options] = withOptions("--syntax", text);
  return options ? [name, options] : name;
}

/** Splits `NAME=JSON`. */
function withOptions(flag: string, text: string): [name: string, options?: object] {
  const at = text.search(/=\s*\{/);
  if (at < 0) return [text];
  const name = text.slice(0, at);
  try {
    return [name, JSON.parse(text.slice(at + 1))];
  } catch {
    // The parser's message quotes the options, which may hold a token.
    throw new UsageError(
      `The options of ${flag} ${name} are not valid JSON; write them as in '${name}={"name":"value"}'.`,
    );
  }
}
