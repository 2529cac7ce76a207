import type { Slip } from "@propertyhelper/buildfile";
import type { Command } from "../arguments.js";
import { conclude } from "../conclude.js";
import type { Finding } from "../findings.js";
import { expandTemplate } from "../template.js";
import { readTemplate, STDIN } from "../template-file.js";
import { guesses } from "../uncertainty.js";
import { open } from "../workspace.js";

export const check: Command = {
  usage: "check [FILE...]",
  summary: "report every unset placeholder, cycle and syntax error",
  reads: "With nothing else to check, it reads a template from standard input.",
  example: "check templates/*.in -p app.properties",
  async run(call) {
    const { operands, options } = call;
    const workspace = await open(call, { strictness: "check" });
    const hasInput = operands.length || options.propertyfile || options.buildfile || workspace.configPath;
    for (const file of hasInput ? operands : [STDIN])
      await expandTemplate(await readTemplate(file, workspace), workspace);
    for (const slip of (await workspace.build?.check()) ?? [])
      workspace.collector.findings.push(findingOf(slip));
    return conclude(workspace, { isEverything: true, doubtsOf: guesses });
  },
};

function findingOf({ error, owner, suggestion, isError }: Slip): Finding {
  const fromOutside = `nothing in the build sets it, so it needs -D${error.property}=...`;
  const hints = [isError ? [] : fromOutside, suggestion === undefined ? [] : `did you mean "${suggestion}"?`];
  return { level: isError ? "error" : "uncertain", error, owner, advice: hints.flat().join("; ") };
}
