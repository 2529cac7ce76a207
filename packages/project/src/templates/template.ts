import {
  type AsyncOptions,
  type ExpandOptions,
  PropertyError,
  type PropertyHelper,
} from "@propertyhelper/core";
import { expandPieces } from "@propertyhelper/stream";
import { caveatFinder } from "../findings/caveats.js";
import { type Finding, unset } from "../findings/findings.js";
import { cutPlaceholders, missingExpander } from "../findings/pitfalls.js";
import { LongSource, linesAfter } from "../findings/source.js";
import type { Workspace } from "../workspace/workspace.js";
import { cachingHelper } from "./caching-helper.js";
import { CaveatWatch } from "./caveat-watch.js";
import { adviseOnComments } from "./in-comments.js";
import { placed, type TemplateFile, wholeText } from "./template-file.js";

/** What is done to each inserted value, or what fills the whole text where that depends on the value's place. */
export type Escape =
  | ((value: string) => string)
  | {
      fill(
        helper: PropertyHelper,
        text: string,
        options: ExpandOptions & AsyncOptions,
        workspace: Workspace,
      ): Promise<string>;
    };

/** A large template can hold more findings than fit in memory. */
const MOST_FINDINGS = 250_000;

/** Expands a template, hands the result to `write` in pieces, and gives what is wrong in it to the collector. */
export async function expandTemplate(
  source: TemplateFile,
  workspace: Workspace,
  write: (piece: string) => void = () => {},
  escaping?: Escape,
): Promise<void> {
  const { file, pieces, isLong } = source;
  const { collector, scope, waiting } = workspace;
  const { findings } = collector;
  const template = source.source ?? new LongSource(pieces);
  const fill = typeof escaping === "object" ? escaping.fill : undefined;
  const helper = waiting
    ? workspace.helper
    : cachingHelper(workspace.helper, [collector.usage, ...workspace.secrets.listeners]);
  const isFull = (): boolean => findings.length >= MOST_FINDINGS;

  /** Expands the part of the text that starts at `from`. Where a syntax error ends it, it gives that error's offset. */
  async function expandPart(
    part: string | Iterable<string>,
    from: number,
    onChunk?: (piece: string) => void,
  ): Promise<number | undefined> {
    const place = (error: Finding["error"]): Omit<Finding, "level"> => ({
      error: {
        ...error,
        file,
        offset: from + (error.offset ?? 0),
        line: undefined,
        property: detached(error.property),
        reference: detached(error.reference),
      },
      template,
    });
    const options = {
      ...waiting,
      scope,
      onChunk,
      escape: typeof escaping === "function" ? escaping : undefined,
      onUnset: collector.onUnset,
      onError(error) {
        if (isFull()) throw error;
        findings.push({ level: "error", ...place(error) });
      },
      onMissing(missing) {
        if (isFull() || !collector.mindsUnset) return;
        collector.addUnset(place(unset(missing)));
        if (isFull())
          workspace.onProblem({
            level: "hint",
            code: "NOTE",
            message: `To keep this short, only the first ${MOST_FINDINGS} unset placeholders are reported.`,
          });
      },
    } satisfies ExpandOptions;
    try {
      if (typeof part === "string") {
        let rest: string;
        if (fill) rest = await fill(helper, part, options, workspace);
        else rest = waiting ? await helper.expandAsync(part, options) : helper.expand(part, options);
        onChunk?.(rest);
      } else for await (const piece of expandPieces(helper, part, options)) onChunk?.(piece);
      return undefined;
    } catch (error) {
      if (!(error instanceof PropertyError) || error.code !== "SYNTAX" || isFull()) throw placed(error, file);
      findings.push({ level: "error", ...place(error) });
      return from + (error.offset ?? 0);
    }
  }

  const first = findings.length;
  const watch = new CaveatWatch(caveatFinder(workspace));
  const text = isLong && !fill ? watch.over(pieces()) : wholeText(source);
  if (typeof text === "string") watch.hear(text, 0);
  const errorAt = await expandPart(text, 0, write);
  for (const error of watch.found.values())
    findings.push({
      level: "hint",
      error: { ...error, file, reference: detached(error.reference) },
      template,
    });
  for (const error of cutPlaceholdersIn(source, workspace))
    findings.push({ level: "suspect", error: { ...error, file }, template });
  findings.push(...missingExpander(workspace.helper));
  if (fill) return;
  // An unclosed placeholder swallows the rest of the text, so the lines after it are checked one by one.
  if (errorAt !== undefined) {
    for (const [line, offset] of linesAfter(source.source ? [source.source.text] : pieces(), errorAt))
      await expandPart(line, offset);
  }
  const own = findings.slice(first).filter((it) => it.template === template);
  // For `check`, the comments are gone already.
  if (!source.source) await adviseOnComments(own, source, workspace);
}

/** A copy of a string. A slice would keep its whole window in memory. */
const detached = (text: string | undefined): string | undefined => text && ` ${text}`.slice(1);

/** The first place of each name that ended too early, wherever the pieces end. */
function* cutPlaceholdersIn(
  { pieces }: TemplateFile,
  { helper, collector }: Workspace,
): Generator<Finding["error"]> {
  const names = new Set(collector.usage.cutNames);
  const overlap = Math.max(0, ...Array.from(names, (name) => `\${${name}}`.length));
  let [text, start] = ["", 0];
  for (const piece of names.size ? pieces() : []) {
    const dropped = Math.max(0, text.length - overlap);
    [text, start] = [text.slice(dropped) + piece, start + dropped];
    for (const error of cutPlaceholders(text, helper, names)) {
      names.delete(error.property);
      yield { ...error, offset: start + error.offset };
    }
  }
}
