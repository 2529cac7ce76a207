import { parseArgs } from "node:util";
import { suggest } from "@propertyhelper/explain";
import {
  type Command,
  choose,
  OPTIONS,
  type OptionName,
  type ParsedCall,
  takes,
  UsageError,
} from "./arguments.js";
import {
  adviceOnBuildFile,
  adviceOnCommand,
  adviceOnOption,
  execCall,
  looksLikePropertyFile,
  type WrittenOption,
} from "./wrong-calls.js";

type Commands = Record<string, Command>;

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

/** Parses a command line. A wrong one is a `UsageError` that says what to write. */
export function parseCall(
  written: readonly string[],
  commands: Commands,
  warn: (message: string) => void,
): ParsedCall {
  const end = written.includes("--") ? written.indexOf("--") : written.length;
  const args = written.map((arg, index) => (index < end && ANT_SPELLINGS.get(arg)) || arg);
  const afterDashes = written.slice(end + 1);
  checkOptions(scan(args.slice(0, end)), written, commands, warn);

  const { values: options, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [name, ...operands] = positionals[0] === "help" ? positionals.slice(1) : positionals;
  options.help ||= positionals[0] === "help";
  if (options.version || (options.help && name === undefined)) return { operands, afterDashes, options };
  if (name === undefined) throw new UsageError(`Name a command: ${Object.keys(commands).join(", ")}.`);

  const call = {
    command: options.help
      ? choose("command", name, commands)
      : commandOf(name, afterDashes.length ? afterDashes : positionals, commands),
    operands,
    afterDashes,
    options,
  };
  if (!options.help) checkCall(name, call);
  return call;
}

interface GivenOption extends WrittenOption {
  /** Its long name, if it is one of ours. */
  name: OptionName | undefined;
  /** The whole argument that it stands in. */
  arg: string;
  index: number;
  /** Whether its value is in that same argument. */
  isJoined: boolean;
}

/** The words and the options of a command line, wrong as they may be. */
function scan(args: string[]): { words: { value: string; index: number }[]; given: GivenOption[] } {
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const given = tokens
    .filter((token) => token.kind === "option")
    .map(({ name, rawName, value, index, inlineValue }) => ({
      name: Object.hasOwn(OPTIONS, name) ? (name as OptionName) : undefined,
      flag: rawName,
      value: value ?? args[index + 1],
      arg: args[index] as string,
      index,
      isJoined: inlineValue ?? false,
    }));
  return { words: tokens.filter((token) => token.kind === "positional"), given };
}

function checkOptions(
  { words, given }: ReturnType<typeof scan>,
  written: readonly string[],
  commands: Commands,
  warn: (message: string) => void,
): void {
  const [first, second] = words;
  const name = first?.value ?? "";
  const operandsAt = second?.index ?? written.length;
  const [early, late] = [
    given.filter((it) => it.index < operandsAt),
    given.filter((it) => it.index > operandsAt),
  ];
  for (const option of name === "exec" ? early : given) {
    const problem = problemWith(option, given, commands[name], commands);
    if (!problem) continue;
    // In `node -v`, the word is what is wrong.
    if (first && first.index < option.index && name !== "help")
      commandOf(name, written.slice(first.index), commands);
    const mayMeanExec = name === "run" && !option.name && late.includes(option);
    const toRun = `The option ${option.flag} is unknown. To start a program, write ${execCall(written.slice(operandsAt))}.`;
    throw new UsageError(
      mayMeanExec && !suggest(option.flag.slice(2), Object.keys(OPTIONS)) ? toRun : problem,
    );
  }
  const warning = name === "exec" && second && checkProgram(written.slice(operandsAt), late, commands);
  if (warning) warn(warning);
}

/** For a program that no `--` comes before. Its options are then ours, which is seldom what was meant, and gives a warning. */
function checkProgram(program: string[], late: GivenOption[], commands: Commands): string | undefined {
  const [first = "", second] = program;
  if (second === "--" && looksLikePropertyFile(first))
    throw new UsageError(`The command exec takes no file of its own. To read a file, write "-p ${first}".`);
  const canBeOurs = (option: GivenOption): boolean =>
    option.name !== "help" &&
    option.name !== "version" &&
    !problemWith(option, late, commands.exec, commands);
  const advice = `Write -- before the program, and propertyhelper's own options before that: ${execCall(program)}.`;
  const foreign = late.find((option) => !canBeOurs(option));
  if (foreign) throw new UsageError(`The option ${foreign.flag} does not reach the program. ${advice}`);
  if (late[0]) return `The option ${late[0].flag} is taken as propertyhelper's own. ${advice}`;
  return program.includes("--") ? `The first -- does not reach the program. ${advice}` : undefined;
}

/** What is wrong with an option, if anything, and what to write. */
function problemWith(
  option: GivenOption,
  all: GivenOption[],
  command: Command | undefined,
  commands: Commands,
): string | undefined {
  const { name, flag, arg, value, isJoined } = option;
  if (ANT_ONLY.test(arg)) return `${arg} is an option of Ant that this command does not have. Leave it out.`;
  if (Object.hasOwn(OPTIONS, arg.slice(1))) return `The option ${arg} needs two dashes. Write -${arg}.`;
  if (name === undefined) {
    const advice = adviceOnOption(option, all);
    const nearest = suggest(flag.replace(/^-+/, ""), Object.keys(OPTIONS));
    const guess = nearest ? `; did you mean --${nearest}?` : ".";
    return `The option ${flag} is unknown${advice ? `. ${advice}` : guess}`;
  }
  const needsHelp = all.some((it) => it.name === "help" || it.name === "version");
  if (command && !needsHelp && !takes(command, name, commands)) {
    const takers = Object.keys(commands).filter((it) => takes(commands[it] as Command, name, commands));
    const meant = flag === "-o" && takes(command, "override", commands) ? " Did you mean --override?" : "";
    return `This command does not take --${name}, which is for ${new Intl.ListFormat("en-GB").format(takers)}.${meant}`;
  }
  const known = OPTIONS[name];
  if (!("value" in known)) return isJoined ? `The option ${flag} takes no value. Write it alone.` : undefined;
  if (isJoined || (value !== undefined && !/^-./.test(value))) return undefined;
  return `The option ${flag} needs a value. Write "${flag} ${known.value}", or --${name}=-VALUE if it starts with a dash.`;
}

/** The command of that name. Failing that, `program` may be what the user wants to run. */
function commandOf(name: string, program: readonly string[], commands: Commands): Command {
  if (Object.hasOwn(commands, name)) return commands[name] as Command;
  const toRun = `To run a program, write ${execCall(program)}.`;
  const known = Object.keys(commands);
  const advice = adviceOnCommand(name);
  if (!advice && suggest(name, known)) return choose("command", name, commands);
  throw new UsageError(
    `The command "${name}" is unknown. ${advice ?? `The commands are ${known.join(", ")}. ${toRun}`}`,
  );
}

function checkCall(name: string, call: ParsedCall & { command: Command }): void {
  const { command, operands, options } = call;
  if (command.operands !== undefined && operands.length !== command.operands) {
    const file = operands.length > command.operands ? operands.findLast(looksLikePropertyFile) : undefined;
    const advice = file ? ` To read a file, write "-p ${file}".` : "";
    const count = command.operands ? "one name" : "no name or file of its own";
    throw new UsageError(
      `The command ${name} takes ${count}.${advice}\nusage: propertyhelper ${command.usage}`,
    );
  }
  const advice = options.buildfile !== undefined && adviceOnBuildFile(options.buildfile, name);
  const meansExec = name === "run" && call.afterDashes.length > 0;
  if (advice)
    throw new UsageError(meansExec ? `${advice} To run a program, write exec in place of run.` : advice);
  if (options.mask && options.reveal)
    throw new UsageError("The options --mask and --reveal exclude each other. Leave one out.");
  if (options.config !== undefined && options["no-config"])
    throw new UsageError("The options --config and --no-config exclude each other. Leave one out.");
}
