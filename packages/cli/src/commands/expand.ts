import type { Command } from "../call/arguments.js";

export const expand: Command = {
  usage: "expand [FILE...]",
  summary: "fill templates, or standard input",
  reads:
    "A FILE of a Compose project or of Spring is filled in that syntax, with that project's values.\n" +
    "Any other, and standard input, is filled in Ant's syntax, from the sources that you name.\n" +
    "Under ant it reads no variables, unless you add --use env. The other syntaxes read the environment.",
  example: "expand nginx.conf.in -p app.properties -Dstage=prod -o nginx.conf",
  options: ["output", "out-dir", "escape"],
  run: async (call) => (await import("../output/fill-templates.js")).fillTemplates(call),
};
