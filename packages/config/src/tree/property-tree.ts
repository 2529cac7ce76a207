import { mapInOrder, PropertyError, type PropertyHelper } from "@propertyhelper/core";
import type { Setting, Shape } from "@propertyhelper/resolve";
import { Branch, type Tree } from "./branch.js";
import { Declarations } from "./declarations.js";

type Lookup = (name: string) => unknown;

/** A step of a flat name: a key, or what stands in brackets. */
const STEP = /\[([^[\]]+)\]|\.?((?:[^.[]|\[(?![^[\]]+\]))*)/g;

/** A few lines that name each other's lists can multiply beyond the memory, long before their text is over the limit. */
const CHARACTERS_PER_COPY = 512;

/** The properties as the lists and maps that their names spell. */
export class PropertyTree {
  /** The properties that are one placeholder for a branch, which as text is unset. It grows as the tree is read. */
  readonly aliases = new Set<string>();
  readonly #helper: PropertyHelper;
  readonly #declarations: Declarations;
  /** Those from JSON and YAML come first, in the order of their files. */
  readonly #names: string[];
  /** For the name of each branch, all the names under it. */
  readonly #members = new Map<string, string[]>();
  #copies = 0;

  /** `declared` are the settings with their shapes, the strongest first. `more` are names that no setting gives. */
  constructor(helper: PropertyHelper, declared: readonly Setting[], more: Iterable<string> = []) {
    this.#helper = helper;
    this.#declarations = new Declarations(helper, declared);
    const nested = declared.filter(({ shape }) => shape).map(({ name }) => name);
    const others = [...this.#declarations.names, ...more];
    this.#names = [...new Set([...nested, ...others.sort()])].filter(
      (it) => !this.#declarations.isDisplaced(it),
    );
    for (const name of this.#names) {
      for (const { index } of [...name.matchAll(/[.[]/g)].slice(0, helper.limits.depth)) {
        const branch = name.slice(0, index);
        if (!this.#members.get(branch)?.push(name)) this.#members.set(branch, [name]);
      }
    }
  }

  /** All the properties. */
  whole(lookup: Lookup): Tree {
    const root = this.#branchOf(undefined, this.#names, lookup, []);
    root.kind ??= "map";
    return root;
  }

  /** What a name stands for, or `undefined` if it is unset. */
  at(name: string, lookup: Lookup): Tree | undefined {
    return this.#at(name, lookup, []);
  }

  /** Whether a name may stand for a list or a map. Nothing is looked up. */
  mayBranch(name: string): boolean {
    const isEmpty = emptyKindOf(this.#declarations.winnerOf(name)) !== undefined;
    return this.#members.has(name) || isEmpty || this.#targetOf(name) !== undefined;
  }

  #targetOf(name: string): string | undefined {
    const winner = this.#declarations.winnerOf(name);
    return winner && this.#declarations.targetOf(winner);
  }

  #at(name: string, lookup: Lookup, trail: string[]): Tree | undefined {
    const own = this.#ownValue(name, lookup, trail);
    const members = this.#members.get(name);
    if (!members || (typeof own === "string" && own !== "null")) return own;
    const branch = this.#branchOf(name, members, lookup, trail, own instanceof Branch ? own : undefined);
    return branch.children.size ? branch : own;
  }

  /** The value of the property of that very name. */
  #ownValue(name: string, lookup: Lookup, trail: string[]): Tree | undefined {
    if (this.#declarations.isDisplaced(name)) return undefined;
    const winner = this.#declarations.winnerOf(name);
    const kind = emptyKindOf(winner);
    if (kind) return new Branch(kind);
    const text = lookup(name)?.toString();
    const target = !text || text === winner?.value ? this.#targetOf(name) : undefined;
    const aliased =
      target === undefined || target === name ? undefined : this.#follow(name, target, lookup, trail);
    if (aliased instanceof Branch) {
      this.aliases.add(name);
      return aliased;
    }
    return text === undefined ? undefined : this.#declarations.toLeaf(name, text);
  }

  #follow(name: string, target: string, lookup: Lookup, trail: string[]): Tree | undefined {
    const { limits } = this.#helper;
    const { file, line } = this.#declarations.winnerOf(name) ?? {};
    if (trail.includes(name)) {
      const circle = [...trail.slice(trail.indexOf(name)), name];
      // A circle of texts has been reported as such.
      if (circle.every((it, index) => !index || this.#targetOf(circle[index - 1] as string) === it))
        return undefined;
      const reason = `A list or a map holds itself (${circle.join(" -> ")}); remove one of these placeholders.`;
      throw new PropertyError("CIRCULAR", reason, { file, line });
    }
    this.#copies += this.#members.get(target)?.length ?? 0;
    if (trail.length > limits.depth || this.#copies * CHARACTERS_PER_COPY > limits.characters) {
      const reason =
        "Placeholders repeat lists and maps beyond the limits; use fewer, or raise the limits in a config.";
      throw new PropertyError("LIMIT", reason, { file, line });
    }
    return this.#at(target, lookup, [...trail, name]);
  }

  #branchOf(
    prefix: string | undefined,
    names: string[],
    lookup: Lookup,
    trail: string[],
    branch = new Branch(),
  ): Branch {
    const values = mapInOrder(names, (name) => this.#ownValue(name, lookup, trail));
    for (const [index, name] of names.entries()) {
      const value = values[index];
      // A null gives way to what a stronger source has put under it.
      if (value === undefined || (value === "null" && this.#members.has(name))) continue;
      const exact = this.#declarations.pathOf(name);
      if (exact?.join(".") === name && name[prefix?.length ?? -1] !== "[")
        branch.put(below(prefix, exact), value, true);
      else
        branch.put(
          this.#stepsOf(prefix === undefined ? `.${name}` : name.slice(prefix.length)),
          value,
          false,
        );
    }
    return branch;
  }

  /** The steps of a part of a name that starts with a dot or a bracket. Those beyond the depth limit stay joined. */
  #stepsOf(rest: string): string[] {
    const steps = [...rest.matchAll(STEP)].flatMap(([step, inBrackets, key]) =>
      step ? (inBrackets ?? key ?? "") : [],
    );
    const deepest = steps.splice(this.#helper.limits.depth);
    return deepest.length ? [...steps, deepest.join(".")] : steps;
  }
}

function emptyKindOf(setting: Setting | undefined): Branch["kind"] {
  const type = setting?.shape?.type;
  return type === "list" || type === "map" ? type : undefined;
}

/** The part of a path that comes after a branch's name, which may end inside a key that holds dots. */
function below(prefix: string | undefined, path: Shape["path"]): Shape["path"] {
  let left = prefix === undefined ? 0 : prefix.length + 1;
  return path.flatMap((step) => {
    const cut = left;
    left -= String(step).length + 1;
    if (cut <= 0) return [step];
    return left < 0 ? [String(step).slice(cut)] : [];
  });
}
