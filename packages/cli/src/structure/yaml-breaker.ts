import { type Insertion, joined, type Parts } from "./insertions.js";

/** Words that mean nothing to YAML, wherever they stand. Most values are such, and then no parser is loaded. */
const HARMLESS = /^[\w/](?:[\w./@+=-]|[: ][\w/])*$/;

/** Stands for a value, by its index. */
const markOf = (index: number): string => `\uE000${index}\uE001`;
const MARK = /\uE000(\d+)\uE001/g;

/** The first value that YAML reads as syntax: one that adds or cuts something, or that leaves a `null`. */
export async function yamlBreaker(parts: Parts): Promise<Insertion | undefined> {
  const { insertions } = parts;
  const suspects = insertions.filter(({ value }) => !HARMLESS.test(value));
  if (!suspects.length) return undefined;
  const { isAlias, isCollection, isScalar, parseAllDocuments, visit } = await import("yaml");

  /** The nodes of the result that has only its first `count` values in place, or `undefined` if it is not valid. */
  function outline(count: number): string | undefined {
    const text = joined(parts, ({ value }, index) => (index < count ? value : markOf(index)));
    const filled = (scalar: string): string =>
      scalar.replace(MARK, (mark, index) => insertions[index]?.value ?? mark);
    const nodes: unknown[] = [];
    for (const document of parseAllDocuments(text, { schema: "failsafe", uniqueKeys: false })) {
      if (document.errors.length) return undefined;
      visit(document, (_key, node, { length: depth }) => {
        if (isCollection(node)) nodes.push([depth, node.items.length]);
        else if (isAlias(node)) nodes.push([depth, "*", filled(node.source)]);
        else if (isScalar(node)) {
          const isNull = node.type === "PLAIN" && !node.source;
          // YAML folds and trims white space, which is no change of structure.
          const words = filled(node.source ?? "")
            .replace(/\s+/g, " ")
            .trim();
          nodes.push([depth, isNull ? null : words]);
        }
      });
    }
    return JSON.stringify(nodes);
  }

  const meant = outline(0);
  if (meant === undefined || outline(insertions.length) === meant) return undefined;
  let [sound, broken] = [-1, suspects.length - 1];
  while (broken - sound > 1) {
    // Each try parses the whole text, and among many suspects one of the first is most often to blame.
    const middle = Math.min(2 * sound + 2, (sound + broken) >> 1);
    if (outline(insertions.indexOf(suspects[middle] as Insertion) + 1) === meant) sound = middle;
    else broken = middle;
  }
  return suspects[broken];
}
