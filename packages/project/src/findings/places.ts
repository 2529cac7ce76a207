import { statSync } from "node:fs";
import { readText, SourceText } from "@propertyhelper/property-files";
import type { Setting } from "@propertyhelper/resolve";
import type { Workspace } from "../workspace/workspace.js";
import type { Finding } from "./findings.js";
import { type Span, ValueLocator } from "./locator.js";

/** How far past the start of its line a placeholder is looked for. */
const SEARCH_SPAN = 2 ** 16;

/** Finds where things stand in one file of settings or of a build, as that is written. */
export class Places {
  readonly source: SourceText;
  readonly #locators = new Map<Setting, ValueLocator>();
  readonly #cursors = new Map<string, number>();

  constructor(text: string) {
    this.source = new SourceText(text);
  }

  /** Reads the file again. A pipe cannot be read twice, and then a finding has its line alone. */
  static async of(
    file: string | undefined,
    { helper, encoding, textOf }: Workspace,
  ): Promise<Places | undefined> {
    if (!file || !statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
    const options = { limits: helper.limits, textOf };
    // A forced encoding is not that of a build file or a config.
    const decoded = await readText(file, { ...options, encoding }).catch(() => readText(file, options));
    return new Places(decoded.text);
  }

  /** Where a part of a setting's value is written. */
  inValue(setting: Setting, offset: number, length: number): Span | undefined {
    if (!this.#locators.has(setting)) this.#locators.set(setting, new ValueLocator(this.source, setting));
    return this.#locators.get(setting)?.spanOf(offset, length);
  }

  /** Where a setting's name is written. In a nested format that is its last key. */
  ofName({ name, line = 1, shape, valueAt }: Setting): Span {
    const [start, end] = [this.source.lineStart(line), this.source.lineStart(line + 1)];
    const last = valueAt?.line === line ? start + valueAt.column - 1 : end;
    const text = this.source.text.slice(Math.max(start, last - SEARCH_SPAN), last);
    const key = shape?.path.at(-1) ?? name;
    const keyAt = (it: string): number => (valueAt ? text.lastIndexOf(it) : indexOfKey(text, it));
    const written =
      typeof key === "string" ? [key, key.replace(/.*\./, "")].find((it) => keyAt(it) >= 0) : undefined;
    // A syntax may have given it another spelling of its name.
    const { 0: word = "", index = 0 } = /[^\s=:]+/.exec(text) ?? {};
    const at = last - text.length + (written === undefined ? index : keyAt(written));
    return [at, at + (written ?? word).length];
  }

  /** Where the placeholder of a finding is written, or failing that where its line starts. Ask in the order of the file. */
  ofFinding({ error, setting }: Finding): Span | undefined {
    const { line, column, offset = 0, reference } = error;
    if (line === undefined) return undefined;
    const start = this.source.lineStart(line);
    const piece = reference ?? "${";
    if (setting && String(setting.value).startsWith(reference ?? "", offset)) {
      const span = this.inValue(setting, offset, piece.length);
      if (span) return span;
    }
    if (!setting && column !== undefined) return [start + column - 1, start + column - 1 + piece.length];

    const key = `${line} ${piece}`;
    const from = Math.max(start + offset, this.#cursors.get(key) ?? 0);
    const found = this.source.text.slice(from, from + SEARCH_SPAN).indexOf(piece);
    if (found < 0) return [start, start];
    this.#cursors.set(key, from + found + 1);
    return [from + found, from + found + piece.length];
  }
}

/** A short key may also be a part of the word `export` before it. */
function indexOfKey(line: string, key: string): number {
  return line.indexOf(key, /^\s*export\s/.exec(line)?.[0].length ?? 0);
}
