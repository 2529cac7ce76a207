import { type ExpandOptions, PropertyError } from "@propertyhelper/core";
import { type DecodedText, readText, SourceText } from "@propertyhelper/property-files";
import { report } from "./terminal.js";
import type { Workspace } from "./workspace.js";

/** The operand that stands for standard input. */
export const STDIN = "-";

/** A large template can hold more findings than fit in memory. */
const MOST_FINDINGS = 250_000;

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
  const isFull = (): boolean => findings.length >= MOST_FINDINGS;
  const template = new SourceText(input.text);

  /** Gives the expanded part or, where a syntax error ended it, that error's offset. */
  async function expandPart(from: number, to?: number): Promise<string | number> {
    const options: ExpandOptions = {
      onUnset: isFull() && onUnset === "throw" ? "keep" : onUnset,
      escape: escapeValue,
      onError: note,
    };

    function note(error: PropertyError): number {
      if (isFull() && error.code !== "UNSET") throw error;
      const offset = from + (error.offset ?? 0);
      findings.push({ error: { ...error, file, offset, line: undefined }, template });
      if (isFull() && error.code === "UNSET") {
        report("note", `only the first ${MOST_FINDINGS} unset references are reported`);
        options.onUnset = "keep";
      }
      return offset;
    }

    try {
      return await helper.expandAsync(input.text.slice(from, to), options);
    } catch (error) {
      if (error instanceof PropertyError && error.code === "SYNTAX" && !isFull()) return note(error);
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
