import { type Command, type OptionName, UsageError } from "../call/arguments.js";

/** The options that the protocol defines. Its library reads the editor's process id from the arguments itself. */
const OWN_OPTIONS: OptionName[] = ["stdio", "clientProcessId"];

export const lsp: Command = {
  usage: "lsp",
  summary: "serve an editor, by the Language Server Protocol",
  reads:
    "It reads the editor's workspace as check reads a folder, and runs a config's code only if the editor trusts it.",
  example: "lsp --stdio",
  operands: 0,
  options: OWN_OPTIONS,
  async run({ options }) {
    const given = Object.keys(options) as OptionName[];
    const other = given.find((name) => options[name] && !OWN_OPTIONS.includes(name));
    if (other)
      throw new UsageError(
        `The command lsp does not take --${other}. Put a project's settings into its config.`,
      );
    if (options.clientProcessId !== undefined && !/^\d+$/.test(options.clientProcessId))
      throw new UsageError(
        `The option --clientProcessId must be a number, not "${options.clientProcessId}".`,
      );
    const { startServer } = await import("@propertyhelper/language-server");
    startServer();
    return true;
  },
};
