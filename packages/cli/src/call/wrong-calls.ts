// People arrive with the habits of dotenv-cli, dotenvx, Docker, Node and Ant. Each answer here says what to write.
import { readFileSync } from "node:fs";
import { basename } from "node:path";

/** An option as it stands on the command line. */
export interface WrittenOption {
  /** Its spelling without a value, such as `-e` or `--env-file`. */
  flag: string;
  /** What is joined to it or follows it. */
  value: string | undefined;
}

const PROPERTY_FILE = /^\.env|\.(env|properties|ya?ml|jsonc?)$/i;

/** Whether a word names a file for `-p`, by the look of it. */
export const looksLikePropertyFile = (word: string): boolean => PROPERTY_FILE.test(basename(word));

const NAMES_A_FILE = /^(-e|--(env|envs|env-file|env-file-if-exists|envfile|dotenv|file|path|values))$/;
const SETS_A_VALUE = /^(-[edv]|--(env|set|var|variable))$/;

const OTHER_TOOLS_OPTIONS: [RegExp, string][] = [
  [/^-[vV]$/, "Write --version."],
  [/^--overload$/, "Write --override."],
  [/^(-c|--(cascade|mode))$/, 'To choose ".env.MODE", set NODE_ENV=MODE. For a config, write --config FILE.'],
  [/^(-i|--(input|template))$/, 'Name a template without an option, as in "propertyhelper expand FILE".'],
];

/** What to write in place of an option that another tool has. */
export function adviceOnOption({ flag, value }: WrittenOption, all: WrittenOption[]): string | undefined {
  // A value that is set may be a secret, so only its name is repeated.
  const name = /^([\w.-]+)=/.exec(value ?? "")?.[1];
  if (name && SETS_A_VALUE.test(flag)) return `To set a value, write -D${name}=VALUE.`;
  if (flag === "--env-file" && all.some((it) => it.flag === "--service"))
    return "To read a file in place of .env, write -DCOMPOSE_ENV_FILES=FILE.";
  if (!NAMES_A_FILE.test(flag)) return OTHER_TOOLS_OPTIONS.find(([flags]) => flags.test(flag))?.[1];

  const isRepeated = all.filter((it) => it.flag === flag).length > 1;
  if (isRepeated) return 'Write "-p FILE" for each file, the strongest first.';
  const isFile = value !== undefined && /^[^-=][^=]*$/.test(value) && /[./]/.test(value);
  const orVariables = flag === "--env" && !isFile ? " To read the variables, write --use env." : "";
  return `To read a file, write "-p ${isFile ? value : "FILE"}".${orVariables}`;
}

/** The commands of other tools, each with ours that does its job. */
const OTHER_TOOLS_COMMANDS = new Map(
  Object.entries({
    expand: ["render", "fill", "subst", "substitute", "envsubst", "interpolate", "template"],
    get: ["print", "show", "read"],
    list: ["ls", "dump", "env", "export"],
    check: ["lint", "validate", "verify"],
    explain: ["why", "trace"],
  }).flatMap(([ours, theirs]) => theirs.map((word) => [word, ours])),
);

/** What to write when the first word is no command, and no typo for one. */
export function adviceOnCommand(word: string): string | undefined {
  const ours = OTHER_TOOLS_COMMANDS.get(word);
  if (ours) return `Write "propertyhelper ${ours}".`;
  if (/^\.env|\.(env|properties)$/.test(basename(word)))
    return `To see its values, write "propertyhelper list -p ${word}".`;
  return word.includes(".") ? `To fill that file, write "propertyhelper expand ${word}".` : undefined;
}

/** The call of `exec` that starts these words. It stops at the first that could be a secret or an option's value. */
export function execCall(words: readonly string[]): string {
  const shown: string[] = [];
  for (const word of words) {
    const isPlain = /^(--[\w-]*|-\w{1,3}|-version|-help|[\w./\\][\w./\\-]*)$/.test(word);
    if (!isPlain || shown.at(-1)?.startsWith("-")) break;
    shown.push(word);
  }
  return `"propertyhelper exec -- ${[...shown, ...(shown.length < words.length ? ["..."] : [])].join(" ")}"`;
}

/** What to write when `-f` is given a file that is plainly no build file. */
export function adviceOnBuildFile(path: string, command: string): string | undefined {
  if (!looksLikePropertyFile(path) || holdsProject(path)) return undefined;
  const mayBeTemplate = ["expand", "check"].includes(command) && /\.(ya?ml|jsonc?)$/i.test(path);
  const asTemplate = mayBeTemplate ? ` To take it as a template, write "${command} ${path}".` : "";
  return `The option -f takes an Ant build file. To read values from a file, write "-p ${path}".${asTemplate}`;
}

function holdsProject(path: string): boolean {
  try {
    return /<project\b/.test(readFileSync(path, "latin1"));
  } catch {
    return false;
  }
}
