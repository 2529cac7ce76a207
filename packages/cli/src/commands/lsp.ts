import { type Command, UsageError } from "../call/arguments.js";

export const lsp: Command = {
  usage: "lsp",
  summary: "serve an editor, by the Language Server Protocol",
  reads:
    "It reads the editor's workspace as check reads a folder, and runs a config's code only if the editor trusts it.",
  example: "lsp --stdio",
  operands: 0,
  options: ["stdio"],
  async run({ options }) {
    const other = Object.entries(options).find(([name, value]) => value && name !== "stdio")?.[0];
    if (other)
      throw new UsageError(
        `The command lsp does not take --${other}. Put a project's settings into its config.`,
      );
    const { startServer } = await import("@propertyhelper/language-server");
    startServer();
    return true;
  },
};
