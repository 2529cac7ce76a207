import { PropertyError } from "@propertyhelper/core";
import { type OpenText, openText } from "@propertyhelper/property-files";
import { STDIN } from "../open-project.js";
import { problemOf } from "../problem.js";
import type { Workspace } from "../workspace/workspace.js";

/** A template's text, with the name that messages call it by. */
export interface TemplateFile extends OpenText {
  file: string;
}

/** Gives an error its file, unless it is about another. */
export const placed = (error: unknown, file: string): unknown =>
  error instanceof PropertyError && !error.file ? error.with({ file }) : error;

/** Opens a template until the command ends. */
export async function readTemplate(
  path: string,
  { helper, project: { reader }, claim, loading, secrets, onEnd, onProblem }: Workspace,
): Promise<TemplateFile> {
  const file = path === STDIN ? "<stdin>" : path;
  const onWarning = (warning: PropertyError): void =>
    onProblem(problemOf("warning", warning.with({ file }), secrets));
  try {
    // A template that its tool parses is held in memory, as a property file is.
    const unsaved = claim.format ? reader.textOf(path) : reader.standInFor(path);
    const known =
      unsaved === undefined ? reader.fileCache.get(path)?.bytes : new TextEncoder().encode(unsaved);
    const text = await openText(path === STDIN ? process.stdin : known ? inOnePiece(known) : path, {
      limits: helper.limits,
      encoding: unsaved === undefined ? loading?.encoding : "utf-8",
      onWarning,
    });
    onEnd(text.close);
    return { ...text, file };
  } catch (error) {
    throw placed(error, file);
  }
}

async function* inOnePiece(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  yield bytes;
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
