import type { Command } from "../call/arguments.js";

export const check: Command = {
  usage: "check [FOLDER|FILE...]",
  summary: "report every typo, unset placeholder, cycle and syntax error",
  reads:
    "In a FOLDER, it finds each Compose project, .env file, Spring folder, Ant build and config by itself.\n" +
    "A FILE of such a project is checked with that project's values. Any other is a template in Ant's syntax.\n" +
    "With nothing to check, it reads a template from standard input, or at a terminal checks the working folder.",
  example: "check .",
  options: ["escape", "json", "format", "trust"],
  run: async (call) => (await import("../check/run-check.js")).runCheck(call),
};
