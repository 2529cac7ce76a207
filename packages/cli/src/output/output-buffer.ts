import { PropertyError } from "@propertyhelper/core";
import type { TemplateFile, Workspace } from "@propertyhelper/project";
import { Spool } from "@propertyhelper/property-files";

/** Encodes a result piece by piece, as its template was encoded, and keeps it until the command has succeeded. */
export class OutputBuffer {
  readonly #template: TemplateFile;
  /** The properties that may have gone into the text. */
  readonly #values: ReadonlyMap<string, unknown>;
  #spool = new Spool();
  /** The first half of a surrogate pair that a piece ended in. */
  #half = "";
  #failure: PropertyError | undefined;

  constructor(template: TemplateFile, { collector, onEnd }: Workspace) {
    this.#template = template;
    this.#values = collector.usage.asked;
    onEnd(() => this.#spool.close());
    this.clear();
  }

  clear(): void {
    this.#spool.close();
    [this.#spool, this.#half, this.#failure] = [new Spool(), "", undefined];
    if (this.#template.bom) this.#add("\uFEFF");
  }

  write(piece: string): void {
    const text = this.#half + piece;
    this.#half = /[\uD800-\uDBFF]/.test(text.slice(-1)) ? text.slice(-1) : "";
    this.#add(this.#half ? text.slice(0, -1) : text);
  }

  /** The bytes of the result, which can be read more than once. */
  end(): Iterable<Uint8Array> {
    if (this.#half) this.#add(this.#half);
    if (this.#failure) throw this.#explain(this.#failure);
    return this.#spool;
  }

  #add(text: string): void {
    const bytes = this.#failure ?? this.#encode(text);
    if (bytes instanceof PropertyError) this.#failure = bytes;
    else this.#spool.add(bytes);
  }

  #encode(text: string): Uint8Array | PropertyError {
    try {
      return this.#template.encode(text);
    } catch (error) {
      if (error instanceof PropertyError) return error;
      throw error;
    }
  }

  /** Names the property that does not fit the encoding. */
  #explain(error: PropertyError): PropertyError {
    const { encoding, file } = this.#template;
    for (const [property, value] of this.#values) {
      if (!(this.#encode(String(value ?? "")) instanceof PropertyError)) continue;
      const reason = `The file is ${encoding}, which cannot hold this property's value; save the file as UTF-8.`;
      return new PropertyError("ENCODING", reason, { file, property });
    }
    return error.with({ file });
  }
}
