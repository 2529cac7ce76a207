import { rawAttribute, type WrittenElement } from "../api/written-element.js";

/** By the name of a target, those of others. */
type Links = Map<string, string[]>;

/** No target can have this name. */
const TOP_LEVEL = "";

/** Which parts of a build run after which, as far as its targets tell. */
export class RunOrder {
  /** The name of the target that each element is in. One in a macro or a preset may run anywhere, and is absent. */
  readonly #homes = new Map<WrittenElement, string>();
  readonly #dependencies: Links = new Map();
  /** What each target depends on or calls, and the reverse. */
  readonly #runs: Links = new Map();
  readonly #runBy: Links = new Map();
  readonly #followers = new Map<string, Set<string>>();

  constructor(roots: readonly WrittenElement[]) {
    for (const part of roots.flatMap(({ children }) => children)) {
      const isTarget = part.name === "target" || part.name === "extension-point";
      const home = isTarget ? (rawAttribute(part, "name") ?? "") : TOP_LEVEL;
      this.#addElements(part, home);
      for (const name of isTarget ? listIn(part, "depends") : []) {
        link(this.#dependencies, home, name);
        this.#addRun(home, name);
      }
      for (const point of listIn(part, "extensionof")) this.#addRun(point, home);
    }
  }

  /** Whether the build may come to `later` with what `earlier` has set, if it is asked for one target. */
  mayFollow(later: WrittenElement, earlier: WrittenElement): boolean {
    const [first, second] = [this.#homes.get(earlier), this.#homes.get(later)];
    if (first === undefined || second === undefined || first === TOP_LEVEL || first === second) return true;
    const followers = this.#followers.get(first) ?? this.#followersOf(first);
    this.#followers.set(first, followers);
    return followers.has(second);
  }

  #followersOf(target: string): Set<string> {
    const together = closure(closure([target], this.#runBy), this.#runs);
    for (const name of closure([target], this.#dependencies)) together.delete(name);
    return together;
  }

  #addElements(element: WrittenElement, home: string): void {
    if (element.name === "macrodef" || element.name === "presetdef") return;
    this.#homes.set(element, home);
    const called = rawAttribute(element, element.name === "target" ? "name" : "target");
    if (called !== undefined) this.#addRun(home, called);
    for (const child of element.children) this.#addElements(child, home);
  }

  #addRun(from: string, to: string): void {
    link(this.#runs, from, to);
    link(this.#runBy, to, from);
  }
}

const listIn = (element: WrittenElement, attribute: string): string[] =>
  rawAttribute(element, attribute)
    ?.split(",")
    .map((it) => it.trim()) ?? [];

function link(links: Links, from: string, to: string): void {
  if (!links.get(from)?.push(to)) links.set(from, [to]);
}

/** These names, and all that they lead to. */
function closure(names: Iterable<string>, links: Links): Set<string> {
  const found = new Set(names);
  // The loop also reaches what it adds.
  for (const name of found) for (const next of links.get(name) ?? []) found.add(next);
  return found;
}
