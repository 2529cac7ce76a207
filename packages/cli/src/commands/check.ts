import {
  asTheToolSees,
  checkTemplate,
  findingsOfSlips,
  guesses,
  hasPlaceholder,
  readTemplate,
  STDIN,
  unreadFiles,
} from "@propertyhelper/project";
import type { Command } from "../call/arguments.js";
import { escapeOf } from "../call/escapes.js";
import { conclude, open } from "../call/workspace.js";

export const check: Command = {
  usage: "check [FILE...]",
  summary: "report every unset placeholder, cycle and syntax error",
  reads: "With nothing else to check, it reads a template from standard input.",
  example: "check templates/*.in -p app.properties",
  options: ["escape"],
  async run(call) {
    const { operands, options } = call;
    const escaping = escapeOf(call);
    const workspace = await open(call, { isCheck: true });
    const { settings, configPath, build, collector } = workspace;
    const slips = (await build?.check()) ?? [];
    // What that has looked up is no part of the answer, and need not be certain.
    collector.usage.asked.clear();
    const hasSettings = settings.some(({ user }) => !user);
    const hasInput =
      operands.length || options.propertyfile || options.buildfile || configPath || hasSettings;
    let isIdle =
      !build &&
      !hasSettings &&
      !settings.some(({ value }) => hasPlaceholder(workspace.helper, String(value)));
    for (const file of hasInput ? operands : [STDIN]) {
      const template = await asTheToolSees(await readTemplate(file, workspace), workspace);
      if (await checkTemplate(template, workspace, escaping)) isIdle = false;
    }
    const reason =
      "There was nothing to check; name a template that has placeholders, or a source with -p or -f.";
    if (isIdle) collector.findings.push({ level: "hint", error: { code: "USAGE", reason } });
    collector.findings.push(...(await unreadFiles(operands, workspace)));
    for (const finding of findingsOfSlips(slips)) collector.findings.push(finding);
    return conclude(workspace, { isEverything: true, doubtsOf: guesses });
  },
};
