import type { PropertyHelper } from "@propertyhelper/core";
import { Composer, CST, isAlias, isMap, isNode, isScalar, isSeq, Parser } from "yaml";
import { isTolerated, lexemesOf } from "./lexer.js";
import { maskPlaceholders } from "./mask.js";
import { type Context, type ScalarToken, Slot } from "./slot.js";
import type { Source } from "./source.js";

/** A key of a map: its scalar, and where it or the alias for it stands. */
export interface Key {
  slot: Slot;
  offset: number;
}

/** What can be filled in a template. */
export interface Outline {
  /** Its scalars, in the order of the text. */
  slots: Slot[];
  /** The keys of each of its maps. */
  maps: Key[][];
}

/** Reads every document of a template, and refuses what is not valid YAML. What has one of the `droppedTags` gives no slots. */
export function readTemplate(
  helper: PropertyHelper,
  source: Source,
  droppedTags: readonly string[] = [],
): Outline {
  const outline: Outline = { slots: [], maps: [] };
  const anchors = new Map<string, Slot | undefined>();

  function walk(node: unknown, context: Pick<Context, "isKey" | "isInFlow">): Slot | undefined {
    if (!isNode(node)) return undefined;
    if (isAlias(node)) {
      if (anchors.has(node.source)) return anchors.get(node.source);
      throw source.invalid("an alias has no anchor before it", node.range?.[0] ?? 0);
    }
    const count = outline.slots.length;
    const isText = node.tag === "tag:yaml.org,2002:str";
    const slot =
      isScalar(node) && node.srcToken
        ? new Slot(node.srcToken as ScalarToken, { ...context, isText }, source)
        : undefined;
    if (slot) outline.slots.push(slot);
    if (node.anchor) anchors.set(node.anchor, slot);
    const isInFlow = context.isInFlow || node.srcToken?.type === "flow-collection";
    if (isSeq(node)) for (const item of node.items) walk(item, { isInFlow, isKey: false });
    if (isMap(node)) {
      const keys: Key[] = [];
      for (const { key, value } of node.items) {
        const slot = walk(key, { isInFlow, isKey: true });
        if (slot && isNode(key)) keys.push({ slot, offset: key.range?.[0] ?? 0 });
        walk(value, { isInFlow, isKey: false });
      }
      outline.maps.push(keys);
    }
    if (droppedTags.includes(node.tag ?? "")) outline.slots.length = count;
    return slot;
  }

  // Keys are compared once they are filled, and no tag may hide its scalars.
  const options = { keepSourceTokens: true, uniqueKeys: false, resolveKnownTags: false, schema: "failsafe" };
  for (const { errors, contents } of new Composer(options).compose(tokensOf(helper, source), true)) {
    const error = errors.find((it) => !isTolerated(it, source.text));
    if (error) throw source.invalid(error.message, error.pos[0]);
    anchors.clear();
    walk(contents, { isInFlow: false, isKey: false });
  }
  return outline;
}

/** Drives the library's parser by hand, to stop at the depth limit before its recursion begins. */
function* tokensOf(helper: PropertyHelper, source: Source): Generator<CST.Token> {
  const { depth } = helper.limits;
  const parser = new Parser();
  let isScalarNext = false;
  for (const lexeme of lexemesOf(maskPlaceholders(helper, source.text))) {
    if (!isScalarNext && /^[&*!]/.test(lexeme) && !source.text.startsWith(lexeme, parser.offset)) {
      const reason =
        "A placeholder cannot stand in an anchor, an alias or a tag; if this is text, put it in quotes.";
      throw source.error("SYNTAX", reason, parser.offset);
    }
    isScalarNext = lexeme === CST.SCALAR;
    yield* parser.next(lexeme);
    // The stack also holds the document and the scalar being read.
    if (parser.stack.length - 2 > depth) {
      const reason = `The template is nested beyond the depth limit of ${depth}; raise limits.depth if it is meant to be.`;
      throw source.error("LIMIT", reason, parser.offset);
    }
  }
  yield* parser.end();
}
