import { dirname, join, relative, resolve, sep } from "node:path";
import { PropertyError } from "@propertyhelper/core";
import { type DecodedText, encodeText } from "@propertyhelper/property-files";
import { type Call, type Command, choose, UsageError } from "../arguments.js";
import { ESCAPES } from "../escapes.js";
import { expandTemplate, STDIN } from "../template.js";
import { print } from "../terminal.js";
import { open, type Workspace } from "../workspace.js";
import { type Output, writeFiles } from "../write-files.js";

export const expand: Command = {
  usage: "expand [FILE...]",
  summary: "fill templates, or standard input",
  example: "expand nginx.conf.in -p app.properties -Dstage=prod -o nginx.conf",
  options: ["output", "out-dir", "escape"],
  async run(call) {
    const files = call.operands.length ? call.operands : [STDIN];
    const destinations = destinationsOf(files, call);
    const escapeValue =
      call.options.escape === undefined ? undefined : choose("escape", call.options.escape, ESCAPES);
    const workspace = await open(call);
    const outputs: Output[] = [];
    for (const [index, file] of files.entries()) {
      const bytes = await encode(await expandTemplate(file, workspace, escapeValue), file, workspace);
      outputs.push({ bytes, path: destinations?.[index] ?? "", model: file === STDIN ? undefined : file });
    }
    if (!(await workspace.conclude())) return false;
    if (destinations) writeFiles(outputs);
    else for (const { bytes } of outputs) print(bytes);
    return true;
  },
};

/** In `--out-dir`, templates keep their places below the folder that they share. */
function destinationsOf(files: string[], { options }: Call): string[] | undefined {
  const { output, "out-dir": folder } = options;
  if (output !== undefined && (folder !== undefined || files.length > 1))
    throw new UsageError("-o takes one template; for several use --out-dir alone");
  if (folder === undefined) return output === undefined || output === STDIN ? undefined : [output];
  if (files.includes(STDIN))
    throw new UsageError("--out-dir needs templates with names; for standard input use -o");
  let shared = dirname(resolve(files[0] as string));
  while (files.some((file) => relative(shared, file).startsWith(`..${sep}`))) shared = dirname(shared);
  return files.map((file) => join(folder, relative(shared, file)));
}

/** Encodes a result as its template was, or names the property that does not fit. */
async function encode(result: DecodedText, file: string, { usage }: Workspace): Promise<Uint8Array> {
  try {
    return await encodeText(result);
  } catch (error) {
    for (const [property, value] of usage.asked) {
      const text = String(value ?? "");
      const fits = await encodeText({ ...result, text }).then(Boolean, () => false);
      if (fits || !result.text.includes(text)) continue;
      throw new PropertyError(
        "ENCODING",
        `the file is ${result.encoding}, which cannot hold this property's value`,
        { file, property },
      );
    }
    throw (error as PropertyError).with({ file });
  }
}
