import { dirname, join, relative, resolve, sep } from "node:path";
import { expandTemplate, readTemplate, STDIN, type TemplateFile, unreadFiles } from "@propertyhelper/project";
import { type Call, type Command, UsageError } from "../call/arguments.js";
import { escapeOf } from "../call/escapes.js";
import { conclude, open } from "../call/workspace.js";
import { OutputBuffer } from "../output/output-buffer.js";
import { type Output, writeFiles } from "../output/write-files.js";
import { watchStructure } from "../structure/watch.js";
import { print } from "../terminal.js";

export const expand: Command = {
  usage: "expand [FILE...]",
  summary: "fill templates, or standard input",
  reads: "With no FILE, it reads the template from standard input.",
  example: "expand nginx.conf.in -p app.properties -Dstage=prod -o nginx.conf",
  options: ["output", "out-dir", "escape"],
  async run(call) {
    const files = call.operands.length ? call.operands : [STDIN];
    const destinations = destinationsOf(files, call);
    const escaping = escapeOf(call);
    const workspace = await open(call, { isSelective: true });
    const results: { template: TemplateFile; buffer: OutputBuffer }[] = [];
    for (const [index, file] of files.entries()) {
      const template = await readTemplate(file, workspace);
      const buffer = new OutputBuffer(template, workspace);
      results.push({ template, buffer });
      const watch = escaping ? undefined : watchStructure(template, destinations?.[index], workspace);
      const write = (piece: string): void => {
        buffer.write(piece);
        watch?.hearPiece(piece);
      };
      await expandTemplate(template, workspace, write, escaping ?? watch?.hearValue);
      await watch?.end();
    }
    await workspace.settle(() => {});
    workspace.collector.findings.push(...(await unreadFiles(files, workspace)));
    if (!(await conclude(workspace))) return false;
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
    if (destinations) writeFiles(outputs);
    else for (const { pieces } of outputs) for (const piece of pieces) print(piece);
    return true;
  },
};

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
