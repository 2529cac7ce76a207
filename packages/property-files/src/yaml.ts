import { type Limits, PropertyError } from "@propertyhelper/core";
import {
  Composer,
  type CST,
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type Node,
  Parser,
  visit,
} from "yaml";
import { Flattener, type PropertyDocument } from "./entry.js";
import { SourceText } from "./source-text.js";

/** Aliases can multiply a few lines into more entries than fit in memory, long before their text is over the limit. */
const CHARACTERS_PER_ALIASED_NODE = 512;

/** Flattens YAML to dotted names. A scalar keeps its spelling, and `null` is the empty value. */
export function parseYaml(original: string, limits: Limits): PropertyDocument[] {
  const source = new SourceText(original.replace(/\r\n?/g, "\n"));
  const flattener = new Flattener(limits);
  const targets = new Map<unknown, unknown>();
  let aliasedNodesLeft = Math.ceil(limits.characters / CHARACTERS_PER_ALIASED_NODE);

  const positionOf = (node: unknown) => source.positionAt((node as Node | null)?.range?.[0] ?? 0);

  function follow(node: unknown): unknown {
    if (!isAlias(node)) return node;
    if (targets.get(node)) return targets.get(node);
    throw new PropertyError("SYNTAX", "not valid YAML: an alias has no anchor before it", positionOf(node));
  }

  function spend(node: unknown, depth: number, isAliased: boolean): void {
    flattener.checkDepth(depth, positionOf(node).line);
    if (isAliased && aliasedNodesLeft-- === 0) {
      throw new PropertyError(
        "LIMIT",
        "aliases repeat the file beyond what the characters limit allows",
        positionOf(node),
      );
    }
  }

  /** A map's pairs, after those that `<<` merges in and that it does not define itself. */
  function pairsOf(map: unknown, depth: number, isAliased: boolean): Pair[] {
    if (!isMap(map)) throw new PropertyError("SYNTAX", "not valid YAML: << takes maps", positionOf(map));
    const own: Pair[] = [];
    const merged: Pair[] = [];
    for (const { key, value } of map.items) {
      spend(key, depth, isAliased);
      const scalar = follow(key);
      if (!isScalar(scalar)) throw new PropertyError("SYNTAX", "a key must be plain text", positionOf(key));
      const name = scalar.source ?? "";
      if (name !== "<<" || scalar.type !== "PLAIN") own.push({ name, key, value, isAliased });
      else {
        const from = follow(value);
        for (const item of isSeq(from) ? from.items : [from]) {
          for (const pair of pairsOf(follow(item), depth + 1, true)) merged.push(pair);
        }
      }
    }
    const names = new Set(own.map(({ name }) => name));
    return [...merged.filter(({ name }) => !names.has(name) && names.add(name)), ...own];
  }

  function walk(written: unknown, path: (string | number)[], place: unknown, wasAliased: boolean): void {
    const node = follow(written);
    const isAliased = wasAliased || node !== written;
    spend(place, path.length, isAliased);
    if (isSeq(node)) {
      flattener.addList(path, positionOf(place).line);
      for (const [index, item] of node.items.entries()) walk(item, [...path, index], item, isAliased);
    } else if (isMap(node)) {
      for (const pair of pairsOf(node, path.length, isAliased))
        walk(pair.value, [...path, pair.name], pair.key, pair.isAliased);
    } else {
      const value = isScalar(node) && node.value !== null ? node.source : undefined;
      if (path.length || value !== undefined) flattener.add(path, value ?? "", positionOf(place).line);
    }
  }

  for (const document of documents(source, flattener)) {
    // The library's own look-up walks the whole document for each alias.
    const anchors = new Map<string, unknown>();
    visit(document, {
      Alias: (_key, alias) => void targets.set(alias, anchors.get(alias.source)),
      Value: (_key, node) => void (node.anchor && anchors.set(node.anchor, node)),
    });
    flattener.startDocument();
    walk(document.contents, [], document.contents, false);
  }
  return flattener.documents;
}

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
    for (const lexeme of new Lexer().lex(source.text)) {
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
    // YAML reserves `@`, but Maven's @tokens@ stand unquoted in many a Spring file.
    const isToken = (start: number): boolean => /^@[\w.-]+@/.test(source.text.slice(start, start + 256));
    const error = document.errors.find(({ code, pos }) => code !== "BAD_SCALAR_START" || !isToken(pos[0]));
    if (error) {
      // After its sentence, the library may quote a piece of the file, which may be a secret.
      const reason = `not valid YAML: ${error.message.replace(/: ".*"$/s, "")}`;
      throw new PropertyError("SYNTAX", reason, source.positionAt(error.pos[0]));
    }
    yield document;
  }
}
