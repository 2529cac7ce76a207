import { PropertyError } from "@propertyhelper/core";
import { encodeText } from "@propertyhelper/property-files";
import type { TemplateFile } from "./template.js";

/** Encodes a result piece by piece, as its template was encoded, so that its whole text is never held. */
export class OutputBuffer {
  readonly #template: TemplateFile;
  readonly #values: ReadonlyMap<string, unknown>;
  readonly #pieces: (Uint8Array | Promise<Uint8Array | PropertyError>)[] = [];
  /** The first half of a surrogate pair that a piece ended in. */
  #half = "";
  /** What is left of the memory that held the template. */
  #spare: Buffer | undefined;

  /** `values` are the properties that may have gone into the text. */
  constructor(template: TemplateFile, values: ReadonlyMap<string, unknown>) {
    this.#template = template;
    this.#values = values;
    this.#spare = template.encoding === "utf-8" && !template.bom ? template.spare : undefined;
  }

  write(piece: string): void {
    const text = this.#half + piece;
    this.#half = /[\uD800-\uDBFF]/.test(text.slice(-1)) ? text.slice(-1) : "";
    this.#add(this.#half ? text.slice(0, -1) : text);
  }

  async end(): Promise<Uint8Array[]> {
    if (this.#half) this.#add(this.#half);
    return (await Promise.all(this.#pieces)).map((piece) => {
      if (piece instanceof PropertyError) throw piece;
      return piece;
    });
  }

  #add(text: string): void {
    const spare = this.#spare;
    // In UTF-8, a unit of a string takes three bytes at most.
    if (spare && spare.length >= 3 * text.length && !/\p{Surrogate}/u.test(text)) {
      const count = spare.write(text);
      this.#pieces.push(spare.subarray(0, count));
      this.#spare = spare.subarray(count);
      return;
    }
    const { encoding, bom } = this.#template;
    const bytes = encodeText({ text, encoding, bom: bom && !this.#pieces.length });
    this.#pieces.push(bytes.catch(this.#explain.bind(this)));
  }

  /** Names the property that does not fit the encoding. */
  async #explain(error: PropertyError): Promise<PropertyError> {
    const { encoding, file } = this.#template;
    for (const [property, value] of this.#values) {
      const fits = await encodeText({ encoding, bom: false, text: String(value ?? "") }).then(
        Boolean,
        () => false,
      );
      if (fits) continue;
      return new PropertyError(
        "ENCODING",
        `the file is ${encoding}, which cannot hold this property's value`,
        { file, property },
      );
    }
    return error.with({ file });
  }
}
