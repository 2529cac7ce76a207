/** Words that are one edit apart and both in use, as in `HTTP_PORT` beside `HTTPS_PORT`. */
const SIBLINGS = /\d+|https?|wss?|[ug]id(?![a-z])/gi;

/** In a shorter name, one edit makes another word. */
const SHORTEST = 3;

type Index = Map<string, [spelling: string, name: string][]>;

/** The names that a project sets or declares, and which of them an unset name is a slip for. */
export class KnownNames {
  readonly names: ReadonlySet<string>;
  /** What all the spellings of a name share. */
  readonly plainName: (name: string) => string;
  readonly #hasSpellings: boolean;
  readonly #indexes = new Map<unknown, Index>();

  constructor(names: Iterable<string>, plainName?: (name: string) => string) {
    this.names = new Set(names);
    this.plainName = plainName ?? asWritten;
    this.#hasSpellings = plainName !== undefined;
  }

  /** The name that was meant, if `name` is one edit from it. A value seldom means its `owner`, which would be a cycle. */
  meantBy(name: string, owner?: string): string | undefined {
    if (this.names.has(name)) return undefined;
    // A name in capitals is that of a variable, and no other spelling of a key.
    const spellers = this.#hasSpellings && /[a-z]/.test(name) ? [asWritten, this.plainName] : [asWritten];
    const isOther = (it: string): boolean =>
      owner === undefined || this.plainName(it) !== this.plainName(owner);
    for (const spell of spellers) {
      const wanted = spell(name);
      const index = this.#indexBy(spell);
      for (const half of [0, 1, -1].flatMap((more) => halvesOf(wanted, wanted.length + more))) {
        const found = index.get(half)?.find(([spelling, it]) => isSlip(wanted, spelling) && isOther(it));
        if (found) return found[1];
      }
    }
    return undefined;
  }

  /** The names by their halves, so that few are compared. */
  #indexBy(spell: (name: string) => string): Index {
    let index = this.#indexes.get(spell);
    if (index) return index;
    index = new Map();
    for (const name of this.names) {
      const spelling = spell(name);
      for (const half of halvesOf(spelling, spelling.length))
        if (!index.get(half)?.push([spelling, name])) index.set(half, [[spelling, name]]);
    }
    this.#indexes.set(spell, index);
    return index;
  }
}

const asWritten = (name: string): string => name;

/** One edit of a name of that length leaves its start or its end as it is. */
function halvesOf(name: string, length: number): string[] {
  const kept = Math.max(0, (length - 1) >> 1);
  return [`${length}<${name.slice(0, kept)}`, `${length}>${name.slice(name.length - kept)}`];
}

function isSlip(written: string, known: string): boolean {
  if (written === known) return true;
  if (Math.max(written.length, known.length) < SHORTEST || !isOneEdit(written, known)) return false;
  const stem = (name: string): string => name.replace(SIBLINGS, (word) => (/\d/.test(word) ? "" : "\0"));
  return stem(written) !== stem(known);
}

/** Whether a character is added, dropped or changed, or two have changed places. */
function isOneEdit(from: string, to: string): boolean {
  let start = 0;
  while (start < from.length && from[start] === to[start]) start++;
  let [fromEnd, toEnd] = [from.length, to.length];
  while (fromEnd > start && toEnd > start && from[fromEnd - 1] === to[toEnd - 1])
    [fromEnd, toEnd] = [fromEnd - 1, toEnd - 1];
  const [dropped, added] = [fromEnd - start, toEnd - start];
  const isSwap =
    dropped === 2 && added === 2 && from[start] === to[start + 1] && from[start + 1] === to[start];
  return (dropped <= 1 && added <= 1) || isSwap;
}
