import {
  type AsyncOptions,
  type Expander,
  type ExpandOptions,
  PropertyError,
  type PropertyHelper,
} from "@propertyhelper/core";
import { type Cutter, cutterFor } from "./cutter.js";
import { Place } from "./place.js";

/** The options of `expandAsync`, for a text that comes in pieces. */
export type StreamOptions = Omit<ExpandOptions, "series"> & AsyncOptions;

/** A held text that is longer than this is searched for a cut only when it has doubled, which keeps the time linear. */
const SHORT = 1024;

/** The longest string that V8 can make. */
const LONGEST = 2 ** 29 - 24;

/** Expands one text that comes in pieces. It holds back what the next piece could still change. */
export class Windows {
  readonly #helper: PropertyHelper;
  readonly #options: ExpandOptions & AsyncOptions;
  readonly #lastCut: Cutter;
  readonly #mayWait: boolean;
  /** Where the held text starts. */
  readonly #place = new Place();
  #held = "";
  #searchAt = 0;

  constructor(helper: PropertyHelper, options?: StreamOptions) {
    if (typeof helper?.expand !== "function") {
      throw new PropertyError("USAGE", "The first argument must be a PropertyHelper.");
    }
    const { expander, onError, onMissing, scope, signal } = options ?? {};
    const expanders = [...helper.delegates, expander ?? {}].filter(
      (it): it is Expander => "parsePropertyName" in it || "readPlaceholder" in it,
    );
    this.#helper = helper;
    this.#lastCut = cutterFor(expanders);
    this.#mayWait = Boolean(scope || signal) || helper.delegates.some((it) => "evaluate" in it && !it.sync);
    this.#options = {
      ...options,
      series: this,
      onError: onError && ((error) => onError(error.with({ offset: this.#place.offsetOf(error) }))),
      onMissing: onMissing && ((missing) => onMissing({ ...missing, offset: this.#place.offsetOf(missing) })),
    };
  }

  /** Takes the next piece, and gives as much of the result as is certain. */
  async add(piece: string): Promise<string> {
    if (typeof piece !== "string") {
      const advice = "Decode bytes first, with a TextDecoderStream or a Node stream's option encoding.";
      throw new PropertyError("USAGE", `Each piece of the text must be a string. ${advice}`);
    }
    if (this.#held) this.#checkRoom(piece);
    this.#held += piece;
    if (this.#held.length < this.#searchAt) return "";
    const cut = this.#lastCut(this.#held);
    const left = this.#held.length - cut;
    this.#searchAt = left > SHORT ? 2 * left : 0;
    return cut ? this.#expand(cut) : "";
  }

  /** Gives the rest of the result. */
  end(): Promise<string> {
    return this.#expand(this.#held.length);
  }

  async #expand(length: number): Promise<string> {
    const window = this.#held.slice(0, length);
    this.#held = this.#held.slice(length);
    try {
      const result = this.#mayWait
        ? await this.#helper.expandAsync(window, this.#options)
        : this.#helper.expand(window, this.#options);
      this.#place.pass(window);
      return result;
    } catch (error) {
      throw error instanceof PropertyError ? this.#place.locate(error) : error;
    }
  }

  /** A placeholder that never ends must not fill the memory. */
  #checkRoom(piece: string): void {
    const { fileBytes } = this.#helper.limits;
    const length = this.#held.length + piece.length;
    if (length <= LONGEST && (this.#held.length <= fileBytes || !piece)) return;
    const bound = length > LONGEST ? "a string can hold" : `the fileBytes limit of ${fileBytes}`;
    const reason = `The text from here on cannot be cut, and is longer than ${bound}. Look for a placeholder that is not closed.`;
    throw this.#place.locate(new PropertyError("LIMIT", reason, { offset: 0, line: 1, column: 1 }));
  }
}
