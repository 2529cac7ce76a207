import type { Configured } from "../configured.js";
import { fail, uncertainty } from "../place.js";

/** A type that stands for files. They are looked for each time they are asked for, and not before. */
export interface Collection {
  /** Absolute paths. */
  list(): string[];
  toString(): string;
}

/** The object that an element's `refid` names. */
export function referenced(node: Configured, attribute = "refid"): unknown {
  const id = node.need(attribute);
  return node.project.helper.getReference(id) ?? fail(node, `unknown reference "${id}"`);
}

/** Follows a `refid` when it is asked to, as the id may be defined later, or in a circle. */
export function following<T>(node: Configured, use: (target: unknown) => T, attribute = "refid"): () => T {
  let isOpen = false;
  return () => {
    if (isOpen) fail(node, `circular reference "${node.get(attribute)}"`, "CIRCULAR");
    node.project.build.budget.step(node);
    isOpen = true;
    try {
      return use(referenced(node, attribute));
    } finally {
      isOpen = false;
    }
  };
}

/** The collection that an element's `refid` names. */
export function referredCollection(node: Configured, attribute = "refid"): Collection {
  const list = (target: unknown): string[] =>
    (target as Collection).list?.() ?? fail(node, `"${node.get(attribute)}" does not stand for files`);
  return { list: following(node, list, attribute), toString: following(node, String, attribute) };
}

/** Stands for a type that is not evaluated. It says nothing until it is asked, and then casts doubt. */
export function opaque(node: Configured): Collection {
  function unknown<T>(placeholder: T): T {
    node.project.build.suspect(uncertainty(node, "is not evaluated"));
    return placeholder;
  }
  return { list: () => unknown([]), toString: () => unknown(`\${toString:${node.get("id") ?? ""}}`) };
}
