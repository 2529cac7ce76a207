import type { Command } from "../arguments.js";
import { conclude } from "../conclude.js";
import { expandTemplate, readTemplate, STDIN } from "../template.js";
import { guesses } from "../uncertainty.js";
import { open } from "../workspace.js";

export const check: Command = {
  usage: "check [FILE...]",
  summary: "report every unset placeholder, cycle and syntax error",
  example: "check templates/*.in -p app.properties",
  async run(call) {
    const { operands, options } = call;
    const workspace = await open(call, { strictness: "check" });
    const hasInput = operands.length || options.propertyfile || options.buildfile || workspace.configPath;
    for (const file of hasInput ? operands : [STDIN])
      await expandTemplate(await readTemplate(file, workspace), workspace);
    return conclude(workspace, { isEverything: true, doubtsOf: guesses });
  },
};
