import type { Command } from "../arguments.js";
import { expandTemplate, STDIN } from "../template.js";
import { reportGuesses } from "../uncertainty.js";
import { open } from "../workspace.js";

export const check: Command = {
  usage: "check [FILE...]",
  summary: "report every unset reference, cycle and syntax error",
  example: "check templates/*.in -p app.properties",
  async run(call) {
    const { operands, options } = call;
    const workspace = await open(call, { failsOnUnset: true, reportDoubts: reportGuesses });
    const hasInput = operands.length || options.propertyfile || options.buildfile || workspace.configPath;
    for (const file of hasInput ? operands : [STDIN]) await expandTemplate(file, workspace);
    return workspace.conclude("all");
  },
};
