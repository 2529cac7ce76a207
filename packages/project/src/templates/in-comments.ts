import type { Finding } from "../findings/findings.js";
import type { Workspace } from "../workspace/workspace.js";
import { type TemplateFile, wholeText } from "./template-file.js";

/** Adds advice to each of a template's findings that stands where its tool would fill nothing. */
export async function adviseOnComments(
  findings: readonly Finding[],
  template: TemplateFile,
  { syntax }: Workspace,
): Promise<void> {
  if (!findings.length || !syntax.withoutComments || template.isLong) return;
  const text = wholeText(template);
  const seen = await syntax.withoutComments(text, template.file);
  for (const finding of findings) {
    const { offset = -1 } = finding.error;
    if (seen[offset] !== text[offset])
      finding.advice = `it stands in a comment, which ${syntax.name} does not fill; in YAML, add --escape yaml to pass over comments`;
  }
}
