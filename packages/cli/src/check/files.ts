import {
  askForReservedNames,
  asTheToolSees,
  checkTemplate,
  conclude,
  findingsOfSlips,
  guesses,
  hasPlaceholder,
  readTemplate,
  STDIN,
  unreadFiles,
} from "@propertyhelper/project";
import type { Call } from "../call/arguments.js";
import { escapeOf } from "../call/escapes.js";
import { open } from "../call/workspace.js";
import { adviceToCheckFolder } from "./folders.js";

/** Checks templates, and the sources that the call names. Every unset name is an error. */
export async function checkFiles(templates: readonly string[], call: Call): Promise<void> {
  const { options, onProblem } = call;
  const escaping = escapeOf(call);
  const workspace = await open(call, { isCheck: true });
  const { settings, configPath, build, collector } = workspace;
  const slips = (await build?.check()) ?? [];
  // What that has looked up is no part of the answer, and need not be certain.
  collector.usage.asked.clear();
  await askForReservedNames(workspace);
  const hasSettings = settings.some(({ user }) => !user);
  const hasInput = templates.length || options.propertyfile || options.buildfile || configPath || hasSettings;
  let isIdle =
    !build && !hasSettings && !settings.some(({ value }) => hasPlaceholder(workspace.helper, String(value)));
  for (const file of hasInput ? templates : [STDIN]) {
    const template = await asTheToolSees(await readTemplate(file, workspace), workspace);
    if (await checkTemplate(template, workspace, escaping)) isIdle = false;
  }
  const reason =
    "There was nothing to check; name a template that has placeholders, or a source with -p or -f.";
  if (isIdle) collector.findings.push({ level: "hint", error: { code: "USAGE", reason } });
  collector.findings.push(...(await unreadFiles(templates, workspace)));
  for (const finding of findingsOfSlips(slips)) collector.findings.push(finding);

  const problems = await conclude(workspace, { isEverything: true, doubtsOf: guesses });
  const hasNoSyntax = options.syntax === undefined && !options.use && !configPath;
  const troubled = hasNoSyntax ? templates.filter((it) => problems.some(({ file }) => file === it)) : [];
  const advice = troubled.length ? await adviceToCheckFolder(troubled) : undefined;
  for (const problem of advice ? [advice, ...problems] : problems) onProblem(problem);
}
