import type { LoadOptions } from "@propertyhelper/config";
import { escapes } from "@propertyhelper/escapes";
import type { EscapeName } from "@propertyhelper/project";
import type { Setting } from "@propertyhelper/resolve";
import { type Call, choose, UsageError } from "./arguments.js";

const FORMATS = { properties: "properties", xml: "xml", env: "env", json: "json", yaml: "yaml" } as const;

/** What a command line says about the config, the delegates and the files. */
export function loadOptionsOf({ options }: Call): LoadOptions {
  if (options.target && options.buildfile === undefined)
    throw new UsageError("--target needs a build file: add -f FILE.");
  if (options.syntax === "") throw new UsageError("--syntax needs a name, a package or a path.");
  const format = options["input-format"];
  if (format !== undefined && !options.propertyfile)
    throw new UsageError("--input-format needs a property file: add -p FILE.");
  return {
    path: options["no-config"] ? false : options.config,
    syntax: options.syntax && entryOf("--syntax", options.syntax),
    // envsubst's own spelling, '$A ${B}', is understood too.
    only: options.only?.flatMap((list) => list.split(/[\s,${}]+/).filter(Boolean)),
    service: options.service,
    use: options.use?.map((it) => entryOf("--use", it)),
    settings: (options.define ?? []).map(definition),
    files: options.propertyfile,
    format: format === undefined ? undefined : choose("input format", format, FORMATS),
    profiles: options.profile?.flatMap((list) => list.split(",").flatMap((name) => name.trim() || [])),
    encoding: options.encoding,
  };
}

/** What `--escape` asks for. */
export function escapeOf({ options }: Call): EscapeName | undefined {
  const names = Object.fromEntries(
    ["yaml", ...Object.keys(escapes), "none"].map((it) => [it, it as EscapeName]),
  );
  return options.escape === undefined ? undefined : choose("escape", options.escape, names);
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

/** Splits `NAME=JSON`. */
function entryOf(flag: string, text: string): string | [name: string, options: object] {
  const at = text.search(/=\s*\{/);
  if (at < 0) return text;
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
