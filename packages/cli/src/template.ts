import { type ExpandOptions, PropertyError } from "@propertyhelper/core";
import { type DecodedText, readText, SourceText } from "@propertyhelper/property-files";
import { cachingHelper } from "./caching-helper.js";
import { type Finding, unset } from "./findings.js";
import { cutPlaceholders, missingExpander } from "./pitfalls.js";
import { report, reportError } from "./terminal.js";
import type { Workspace } from "./workspace.js";

/** The operand that stands for standard input. */
export const STDIN = "-";

/** A large template can hold more findings than fit in memory. */
const MOST_FINDINGS = 250_000;

/** A template's text, with the name that messages call it by. */
export interface TemplateFile extends DecodedText {
  file: string;
  /** The memory that held its bytes, which the result may use. */
  spare: Buffer | undefined;
}

const placed = (error: unknown, file: string): unknown =>
  error instanceof PropertyError && !error.file ? error.with({ file }) : error;

export async function readTemplate(path: string, { helper, encoding }: Workspace): Promise<TemplateFile> {
  const file = path === STDIN ? "<stdin>" : path;
  const onWarning = (warning: PropertyError): void => reportError("warning", warning.with({ file }));
  try {
    let spare: Buffer | undefined;
    const onSpareBuffer = (buffer: Buffer): void => {
      spare = buffer;
    };
    const decoded = await readText(path === STDIN ? process.stdin : path, {
      limits: helper.limits,
      encoding,
      onWarning,
      onSpareBuffer,
    });
    return { ...decoded, file, spare };
  } catch (error) {
    throw placed(error, file);
  }
}

/** Expands a template, hands the result to `write` in pieces, and gives what is wrong in it to the collector. */
export async function expandTemplate(
  { text, file }: TemplateFile,
  { helper, collector, scope, waiting }: Workspace,
  write: (piece: string) => void = () => {},
  escapeValue?: ExpandOptions["escape"],
): Promise<void> {
  const { findings, usage } = collector;
  const template = new SourceText(text);
  const quick = cachingHelper(helper);
  const isFull = (): boolean => findings.length >= MOST_FINDINGS;

  /** Expands part of the text. Where a syntax error ends it, it gives that error's offset. */
  async function expandPart(
    from: number,
    to: number,
    onChunk?: (piece: string) => void,
  ): Promise<number | undefined> {
    const place = (error: Finding["error"]): Omit<Finding, "level"> => ({
      error: { ...error, file, offset: from + (error.offset ?? 0), line: undefined },
      template,
    });
    const options: ExpandOptions = {
      scope,
      onChunk,
      escape: escapeValue,
      onUnset: collector.onUnset,
      onError(error) {
        if (isFull()) throw error;
        findings.push({ level: "error", ...place(error) });
      },
      onMissing(missing) {
        if (isFull() || !collector.mindsUnset) return;
        collector.addUnset(place(unset(missing)));
        if (isFull()) report("note", `only the first ${MOST_FINDINGS} unset placeholders are reported`);
      },
    };
    try {
      const part = text.slice(from, to);
      const rest = waiting
        ? await helper.expandAsync(part, { ...options, ...waiting })
        : quick.expand(part, options);
      onChunk?.(rest);
      return undefined;
    } catch (error) {
      if (!(error instanceof PropertyError) || error.code !== "SYNTAX" || isFull()) throw placed(error, file);
      findings.push({ level: "error", ...place(error) });
      return from + (error.offset ?? 0);
    }
  }

  const errorAt = await expandPart(0, text.length, write);
  for (const error of cutPlaceholders(text, helper, usage.cutNames))
    findings.push({ level: "suspect", error: { ...error, file }, template });
  findings.push(...missingExpander(helper));
  if (errorAt === undefined) return;
  // An unclosed placeholder swallows the rest of the text, so the lines after it are checked one by one.
  for (let line = template.positionAt(errorAt).line + 1; template.lineStart(line) < text.length; line++) {
    await expandPart(template.lineStart(line), template.lineStart(line + 1));
  }
}
