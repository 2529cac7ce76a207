import { dirname, join, relative, sep } from "node:path";
import { repositoryOf } from "@propertyhelper/config";
import type { PropertyError } from "@propertyhelper/core";
import ignore from "ignore";
import type { Problem } from "../problem.js";
import type { Reader } from "../reader.js";
import { type Listing, list } from "./listing.js";
import { timeLimitFor } from "./patterns.js";

const NEVER_ENTERED = ["node_modules", ".git"];

/** No path is longer than this, so no longer line of a `.gitignore` is meant to fit one. */
const LONGEST_RULE = 4096;

/** A folder and those below it, each before its own, but for dependencies and what a `.gitignore` lists. */
export async function* walk(
  root: string,
  reader: Reader,
  onProblem: (problem: Problem) => void,
): AsyncGenerator<Listing> {
  async function rulesIn(folder: string): Promise<Rules> {
    const text = await reader.read(join(folder, ".gitignore")).catch(() => "");
    const lines = text.split(/\r?\n/).filter(({ length }) => length <= LONGEST_RULE);
    return new Rules(folder, lines, onProblem);
  }

  const above: Rules[] = [];
  const top = repositoryOf(root) ?? root;
  for (let folder = root; folder !== top; folder = dirname(folder))
    above.push(await rulesIn(dirname(folder)));
  // A folder that the user names is wanted, though the repository around it ignores it.
  const waiting: [string, Rules[]][] = [[root, rulesBelow(root, above) ?? []]];

  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [folder, outer] = next;
    const listing = list(folder);
    yield listing;
    const rules = listing.names.includes(".gitignore") ? [await rulesIn(folder), ...outer] : outer;
    for (const name of listing.folders.toReversed()) {
      const below = NEVER_ENTERED.includes(name) ? undefined : rulesBelow(join(folder, name), rules);
      if (below) waiting.push([join(folder, name), below]);
    }
  }
}

/** The rules that hold below a folder, or `undefined` if it is ignored. The nearest file with a word on it decides. */
function rulesBelow(folder: string, rules: Rules[]): Rules[] | undefined {
  const verdicts = rules.map((it) => it.ignores(folder));
  if (verdicts.find((it) => it !== undefined)) return undefined;
  return rules.map((it, index) => (verdicts[index] ? it.takingBack(folder) : it));
}

/** The rules of one `.gitignore`. */
class Rules {
  readonly #folder: string;
  readonly #onProblem: (problem: Problem) => void;
  readonly #limited: ReturnType<typeof timeLimitFor>;
  #lines: readonly string[];
  #patterns: ReturnType<typeof ignore> | undefined;

  constructor(folder: string, lines: readonly string[], onProblem: (problem: Problem) => void) {
    this.#folder = folder;
    this.#lines = lines;
    this.#onProblem = onProblem;
    this.#limited = timeLimitFor(
      lines.filter((line) => line.includes("*") && !line.startsWith("#")),
      join(folder, ".gitignore"),
    );
  }

  /** Whether they ignore a folder or take it back, or `undefined` if they have no word on it. */
  ignores(folder: string): boolean | undefined {
    if (!this.#lines.length) return undefined;
    try {
      const { ignored, unignored } = this.#limited(() => {
        this.#patterns ??= ignore({ ignorecase: false, allowRelativePaths: true }).add(this.#lines);
        return this.#patterns.test(this.#pathOf(folder));
      });
      return ignored || (unignored ? false : undefined);
    } catch (error) {
      const { reason = "This file has a pattern that cannot be used, so none of them is." } =
        error as PropertyError;
      this.#onProblem({
        level: "warning",
        code: "LIMIT",
        message: reason,
        file: join(this.#folder, ".gitignore"),
      });
      this.#lines = [];
      return undefined;
    }
  }

  /** The same rules, for below a folder that they ignore and a nearer file has taken back. */
  takingBack(folder: string): Rules {
    const literal = this.#pathOf(folder).replace(/[*?[\]\\]/g, "\\$&");
    return new Rules(this.#folder, [...this.#lines, `!/${literal}`], this.#onProblem);
  }

  #pathOf(folder: string): string {
    return `${relative(this.#folder, folder).replaceAll(sep, "/")}/`;
  }
}
