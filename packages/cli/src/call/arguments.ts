import type { parseArgs } from "node:util";
import { suggest } from "@propertyhelper/explain";
import type { Problem } from "@propertyhelper/project";
import type { SecretTracker } from "@propertyhelper/secrets";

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
    help: ".properties, XML, .env, JSON, YAML, or a folder; an earlier one wins",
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
    help: "an active profile, for Spring's files and documents",
  },
  buildfile: { type: "string", short: "f", value: "FILE", help: "an Ant build file" },
  target: {
    type: "string",
    multiple: true,
    value: "NAME",
    help: "a target of the build file to evaluate first",
  },
  syntax: {
    type: "string",
    value: "NAME[=JSON]",
    help: "ant, dotenv, compose, envsubst, spring, a package or a path; by default the files choose",
  },
  only: {
    type: "string",
    multiple: true,
    value: "NAME,...",
    help: "under dotenv, compose and envsubst, expand just these; APP_* is a prefix",
  },
  service: {
    type: "string",
    value: "NAME",
    help: "give the variables that this service's container gets",
  },
  use: {
    type: "string",
    multiple: true,
    value: "DELEGATE[=JSON]",
    help: "add env, filters, file, nested, stringops, a package or a path",
  },
  config: { type: "string", value: "FILE", help: "use this config in place of the nearest one" },
  "no-config": { type: "boolean", help: "use no config" },
  strict: { type: "boolean", help: "fail on any warning" },
  trust: { type: "boolean", help: "let every config in the folder run its code" },
  encoding: {
    type: "string",
    value: "NAME",
    help: "the encoding of templates and property files with no byte-order mark",
  },
  timeout: { type: "string", value: "SECONDS", help: "give up on async delegates after this long" },
  override: { type: "boolean", help: "let the files beat the environment" },
  "entity-root": { type: "string", value: "DIR", help: "let a build file's entities include files from DIR" },
  output: { type: "string", short: "o", value: "FILE", help: "write to FILE" },
  "out-dir": { type: "string", value: "DIR", help: "write each template into DIR" },
  escape: {
    type: "string",
    value: "FORMAT",
    help: "yaml, json, xml, html, shell, properties or none; by default the template's name chooses",
  },
  format: {
    type: "string",
    value: "FORMAT",
    help: "for list: properties, json, tree or shell; for check: text, json, github or sarif",
  },
  json: { type: "boolean", help: "print the answer as JSON" },
  mask: { type: "boolean", help: "mask the secrets in the answer too" },
  reveal: { type: "boolean", help: "show secrets, which messages and explain otherwise mask" },
  stdio: { type: "boolean", help: "use standard input and output, as lsp always does" },
  clientProcessId: { type: "string", value: "PID", help: "end when this process, the editor, has ended" },
  help: { type: "boolean", short: "h", help: "show help" },
  version: { type: "boolean", help: "show the version" },
} as const;

export type OptionName = keyof typeof OPTIONS;

/** A command line, parsed and checked. */
export interface Call {
  command?: Command;
  operands: string[];
  /** The operands that follow `--`. */
  afterDashes: string[];
  options: ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>["values"];
  /** Masks what is said to people. It learns more as the input is loaded. */
  secrets: SecretTracker;
  /** Has something undone when the command ends. */
  onEnd(undo: () => void): void;
  /** Hears of each problem in the input. */
  onProblem(problem: Problem): void;
  /** Whether it has heard of an error, or under `--strict` of a warning. */
  hasFailed(): boolean;
}

/** What parsing tells of a call. */
export type ParsedCall = Pick<Call, "command" | "operands" | "afterDashes" | "options">;

/** How the process should end. */
export interface Ending {
  status: number;
  /** The signal that ended a program which it ran. */
  signal?: NodeJS.Signals;
}

/** One of the things that the program does. */
export interface Command {
  usage: string;
  summary: string;
  /** What it reads by default, beyond what every command does. */
  reads?: string;
  example: string;
  /** How many operands it takes, if that is fixed. */
  operands?: number;
  /** The options that it takes, of those that not every command does. */
  options?: OptionName[];
  /** Tells whether all went well. */
  run(call: Call): Promise<boolean | Ending>;
}

/** Whether a command takes an option. One that no command lists is taken by all. */
export function takes(command: Command, option: string, commands: Record<string, Command>): boolean {
  const lists = (it: Command): boolean => it.options?.includes(option as OptionName) ?? false;
  return lists(command) || !Object.values(commands).some(lists);
}

/** The entry that a word on the command line names. */
export function choose<T>(what: string, word: string, table: Record<string, T>): T {
  if (Object.hasOwn(table, word)) return table[word] as T;
  const known = Object.keys(table);
  const nearest = suggest(word, known);
  const advice = nearest ? `did you mean ${nearest}?` : `expected one of ${known.join(", ")}.`;
  throw new UsageError(`The ${what} "${word}" is unknown; ${advice}`);
}
