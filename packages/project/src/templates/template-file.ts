import { PropertyError } from "@propertyhelper/core";
import { type OpenText, openText, type SourceText } from "@propertyhelper/property-files";
import { problemOf } from "../problem.js";
import type { Workspace } from "../workspace/workspace.js";

/** The operand that stands for standard input. */
export const STDIN = "-";

/** A template's text, with the name that messages call it by. */
export interface TemplateFile extends OpenText {
  file: string;
  /** What its findings point into, where that is not its text. */
  source?: SourceText;
}

/** Gives an error its file, unless it is about another. */
export const placed = (error: unknown, file: string): unknown =>
  error instanceof PropertyError && !error.file ? error.with({ file }) : error;

/** Opens a template until the command ends. */
export async function readTemplate(
  path: string,
  { helper, encoding, secrets, textOf, onEnd, onProblem }: Workspace,
): Promise<TemplateFile> {
  const file = path === STDIN ? "<stdin>" : path;
  const onWarning = (warning: PropertyError): void =>
    onProblem(problemOf("warning", warning.with({ file }), secrets));
  try {
    const unsaved = textOf?.(path);
    const text = await openText(
      path === STDIN ? process.stdin : unsaved === undefined ? path : bytesOf(unsaved),
      {
        limits: helper.limits,
        encoding: unsaved === undefined ? encoding : "utf-8",
        onWarning,
      },
    );
    onEnd(text.close);
    return { ...text, file };
  } catch (error) {
    throw placed(error, file);
  }
}

async function* bytesOf(text: string): AsyncGenerator<Uint8Array> {
  yield new TextEncoder().encode(text);
}

/** The whole text of a template, for work that cannot be done in windows. */
export function wholeText({ file, pieces }: TemplateFile): string {
  try {
    return [...pieces()].join("");
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    const reason =
      "The template must be read whole, and is longer than a string can be. Split it into smaller files.";
    throw new PropertyError("LIMIT", reason, { file, cause });
  }
}

/** The same template with another text, which is held in memory. */
export const withText = (template: TemplateFile, text: string): TemplateFile => ({
  ...template,
  isLong: false,
  pieces: () => [text],
});
