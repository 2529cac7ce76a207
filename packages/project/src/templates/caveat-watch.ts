import type { Draft } from "../problems/draft.js";
import type { Workspace } from "../workspace/workspace.js";

type Find = (text: string) => Draft["error"][];

/** A placeholder that the end of a piece cuts is found in the next, if it is no longer than this. */
const OVERLAP = 512;

/** A user would not read more warnings than this. */
const MOST_CAVEATS = 100;

/** Looks for a syntax's caveats in the pieces of a template as they pass, so that a long one is not read again. */
export class CaveatWatch {
  /** By its reason, the first place of each. */
  readonly found = new Map<string, Draft["error"]>();
  readonly #finders: Find[];

  constructor(finders: readonly (Find | false | undefined)[]) {
    this.#finders = finders.filter((it) => typeof it === "function");
  }

  /** Gives the same pieces. */
  *over(pieces: Iterable<string>): Generator<string> {
    let [tail, start] = ["", 0];
    for (const piece of pieces) {
      // Joining all of the piece to the tail would copy it.
      if (tail) this.hear(tail + piece.slice(0, OVERLAP), (index) => start - tail.length + index);
      this.hear(piece, (index) => start + index);
      tail = (tail + piece.slice(-OVERLAP)).slice(-OVERLAP);
      start += piece.length;
      yield piece;
    }
  }

  /** Looks at a part of the template. */
  hear(text: string, offsetOf: (index: number) => number): void {
    if (this.found.size === MOST_CAVEATS) return;
    for (const caveat of this.#finders.flatMap((find) => find(text))) {
      if (this.found.size < MOST_CAVEATS && !this.found.has(caveat.reason))
        this.found.set(caveat.reason, { ...caveat, offset: offsetOf(caveat.offset ?? 0) });
    }
  }
}

/** Finds a `$$` that stands alone, as a shell's process id and SQL's quotes do, if the syntax makes one `$` of it. */
export function halvedDollars({ helper }: Workspace): Find | undefined {
  if (helper.expand("$$", { onUnset: "keep" }) !== "$") return undefined;
  const reason =
    'This syntax gives one "$" for two; write "$$$$" to keep both, or use --syntax envsubst, which has no escape';
  return (text) => {
    const offset = text.includes("$$") ? text.search(/(?<![$\w])\$\$(?![^\s;"])/) : -1;
    return offset < 0 ? [] : [{ code: "CAVEAT", reason, reference: "$$", offset }];
  };
}
