import { SourceText } from "@propertyhelper/property-files";
import type { Workspace } from "../workspace/workspace.js";
import { hasPlaceholder, otherSyntaxIn } from "./other-syntax.js";
import { type Escape, expandTemplate } from "./template.js";
import { type TemplateFile, wholeText, withText } from "./template-file.js";

/** A template as the syntax's tool sees it, whose findings are placed on the lines that it was written in. */
export async function asTheToolSees(written: TemplateFile, { syntax }: Workspace): Promise<TemplateFile> {
  if (!syntax.withoutComments) return written;
  const original = wholeText(written);
  const text = await syntax.withoutComments(original, written.file);
  let lines = "";
  for (const { 0: lineEnd, index } of original.matchAll(/[\r\n]+/g))
    lines += text.slice(lines.length, index) + lineEnd;
  return { ...withText(written, text), source: new SourceText(lines + text.slice(lines.length)) };
}

/** Checks a template, and tells whether it has a placeholder of any syntax. */
export async function checkTemplate(
  template: TemplateFile,
  workspace: Workspace,
  escaping?: Escape,
): Promise<boolean> {
  const { helper, collector } = workspace;
  const lookupsBefore = collector.usage.lookups;
  await expandTemplate(template, workspace, undefined, escaping);
  // A long template that asked for a property need not be read whole to know that it has a placeholder.
  if (collector.usage.lookups > lookupsBefore) return true;
  const text = wholeText(template);
  if (hasPlaceholder(helper, text)) return true;
  // With a list of the only names to fill, the other placeholders are meant to stay.
  const finding = workspace.only ? undefined : await otherSyntaxIn(text, template.file, helper);
  if (finding) collector.findings.push(finding);
  return finding !== undefined;
}
