import { PropertyError, type PropertyHelper, type Scope } from "@propertyhelper/core";
import type { Setting, SourceContext } from "@propertyhelper/resolve";
import { Secrets } from "@propertyhelper/secrets";
import type { Document, Item } from "./document.js";
import type { Layers } from "./layers.js";
import { withListsReplaced } from "./lists.js";

/** Those for the JSON, the locations and the profiles, which every load needs. */
const FIXED_RANKINGS = 3;

/** Reads the keys that steer the loading, such as `spring.config.import`, from the documents that count so far. */
export class Binder {
  readonly #context: SourceContext;
  readonly #documents: () => Document[];
  /** The listeners of the real helper are not to hear of this. */
  readonly #helper: PropertyHelper;
  #layers: Layers | undefined;
  #rankings = 0;

  constructor(context: SourceContext, documents: () => Document[]) {
    this.#context = context;
    this.#documents = documents;
    this.#helper = context.helper.createChild();
  }

  /** Tells it that the documents have changed. */
  forget(): void {
    this.#layers = undefined;
  }

  /** Runs code that uses `get` and `fill`, and waits for any async evaluator that they need. */
  settle<T>(task: () => T): Promise<T> {
    return this.#helper.settle(task, this.#context);
  }

  /** A key's value, as it is written. */
  raw(name: string, ask = (asked: string): unknown => this.#context.environment?.get(asked)): unknown {
    this.#layers ??= this.#rank();
    const match = this.#layers.find(name);
    return (match?.layer.isAboveEnvironment ? undefined : ask(name)) ?? match?.setting.value;
  }

  /** The value of a key that Spring binds as a list. Where the strongest source gives items, they are joined by commas. */
  rawList(name: string): unknown {
    const strength = this.#strengthOf(`${name}[0]`);
    if (strength <= this.#strengthOf(name)) return this.raw(name);
    const items: unknown[] = [];
    while (this.#strengthOf(`${name}[${items.length}]`) === strength)
      items.push(this.raw(`${name}[${items.length}]`));
    return items.join();
  }

  /** From 3 down: above the environment, in it, in a file, or nowhere. */
  #strengthOf(name: string): number {
    this.#layers ??= this.#rank();
    const match = this.#layers.find(name);
    if (match?.layer.isAboveEnvironment) return 3;
    return this.#context.environment?.get(name) !== undefined ? 2 : match ? 1 : 0;
  }

  /** Each ranking goes through all the documents, so a hostile file could make their number count twice. */
  #rank(): Layers {
    const { depth } = this.#helper.limits;
    const reason = `Over ${depth} documents have a condition or an import that depends on other values; join some, or raise the depth limit.`;
    if (++this.#rankings > depth + FIXED_RANKINGS) throw new PropertyError("LIMIT", reason);
    return withListsReplaced(this.#documents(), this.#context.environment);
  }

  /** As `rawList`, with its placeholders filled. */
  get(name: string): string | undefined {
    const value = this.rawList(name);
    return value === undefined ? undefined : this.fill({ name, value });
  }

  /** Fills the placeholders in a value. Those that are unset stay. */
  fill({ name, value = "", file, line }: Partial<Setting>): string {
    const secrets = new Secrets(this.#context.secrets).heed(this.#helper);
    const scope: Scope = {
      lookup: ({ name, ask }) => {
        const value = this.raw(name, ask);
        secrets.learn([{ name, value }]);
        return value;
      },
    };
    try {
      return this.#helper.expand(String(value), { scope, onUnset: "keep" });
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      const written = { text: String(value), owner: name };
      throw secrets.maskError(error, written).with({ file, line, column: undefined });
    }
  }

  /** The values of settings, filled and split at commas, each with its setting's place. */
  async items(settings: readonly Partial<Setting>[]): Promise<Item[]> {
    if (!settings.length) return [];
    const values = await this.settle(() => settings.map((it) => this.fill(it)));
    return settings.flatMap(({ file, line }, index) =>
      (values[index] ?? "")
        .split(",")
        .flatMap((text) => (text.trim() ? { text: text.trim(), file, line } : [])),
    );
  }
}
