import { parseArgs } from "node:util";
import { suggest } from "@propertyhelper/explain";

/** A wrong call, as against a problem in the input. */
export class UsageError extends Error {}

/** Every option, with its line of help. */
export const OPTIONS = {
  define: {
    type: "string",
    short: "D",
    multiple: true,
    value: "NAME=VALUE",
    help: "a property that beats every file",
  },
  propertyfile: {
    type: "string",
    short: "p",
    multiple: true,
    value: "FILE",
    help: ".properties, XML, .env, JSON or YAML; an earlier file wins",
  },
  "input-format": {
    type: "string",
    value: "FORMAT",
    help: "read each -p file as properties, xml, env, json or yaml",
  },
  profile: {
    type: "string",
    multiple: true,
    value: "NAME",
    help: "an active profile, for Spring's documents",
  },
  buildfile: { type: "string", short: "f", value: "FILE", help: "an Ant build file" },
  target: {
    type: "string",
    multiple: true,
    value: "NAME",
    help: "a target of the build file to evaluate first",
  },
  syntax: { type: "string", value: "NAME", help: "ant (the default), compose, envsubst or spring" },
  only: {
    type: "string",
    multiple: true,
    value: "NAME,...",
    help: "under compose and envsubst, expand just these",
  },
  use: {
    type: "string",
    multiple: true,
    value: "DELEGATE[=JSON]",
    help: "add env, nested, stringops, conditions, a package or a path",
  },
  config: { type: "string", value: "FILE", help: "use this config in place of the nearest one" },
  "no-config": { type: "boolean", help: "use no config" },
  strict: { type: "boolean", help: "fail on an unset placeholder or an uncertain value" },
  encoding: { type: "string", value: "NAME", help: "force the encoding of templates and property files" },
  timeout: { type: "string", value: "SECONDS", help: "give up on async delegates after this long" },
  override: { type: "boolean", help: "let the files beat the environment" },
  "entity-root": { type: "string", value: "DIR", help: "let a build file's entities include files from DIR" },
  output: { type: "string", short: "o", value: "FILE", help: "write to FILE" },
  "out-dir": { type: "string", value: "DIR", help: "write each template into DIR" },
  escape: {
    type: "string",
    value: "FORMAT",
    help: "escape the inserted values for json, xml, shell or properties",
  },
  format: { type: "string", value: "properties|json|shell", help: "how to print the list" },
  json: { type: "boolean", help: "print the explanation as JSON" },
  help: { type: "boolean", short: "h", help: "show help" },
  version: { type: "boolean", help: "show the version" },
} as const;

export type OptionName = keyof typeof OPTIONS;

/** A command line, parsed and checked. */
export interface Call {
  command?: Command;
  operands: string[];
  options: ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>["values"];
  /** Has something undone when the command ends. */
  onEnd(undo: () => void): void;
}

/** How the process should end. */
export interface Ending {
  status: number;
  /** The signal that ended a program which it ran. */
  signal?: NodeJS.Signals;
  /** A delegate may still be waiting, and must not keep it alive. */
  isAbrupt?: boolean;
}

/** One of the things that the program does. */
export interface Command {
  usage: string;
  summary: string;
  example: string;
  /** How many operands it takes, if that is fixed. */
  operands?: number;
  /** The options that only it takes. */
  options?: OptionName[];
  /** Tells whether all went well. */
  run(call: Call): Promise<boolean | Ending>;
}

const ANT_SPELLINGS = new Map([
  ["-propertyfile", "--propertyfile"],
  ["-buildfile", "--buildfile"],
  ["-file", "--buildfile"],
  ["-help", "--help"],
  ["-version", "--version"],
]);

/** Ant's other options, which would otherwise be read as one of ours with a value, as -p with "rojecthelp". */
const ANT_ONLY =
  /^-(projecthelp|diagnostics|quiet|silent|verbose|debug|emacs|lib|logfile|logger|listener|noinput|keep-going|inputhandler|find|nice|nouserlib|noclasspath|autoproxy|main)$/;

export function parseCall(
  written: readonly string[],
  commands: Record<string, Command>,
): Omit<Call, "onEnd"> {
  const end = written.includes("--") ? written.indexOf("--") : written.length;
  const args = written.map((arg, index) => (index < end && ANT_SPELLINGS.get(arg)) || arg);
  const antOnly = args.slice(0, end).find((arg) => ANT_ONLY.test(arg));
  if (antOnly) throw new UsageError(`${antOnly} is an option of Ant that this command does not have`);
  const { values: options, positionals } = parse(args);
  const [name, ...operands] = positionals[0] === "help" ? positionals.slice(1) : positionals;
  options.help ||= positionals[0] === "help";
  if (options.version || (options.help && name === undefined)) return { operands, options };

  const command = choose("command", name, commands);
  if (options.help) return { command, operands, options };
  if (command.operands !== undefined && operands.length !== command.operands)
    throw new UsageError(`usage: propertyhelper ${command.usage}`);
  const foreign = Object.values(commands)
    .flatMap((it) => (it === command ? [] : (it.options ?? [])))
    .find((option) => option in options);
  if (foreign) throw new UsageError(`${name} does not take --${foreign}`);
  if (options.config !== undefined && options["no-config"])
    throw new UsageError("--config and --no-config exclude each other");
  return { command, operands, options };
}

function parse(args: string[]): { values: Call["options"]; positionals: string[] } {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    const { message } = error as Error;
    const unknown = /^Unknown option '(-+)([^']*)'/.exec(message);
    throw new UsageError(
      unknown
        ? `unknown option ${unknown[1]}${unknown[2]}${guess(`${unknown[2]}`, Object.keys(OPTIONS), "--")}`
        : message,
    );
  }
}

/** The entry that a word on the command line names. */
export function choose<T>(what: string, word: string | undefined, table: Record<string, T>): T {
  if (word !== undefined && Object.hasOwn(table, word)) return table[word] as T;
  const known = Object.keys(table);
  const problem = word === undefined ? `missing ${what}` : `unknown ${what} "${word}"`;
  throw new UsageError(problem + (guess(word ?? "", known) || `; expected one of ${known.join(", ")}`));
}

function guess(word: string, known: string[], prefix = ""): string {
  const nearest = suggest(word, known);
  return nearest ? `; did you mean ${prefix}${nearest}?` : "";
}
