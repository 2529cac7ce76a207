import { SourceText } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import type { Reader } from "../reader.js";
import type { Draft } from "./draft.js";
import { type Span, ValueLocator } from "./locator.js";
import type { Source } from "./source.js";

/** Places problems in the texts that the parsers have read. */
export class Places {
  readonly #texts: Reader["fileCache"];
  readonly #sources = new Map<string, SourceText>();
  readonly #locators = new Map<Setting, ValueLocator>();

  constructor({ fileCache }: Reader) {
    this.#texts = fileCache;
  }

  /** A file as it was read. */
  sourceOf(file = ""): SourceText | undefined {
    const text = this.#texts.get(file)?.text;
    if (text !== undefined && !this.#sources.has(file)) this.#sources.set(file, new SourceText(text));
    return this.#sources.get(file);
  }

  /** Where the placeholder of a problem is written, if that is known. */
  of({ error, setting, template }: Draft): { source: Source; span: Span } | undefined {
    const { file, line, column, offset, reference = "" } = error;
    if (template)
      return offset === undefined
        ? undefined
        : { source: template, span: [offset, offset + reference.length] };
    const source = this.sourceOf(file);
    if (!source || line === undefined) return undefined;
    if (!setting) {
      const start = source.lineStart(line) + (column ?? 1) - 1;
      return column && reference ? { source, span: [start, start + reference.length] } : undefined;
    }
    // In a syntax that expands values in turn, the placeholder may stand in another value.
    if (offset === undefined || !String(setting.value).startsWith(reference, offset)) return undefined;
    if (!this.#locators.has(setting)) this.#locators.set(setting, new ValueLocator(source, setting));
    const span = this.#locators.get(setting)?.spanOf(offset, reference.length || 1);
    return span && { source, span };
  }
}
