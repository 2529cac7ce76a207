import { type Command, OPTIONS, type OptionName } from "./arguments.js";

/** The help of one command, or of all. */
export function help(commands: Record<string, Command>, only?: Command): string {
  const shown = only ? [only] : Object.values(commands);
  const hidden = Object.values(commands).flatMap((command) =>
    shown.includes(command) ? [] : (command.options ?? []),
  );
  const options = Object.entries(OPTIONS).filter(([name]) => !hidden.includes(name as OptionName));
  const spelling = (name: string, option: (typeof OPTIONS)[OptionName]): string =>
    `${"short" in option ? `-${option.short}, ` : ""}--${name}${"value" in option ? ` ${option.value}` : ""}`;
  return [
    "Usage:",
    ...shown.map(({ usage, summary }) => row(`propertyhelper ${usage}`, summary)),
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
