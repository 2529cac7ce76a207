import { dirname, join, relative, resolve, sep } from "node:path";
import {
  Filling,
  fillTemplate,
  type OpenProject,
  readTemplate,
  STDIN,
  type TemplateFile,
  type Workspace,
} from "@propertyhelper/project";
import { type Call, type Ending, UsageError } from "../call/arguments.js";
import { escapeOf } from "../call/load-options.js";
import { conclude, open, projectsOf } from "../call/workspace.js";
import { print } from "../terminal.js";
import { OutputBuffer } from "./output-buffer.js";
import { type Output, writeFiles } from "./write-files.js";

/** Fills the templates of a call, and writes the results only if none has failed. */
export async function fillTemplates(call: Call): Promise<boolean | Ending> {
  const files = call.operands.length ? call.operands : [STDIN];
  const destinations = destinationsOf(files, call);
  const escaping = escapeOf(call);
  const projects = await (await projectsOf(call)).ofTemplates(files);
  const workspaces = new Map<OpenProject, Workspace>();
  const results: { template: TemplateFile; buffer: OutputBuffer }[] = [];
  for (const [index, project] of projects.entries()) {
    const workspace = workspaces.get(project) ?? (await open(call, project, { isSelective: true }));
    workspaces.set(project, workspace);
    const template = await readTemplate(files[index] as string, workspace);
    const buffer = new OutputBuffer(template, workspace);
    results.push({ template, buffer });
    await fillTemplate(new Filling(template, workspace, buffer), {
      escape: escaping,
      destination: destinations?.[index],
    });
  }
  for (const workspace of workspaces.values()) {
    await workspace.settle(() => {});
    await conclude(call, workspace);
  }
  if (call.hasFailed()) return false;
  // Only a complete result is held against its encoding: how much of a failed one was written depends on the windows.
  const outputs = results.map(
    ({ buffer }, index): Output => ({
      pieces: buffer.end(),
      path: destinations?.[index] ?? "",
      model: files[index] === STDIN ? undefined : files[index],
    }),
  );
  // A result may replace its template, which Windows refuses while that is open.
  for (const { template } of results) template.close();
  if (destinations) return writeFiles(outputs);
  for (const { pieces } of outputs) for (const piece of pieces) print(piece);
  return true;
}

/** In `--out-dir`, templates keep their places below the folder that they share. */
function destinationsOf(files: string[], { options }: Call): string[] | undefined {
  const { output, "out-dir": folder } = options;
  if (output !== undefined && (folder !== undefined || files.length > 1))
    throw new UsageError("-o takes one template; for several use --out-dir alone.");
  if (folder === undefined) return output === undefined || output === STDIN ? undefined : [output];
  if (files.includes(STDIN))
    throw new UsageError("--out-dir needs templates with names; for standard input use -o.");
  let shared = dirname(resolve(files[0] as string));
  while (files.some((file) => relative(shared, file).startsWith(`..${sep}`))) shared = dirname(shared);
  return files.map((file) => join(folder, relative(shared, file)));
}
