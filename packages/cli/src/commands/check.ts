import type { Slip } from "@propertyhelper/buildfile";
import type { Command } from "../arguments.js";
import { conclude } from "../conclude.js";
import { type Escape, escapeOf } from "../escapes.js";
import type { Finding } from "../findings.js";
import { hasPlaceholder, otherSyntaxIn } from "../other-syntax.js";
import { expandTemplate } from "../template.js";
import { readTemplate, STDIN, type TemplateFile, wholeText, withText } from "../template-file.js";
import { because, guesses } from "../uncertainty.js";
import { unreadFiles } from "../unread-files.js";
import { open, type Workspace } from "../workspace.js";

export const check: Command = {
  usage: "check [FILE...]",
  summary: "report every unset placeholder, cycle and syntax error",
  reads: "With nothing else to check, it reads a template from standard input.",
  example: "check templates/*.in -p app.properties",
  options: ["escape"],
  async run(call) {
    const { operands, options } = call;
    const escaping = escapeOf(call);
    const workspace = await open(call, { strictness: "check" });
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
      if (await checkTemplate(await readTemplate(file, workspace), workspace, escaping)) isIdle = false;
    }
    const reason =
      "There was nothing to check; name a template that has placeholders, or a source with -p or -f.";
    if (isIdle) collector.findings.push({ level: "hint", error: { code: "USAGE", reason } });
    collector.findings.push(...(await unreadFiles(operands, workspace)));
    for (const slip of slips) collector.findings.push(findingOf(slip));
    return conclude(workspace, { isEverything: true, doubtsOf: guesses });
  },
};

/** Checks a template, and tells whether it has a placeholder of any syntax. */
async function checkTemplate(
  written: TemplateFile,
  workspace: Workspace,
  escaping?: Escape,
): Promise<boolean> {
  const { syntax, helper, collector } = workspace;
  const { file } = written;
  const template = syntax.withoutComments
    ? withText(written, await syntax.withoutComments(wholeText(written), file))
    : written;
  const lookupsBefore = collector.usage.lookups;
  await expandTemplate(template, workspace, undefined, escaping);
  // A long template that asked for a property need not be read whole to know that it has a placeholder.
  if (collector.usage.lookups > lookupsBefore) return true;
  const text = wholeText(template);
  if (hasPlaceholder(helper, text)) return true;
  // With a list of the only names to fill, the other placeholders are meant to stay.
  const finding = workspace.only ? undefined : await otherSyntaxIn(text, file);
  if (finding) collector.findings.push(finding);
  return finding !== undefined;
}

function findingOf({ error, owner, suggestion, isError, maybeSetBy }: Slip): Finding {
  const needs = `it needs -D${error.property}=... on the command line`;
  const fromOutside = maybeSetBy
    ? `${because(maybeSetBy)}; unless that sets it, ${needs}`
    : `nothing in the build sets it, so ${needs}`;
  const hints = [isError ? [] : fromOutside, suggestion === undefined ? [] : `did you mean "${suggestion}"?`];
  return { level: isError ? "error" : "uncertain", error, owner, advice: hints.flat().join("; ") };
}
