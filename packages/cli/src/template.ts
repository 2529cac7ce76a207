import { type ExpandOptions, PropertyError } from "@propertyhelper/core";
import { type DecodedText, readText, SourceText } from "@propertyhelper/property-files";
import type { Workspace } from "./workspace.js";

/** The operand that stands for standard input. */
export const STDIN = "-";

/** Reads and expands a template, and adds what is wrong in it to the workspace's findings. */
export async function expandTemplate(
  path: string,
  workspace: Workspace,
  escapeValue?: ExpandOptions["escape"],
): Promise<DecodedText> {
  const { helper, onUnset, findings } = workspace;
  const file = path === STDIN ? "<stdin>" : path;
  const placed = (error: unknown): unknown =>
    error instanceof PropertyError && !error.file ? error.with({ file }) : error;
  const input = await readText(path === STDIN ? process.stdin : path, { limits: helper.limits }).catch(
    (error) => {
      throw placed(error);
    },
  );
  const template = new SourceText(input.text);

  /** Gives the expanded part or, where a syntax error ended it, that error's offset. */
  async function expandPart(from: number, to?: number): Promise<string | number> {
    const note = (error: PropertyError): number => {
      const offset = from + (error.offset ?? 0);
      findings.push({ error: error.with({ file, offset, line: undefined, column: undefined }), template });
      return offset;
    };
    try {
      return await helper.expandAsync(input.text.slice(from, to), {
        onUnset,
        escape: escapeValue,
        onError: note,
      });
    } catch (error) {
      if (error instanceof PropertyError && error.code === "SYNTAX") return note(error);
      throw placed(error);
    }
  }

  const result = await expandPart(0);
  if (typeof result === "string") return { ...input, text: result };
  // An unclosed reference swallows the rest of the text, so the lines after it are checked one by one.
  for (
    let line = template.positionAt(result).line + 1;
    template.lineStart(line) < input.text.length;
    line++
  ) {
    await expandPart(template.lineStart(line), template.lineStart(line + 1));
  }
  return input;
}
