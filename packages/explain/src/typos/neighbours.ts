/** Nobody types a longer name. */
const LONGEST = 200;

/** Any large odd number would do. */
const BASE = 0x01000193;

/**
 * Narrows a search for the names that are one edit from another, in a time that does not grow with their number.
 * Two such names leave the same text when each loses at most one character, so a name is filed under the hash of each
 * text that it can leave. The chains of that table are typed arrays, as a `Map` would take ten times the memory.
 */
export class Neighbours {
  readonly #firstEntry: Int32Array;
  readonly #nextEntry: Int32Array;
  readonly #positionOf: Int32Array;
  readonly #hashOf: Uint32Array;

  constructor(names: readonly string[]) {
    const size = names.reduce((sum, name) => sum + Math.min(name.length, LONGEST) + 2, 1);
    this.#firstEntry = new Int32Array(size);
    this.#nextEntry = new Int32Array(size);
    this.#positionOf = new Int32Array(size);
    this.#hashOf = new Uint32Array(size);
    // The entry 0 ends a chain. The last name goes in first, so that each chain is in the order of the names.
    let entry = 0;
    for (let position = names.length - 1; position >= 0; position--) {
      const { plain, withoutDigit } = hashesOf(names[position] as string);
      for (const hash of [...plain, ...withoutDigit.map(marked)]) {
        this.#positionOf[++entry] = position;
        this.#hashOf[entry] = hash;
        this.#nextEntry[entry] = this.#firstEntry[hash % size] as number;
        this.#firstEntry[hash % size] = entry;
      }
    }
  }

  /** The lowest position that `fits`, among those of the names that may be one edit from `name`. Else `Infinity`. */
  find(name: string, fits: (position: number) => boolean): number {
    let lowest = Infinity;
    const { plain, withoutDigit } = hashesOf(name);
    // Two names that each lose a digit differ only in digits, and a numbered name has a great many such neighbours.
    for (const hash of [...plain, ...plain.map(marked), ...withoutDigit]) {
      let entry = this.#firstEntry[hash % this.#firstEntry.length];
      for (; entry && (this.#positionOf[entry] as number) < lowest; entry = this.#nextEntry[entry]) {
        const position = this.#positionOf[entry] as number;
        if (this.#hashOf[entry] === hash && fits(position)) lowest = position;
      }
    }
    return lowest;
  }
}

/** The hashes of a name as it is, in any letter case, and without each of its characters. Those without a digit are apart. */
function hashesOf(name: string): { plain: number[]; withoutDigit: number[] } {
  if (name.length > LONGEST) return { plain: [], withoutDigit: [] };
  const plain = [hashOf(name), hashOf(`\0${name.toLowerCase()}`)];
  const withoutDigit: number[] = [];
  let shortened = hashOf(name.slice(1));
  for (let gap = 0, weight = 1; gap < name.length; gap++, weight = Math.imul(weight, BASE)) {
    const lost = name.charAt(gap);
    (lost >= "0" && lost <= "9" ? withoutDigit : plain).push(shortened);
    // When the gap moves on by one, a single character of the shortened name changes.
    shortened = (shortened + Math.imul(name.charCodeAt(gap) - name.charCodeAt(gap + 1), weight)) >>> 0;
  }
  return { plain, withoutDigit };
}

/** The hash under which a name is filed that has lost a digit. */
const marked = (hash: number): number => ~hash >>> 0;

function hashOf(text: string): number {
  let hash = 0;
  for (let at = text.length - 1; at >= 0; at--) hash = (Math.imul(hash, BASE) + text.charCodeAt(at)) >>> 0;
  return hash;
}
