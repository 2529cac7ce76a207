import { type ExpandOptions, PropertyError, type PropertyHelper } from "@propertyhelper/core";
import { type Draft, unset } from "../problems/draft.js";
import { LongSource } from "../problems/source.js";
import type { Workspace } from "../workspace/workspace.js";
import { cachingHelper } from "./caching-helper.js";
import { placed, type TemplateFile } from "./template-file.js";

/** A large template can hold more problems than fit in memory. */
const MOST_PROBLEMS = 250_000;

/** Takes a result piece by piece. */
export interface Output {
  write(piece: string): void;
  /** Forgets what was written. */
  clear(): void;
}

/** A text that is filled by itself: a stretch of the template, or one of its scalars. */
export interface Part {
  text: string;
  /** The offset in the template for an index of the text. */
  offsetOf(index: number): number;
}

/** The stretch of a template that starts at `from`. */
export const partAt = (text: string, from: number): Part => ({ text, offsetOf: (index) => from + index });

/** One template on its way. It hands the result to the output, and what is wrong to the collector. */
export class Filling {
  readonly template: TemplateFile;
  readonly workspace: Workspace;
  /** It has none in a check. */
  readonly output: Output | undefined;
  readonly helper: PropertyHelper;
  readonly source: LongSource;
  /** Where placeholders count. A long template has none, as it is not held. */
  parts: Part[] = [];
  #length = 0;

  constructor(template: TemplateFile, workspace: Workspace, output?: Output) {
    const { helper, waiting, collector, secrets } = workspace;
    this.template = template;
    this.workspace = workspace;
    this.output = output;
    this.helper = waiting ? helper : cachingHelper(helper, [collector.usage, ...secrets.listeners]);
    this.source = new LongSource(template.pieces);
  }

  /** Adds to the result. Its parts are expanded one by one, so their sum is held against the limit here. */
  write(piece: string): void {
    const { characters } = this.helper.limits;
    this.#length += piece.length;
    if (this.#length > characters) {
      const reason = `The result is over the characters limit of ${characters}; raise limits.characters if it is meant to be.`;
      throw new PropertyError("LIMIT", reason, { file: this.template.file });
    }
    this.output?.write(piece);
  }

  /** A problem at an offset of the template. */
  draft(level: Draft["level"], error: Draft["error"], offset: number): Draft {
    const [property, reference] = [detached(error.property), detached(error.reference)];
    const { file } = this.template;
    return {
      level,
      error: { ...error, file, offset, line: undefined, property, reference },
      template: this.source,
    };
  }

  /** The options with which an expansion reports here. */
  optionsFor(offsetOf: Part["offsetOf"]): ExpandOptions {
    const { collector, scope, onProblem } = this.workspace;
    return {
      scope,
      onUnset: collector.onUnset,
      onError: (error) => {
        if (this.#isFull) throw error;
        collector.add(this.draft("error", error, offsetOf(error.offset ?? 0)));
      },
      onMissing: (missing) => {
        if (this.#isFull || !collector.unsetLevel) return;
        collector.add(this.draft(collector.unsetLevel, unset(missing), offsetOf(missing.offset)));
        const message = `To keep this short, only the first ${MOST_PROBLEMS} unset placeholders are reported.`;
        if (this.#isFull) onProblem({ level: "hint", code: "NOTE", message });
      },
    };
  }

  /** Reports a syntax error, which ends only its own part, and gives its offset. Anything else is thrown again. */
  addSyntaxError(error: unknown, offsetOf: Part["offsetOf"]): number {
    if (!isSyntaxError(error) || this.#isFull) throw placed(error, this.template.file);
    const offset = offsetOf(error.offset ?? 0);
    this.workspace.collector.add(this.draft("error", error, offset));
    return offset;
  }

  get #isFull(): boolean {
    return this.workspace.collector.drafts.length >= MOST_PROBLEMS;
  }
}

export const isSyntaxError = (error: unknown): error is PropertyError =>
  error instanceof PropertyError && error.code === "SYNTAX";

/** A copy of a string. A slice would keep its whole window in memory. */
const detached = (text: string | undefined): string | undefined => text && ` ${text}`.slice(1);
