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
  const sources = [
    "It reads no .env file, unless -p names one or the syntax is dotenv.",
    "Under ant it reads no variables, unless you add --use env. The other syntaxes read the environment.",
  ];
  // `exec` and `lsp` say themselves what they read of the files and the environment.
  const own = command.reads?.split("\n") ?? [];
  return [
    `It reads ${config}`,
    ...own,
    ...(command.options?.some((it) => it === "override" || it === "stdio") ? [] : sources),
  ];
}
