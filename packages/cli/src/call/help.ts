import { type Command, OPTIONS, type OptionName, takes } from "./arguments.js";

/** The help of one command, or of all. */
export function help(commands: Record<string, Command>, only?: Command): string {
  const shown = only ? [only] : Object.values(commands);
  const options = Object.entries(OPTIONS).filter(([name]) =>
    shown.some((command) => takes(command, name, commands)),
  );
  const spelling = (name: string, option: (typeof OPTIONS)[OptionName]): string =>
    `${"short" in option ? `-${option.short}, ` : ""}--${name}${"value" in option ? ` ${option.value}` : ""}`;
  return [
    "Usage:",
    ...shown.map(({ usage, summary }) => row(`propertyhelper ${usage}`, summary)),
    "",
    "Reads by default:",
    ...readings(only).map((sentence) => `  ${sentence}`),
    "",
    "Options:",
    ...options.map(([name, option]) => row(spelling(name, option), option.help)),
    "",
    "Examples:",
    ...shown.map(({ example }) => `  propertyhelper ${example}`),
    "",
    "Exit status: 0, 1 for a problem in the input, 2 for a wrong call.",
    "",
  ].join("\n");
}

const row = (left: string, right: string): string => `  ${left.padEnd(33)} ${right}`;

function readings(command: Command | undefined): string[] {
  const config = "the nearest propertyhelper.config.*, and the files that it names.";
  if (!command)
    return [`Every command reads ${config}`, 'For the rest, see "propertyhelper COMMAND --help".'];
  return [`It reads ${config}`, ...(command.reads?.split("\n") ?? [])];
}

/** What the commands that give values read. */
export const READS_VALUES =
  "With no -p and no -f, it reads the working folder's .env files, Compose project or Spring files, each in its own syntax.\n" +
  "Under ant it reads no variables, unless you add --use env. The other syntaxes read the environment.";
