import { Neighbours } from "./neighbours.js";
import { isTypo } from "./suggest.js";

type Speller = (name: string) => string;

const asWritten: Speller = (name) => name;

/**
 * The names that a project sets or declares, and which of them an unset name is a typo for.
 * It answers as `suggest` does, but is made for many questions.
 * @internal
 */
export class KnownNames {
  readonly names: ReadonlySet<string>;
  /** What all the spellings of a name share. */
  readonly plainName: Speller;
  readonly #list: readonly string[];
  readonly #indexes = new Map<Speller, { spellings: string[]; neighbours: Neighbours }>();

  constructor(names: Iterable<string>, plainName: Speller = asWritten) {
    this.names = new Set(names);
    this.plainName = plainName;
    this.#list = [...this.names];
  }

  /** The name that was meant, if `name` is one edit from it. A value seldom means its `owner`, which would be a cycle. */
  meantBy(name: string, owner?: string): string | undefined {
    if (this.names.has(name)) return undefined;
    const isOther = (it: string): boolean =>
      owner === undefined || this.plainName(it) !== this.plainName(owner);
    if (this.plainName === asWritten) return this.#find(name, asWritten, isOther);
    // Where keys have several spellings, a name in capitals is that of a variable, and none of them.
    if (!/[a-z]/.test(name))
      return this.#find(name, asWritten, (it) => isOther(it) && it.toUpperCase() !== name);
    return this.#find(name, asWritten, isOther) ?? this.#find(name, this.plainName, isOther);
  }

  #find(name: string, spell: Speller, mayBeMeant: (name: string) => boolean): string | undefined {
    let index = this.#indexes.get(spell);
    if (!index) {
      const spellings = this.#list.map((it) => spell(it));
      index = { spellings, neighbours: new Neighbours(spellings) };
      this.#indexes.set(spell, index);
    }
    const { spellings, neighbours } = index;
    const written = spell(name);
    const found = neighbours.find(written, (position) => {
      const known = spellings[position] as string;
      return (known === written || isTypo(written, known)) && mayBeMeant(this.#list[position] as string);
    });
    return this.#list[found];
  }
}
