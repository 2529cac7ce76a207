import { type Limits, PropertyError } from "@propertyhelper/core";
import type { Shape } from "@propertyhelper/resolve";
import { isTolerated, lexemesOf } from "@propertyhelper/yaml";
import {
  Composer,
  type CST,
  type Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  Parser,
  type Scalar,
  visit,
} from "yaml";
import { type Entry, Flattener, type PropertyDocument, typeOf } from "./entry.js";
import { FALSE_SPACE_ADVICE, falseSpaceIn } from "./false-spaces.js";
import type { ParseTextOptions } from "./parse-text.js";
import { type Position, SourceText } from "./source-text.js";

/**
 * Aliases can multiply a few lines into more entries than fit in memory, long before their text is over the limit.
 * So each node that they repeat counts as many characters, and as the fewest only in a file that is long itself.
 */
const CHARACTERS_PER_ALIASED_NODE = { most: 4096, fewest: 512 };

/** What a file may repeat for each character of its own, as when many services share many variables. */
const ALIASED_NODES_PER_CHARACTER = 8;

/** The tags of scalars that YAML itself defines. */
const KNOWN_TAG = /^(!|tag:yaml\.org,2002:(str|int|float|bool|null|binary|timestamp))$/;

/** Where the library's messages quote a piece of the file, which may be a secret. */
const QUOTED_PIECE = /(?<! ): .*|(?<=escape sequence) .*|(?<=^The) \S+(?= tag)|\.$/s;

/** Flattens YAML to dotted names. A scalar keeps its spelling, and `null` is the empty value. */
export function parseYaml(
  original: string,
  limits: Limits,
  { yaml: rules = {}, shapes, places, onWarning }: Omit<ParseTextOptions, "format">,
): PropertyDocument[] {
  const source = new SourceText(original.replace(/\r\n?/g, "\n"));
  const flattener = new Flattener(limits, shapes);
  const targets = new Map<unknown, unknown>();
  const mostAliasedNodes = Math.ceil(
    Math.min(
      limits.characters / CHARACTERS_PER_ALIASED_NODE.most + original.length * ALIASED_NODES_PER_CHARACTER,
      limits.characters / CHARACTERS_PER_ALIASED_NODE.fewest,
    ),
  );
  let aliasedNodes = 0;

  const positionOf = (node: unknown) => source.positionAt((node as Node | null)?.range?.[0] ?? 0);

  /** The first line of a block scalar is no part of its text, and may hold a comment. */
  function startOfText(scalar: Scalar): Position {
    const start = positionOf(scalar);
    return scalar.type?.startsWith("BLOCK") ? { line: start.line + 1, column: 1 } : start;
  }

  /** Where a key stands inside its quotes. An item of a list has none, and stands for itself. */
  function startOfName(place: unknown): Position {
    const { line, column } = positionOf(place);
    return { line, column: isScalar(place) && place.type?.startsWith("QUOTE") ? column + 1 : column };
  }

  const lastEntry = (): Entry => flattener.documents.at(-1)?.entries.at(-1) as Entry;

  function follow(node: unknown): unknown {
    if (!isAlias(node)) return node;
    if (targets.get(node)) return targets.get(node);
    throw new PropertyError(
      "SYNTAX",
      "The text is not valid YAML: an alias has no anchor before it.",
      positionOf(node),
    );
  }

  function spend(node: unknown, depth: number, isAliased: boolean): void {
    flattener.checkDepth(depth, positionOf(node).line);
    if (isAliased && ++aliasedNodes > mostAliasedNodes) {
      throw new PropertyError(
        "LIMIT",
        `The aliases repeat more than ${mostAliasedNodes} keys and values, which is all that the characters limit allows a file of this size; use fewer, or raise limits.characters.`,
        positionOf(node),
      );
    }
  }

  /** The text of a key, or of the value at `path`. */
  function textOf(scalar: Scalar, place: unknown, path?: Path): string | undefined {
    const { source: text = "", value, type, tag } = scalar;
    if (rules.scalar) {
      const { line } = positionOf(place);
      const written = endsWithoutLineEnd(scalar, source) ? text.replace(/\n$/, "") : text;
      return rules.scalar({ text: written, isPlain: type === "PLAIN", tag, line, name: path?.join(".") });
    }
    if (path && tag && !KNOWN_TAG.test(tag)) {
      const reason = `The value of ${path.join(".")} starts with "!", which makes its first word a tag that is dropped; put it in quotes if it is text.`;
      onWarning?.(new PropertyError("SYNTAX", reason, { line: positionOf(place).line }));
    }
    return path && value === null ? "" : text;
  }

  /** A map's pairs, after those that `<<` merges in and that it does not define itself. */
  function pairsOf(map: unknown, depth: number, isAliased: boolean): Pair[] {
    if (!isMap(map))
      throw new PropertyError("SYNTAX", "The text is not valid YAML: << takes maps.", positionOf(map));
    const own: Pair[] = [];
    const merged: Pair[] = [];
    for (const { key, value } of map.items) {
      spend(key, depth, isAliased);
      const scalar = follow(key);
      if (!isScalar(scalar)) throw new PropertyError("SYNTAX", "A key must be plain text.", positionOf(key));
      const name = textOf(scalar, key) ?? "";
      if (name !== "<<" || scalar.type !== "PLAIN") own.push({ name, key, value, isAliased });
      else {
        const from = follow(value);
        for (const item of isSeq(from) ? from.items : [from]) {
          for (const pair of pairsOf(follow(item), depth + 1, true)) merged.push(pair);
        }
      }
    }
    const names = new Set<string>();
    for (const { name, key } of own) {
      if (rules.uniqueKeys && names.has(name)) {
        // What stands in braces may be a password that lacks its quotes.
        const reason = `${map.flow ? "This key" : `The key "${name}"`} stands twice in one map; join the two, or remove the duplicate.`;
        throw new PropertyError("SYNTAX", reason, positionOf(key));
      }
      names.add(name);
    }
    const kept = names.size < own.length ? withoutReplaced(own) : own;
    return [...merged.filter(({ name }) => !names.has(name) && names.add(name)), ...kept];
  }

  /** A later value of a key replaces an earlier one whole. Two single values both stay, so that one shows as overridden. */
  function withoutReplaced(pairs: Pair[]): Pair[] {
    const later = new Map<string, "single values" | "a list or a map">();
    return [...pairs]
      .reverse()
      .filter(({ name, value }) => {
        const kinds = later.get(name);
        const isSingle = kinds !== "a list or a map" && !isCollection(follow(value));
        later.set(name, isSingle ? "single values" : "a list or a map");
        return isSingle || !kinds;
      })
      .reverse();
  }

  function walk(written: unknown, path: Path, place: unknown, wasAliased: boolean): void {
    const node = follow(written);
    const isAliased = wasAliased || node !== written;
    spend(place, path.length, isAliased);
    const { line } = positionOf(place);
    const tag = isNode(node) ? node.tag : undefined;
    if (tag) rules.onTag?.(tag, path, flattener.documents.length - 1);
    if (tag && rules.tags && !rules.tags.includes(tag)) {
      const reason = `The value of "${path.join(".")}" starts with "!", which makes it an unknown tag; put it in quotes.`;
      throw new PropertyError("SYNTAX", reason, { line });
    }
    if (path.length && isCollection(node) && !node.items.length) {
      const type = isSeq(node) ? "list" : "map";
      if (rules.keepsEmpty) flattener.add(path, "", line, type);
      else flattener.addEmpty(path, type, line);
      if (places && (rules.keepsEmpty || shapes)) lastEntry().nameAt = startOfName(place);
    }
    if (isSeq(node)) {
      flattener.addList(path, line);
      for (const [index, item] of node.items.entries()) walk(item, [...path, index], item, isAliased);
    } else if (isMap(node)) {
      flattener.addMap(path, line);
      for (const pair of pairsOf(node, path.length, isAliased))
        walk(pair.value, [...path, pair.name], pair.key, pair.isAliased);
    } else if (path.length || (isScalar(node) && node.value !== null)) {
      const value = isScalar(node) ? textOf(node, place, path) : "";
      if (value === undefined) return;
      const type = isScalar(node) ? typeOfScalar(node, value) : "null";
      flattener.add(path, value, line, type, places && isScalar(node) ? startOfText(node) : undefined);
      if (places) lastEntry().nameAt = startOfName(place);
      if (isScalar(node) && node.type === "QUOTE_DOUBLE")
        flattener.noteQuoted(source.text.slice(node.range?.[0], node.range?.[1]));
      // A syntax with scalars of its own has said what `null` is.
      if (type === "null" && !rules.scalar) flattener.addNull(path);
    }
  }

  for (const document of documents(source, flattener)) {
    // The library's own look-up walks the whole document for each alias.
    const anchors = new Map<string, unknown>();
    visit(document, {
      Alias: (_key, alias) => void targets.set(alias, anchors.get(alias.source)),
      Value: (_key, node) => void (node.anchor && anchors.set(node.anchor, node)),
    });
    const falseSpaceAt = onWarning && falseSpaceIn(document, source);
    if (falseSpaceAt)
      onWarning(new PropertyError("SYNTAX", `This line has ${FALSE_SPACE_ADVICE}.`, falseSpaceAt));
    flattener.startDocument();
    walk(document.contents, [], document.contents, false);
    // A tool that refuses a key twice does not see that two spellings are one, and mixes their items.
    if (!rules.uniqueKeys) flattener.dropRepeatedLists();
  }
  return flattener.documents;
}

/** Whether a block's last line is that of a file without a last line end. The library adds one all the same. */
function endsWithoutLineEnd({ type, range }: Scalar, { text }: SourceText): boolean {
  const isLast = type?.startsWith("BLOCK") && range?.[1] === text.length;
  return Boolean(isLast) && text.slice(text.lastIndexOf("\n") + 1).trim() !== "";
}

/** Where a syntax has rewritten a string, as Spring does `off`, the new text tells its type. */
function typeOfScalar({ value }: Scalar, text: string): Shape["type"] {
  if (typeof value !== "string" || value === text) return typeOf(value);
  if (text === "true" || text === "false") return "boolean";
  return /^-?\d/.test(text) ? "number" : "string";
}

type Path = (string | number)[];

interface Pair {
  name: string;
  key: unknown;
  value: unknown;
  isAliased: boolean;
}

/** Drives the library's stages by hand, to stop at the depth limit before its recursion begins. */
function* documents(source: SourceText, flattener: Flattener): Generator<Document> {
  function* tokens(): Generator<CST.Token> {
    const parser = new Parser();
    for (const lexeme of lexemesOf(source.text)) {
      yield* parser.next(lexeme);
      // The stack also holds the document and the scalar being read.
      flattener.checkDepth(parser.stack.length - 2, source.positionAt(parser.offset).line);
    }
    yield* parser.end();
  }

  // The check for unique keys takes quadratic time, and the tags !!omap and !!pairs would hide their values.
  for (const document of new Composer({ uniqueKeys: false, resolveKnownTags: false, schema: "core" }).compose(
    tokens(),
  )) {
    const error = document.errors.find((it) => !isTolerated(it, source.text));
    if (error) {
      const falseSpaceAt = falseSpaceIn(document, source);
      const cause = falseSpaceAt ? ` Line ${falseSpaceAt.line} has ${FALSE_SPACE_ADVICE}.` : "";
      const reason = `The text is not valid YAML: ${error.message.replace(QUOTED_PIECE, "")}.${cause}`;
      throw new PropertyError("SYNTAX", reason, source.positionAt(error.pos[0]));
    }
    yield document;
  }
}
