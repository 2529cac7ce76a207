import { blame, locate, overLimit } from "../blame.js";
import { beginCall, type Call } from "../call.js";
import { evaluatorsIn, searchWith } from "../lookup.js";
import type { PropertyHelper } from "../property-helper.js";
import type { Registry } from "../registry.js";
import type { Slot } from "../store.js";
import { checkString } from "../usage.js";
import { isPolluted, isRecord, pathOf, valueIn, valueInRecord } from "../values.js";
import { fill, present, recover } from "./fill.js";
import { type PlaceholderNode, Reader } from "./reader.js";

/** A text as a template keeps it: read, and ready to be filled. */
export interface Plan {
  text: string;
  holes: Hole[];
  tail: string;
  /** No key is that of something which every object has, such as `constructor`. */
  hasOrdinaryKeys: boolean;
}

/** What reading a name from the values gave. */
type Read = { value: unknown } | { error: unknown };

/** A placeholder, with what is known of it before any call. */
interface Hole {
  /** The literal text since the previous one. */
  before: string;
  node: PlaceholderNode;
  /** Its name, if a value that a call gives for that is the whole answer. */
  key: string | undefined;
  /** The parts of `key`. */
  path: readonly string[];
  slot: Slot | undefined;
}

/** Gives no plan for a text that has an error, or a name that only `parsePropertyName` can build. */
export function readPlan(helper: PropertyHelper, text: string): Plan | undefined {
  const { registry } = helper.store;
  const holes: Hole[] = [];
  let before = "";
  let copied = 0;
  try {
    checkString("The text", text);
    for (const [start, node, end] of new Reader(beginCall(helper), 0).nodes(text, 0)) {
      before += text.slice(copied, start);
      copied = end;
      if (typeof node === "string") before += node;
      else if (node.type !== "placeholder") return undefined;
      else {
        const key = directKey(registry, node);
        holes.push({ before, node, key, path: pathOf(key ?? ""), slot: undefined });
        before = "";
      }
    }
  } catch {
    return undefined;
  }
  const keys = holes.flatMap(({ key = "", path }) => [key, ...path]);
  return {
    text,
    holes,
    tail: before + text.slice(copied),
    hasOrdinaryKeys: keys.every((key) => !(key in {})),
  };
}

function directKey(registry: Registry, { reading, expander }: PlaceholderNode): string | undefined {
  if (typeof reading !== "string" || expander.expandsValues || registry.lookupListeners.length)
    return undefined;
  return evaluatorsIn(registry, reading).every((evaluator) => evaluator.overridable) ? reading : undefined;
}

/** Fills the holes from the one at `from` on, behind the `output` of those before it. `read` is for that first one. */
export function fillPlan(
  { text, holes, tail }: Plan,
  call: Call,
  from = 0,
  output = "",
  read?: Read,
): string {
  const { slots, registry } = call.store;
  const { isPlain } = call;
  const { limits } = call.helper;
  try {
    for (let index = from; index < holes.length; index++) {
      const hole = holes[index] as Hole;
      const { slot } = hole;
      output += hole.before;
      if (output.length > limits.characters) break;
      if (isPlain && slot?.plainIn === registry && typeof slot.value === "string") output += slot.value;
      else if (read && index === from) output += fillWith(call, hole, read);
      else {
        output += fill(call, hole.node, false);
        if (hole.key !== undefined) hole.slot = slots.get(hole.key);
      }
    }
    if (output.length + tail.length > limits.characters) throw overLimit("characters", limits);
  } catch (error) {
    throw locate(blame(error), text);
  }
  return output + tail;
}

/**
 * The common case of `render`, which needs no call: the values answer with text or numbers.
 * From the first hole that is otherwise, `fillPlan` takes over, and no value is read twice.
 */
export function renderPlan(plan: Plan, helper: PropertyHelper, values: object): string {
  const { holes, tail } = plan;
  const limit = helper.limits.characters;
  const record = plan.hasOrdinaryKeys && isRecord(values) && !isPolluted() ? values : undefined;
  let output = "";
  let index = 0;
  let read: Read | undefined;
  try {
    for (; index < holes.length; index++) {
      const { before, key, path } = holes[index] as Hole;
      if (key === undefined || output.length + before.length > limit) break;
      const value = record ? valueInRecord(record, key, path) : valueIn(values, key, helper.store.paths);
      if (typeof value !== "string" && typeof value !== "number") {
        read = { value };
        break;
      }
      output += before + (typeof value === "string" ? value : `${value}`);
    }
  } catch (error) {
    read = { error };
  }
  if (index === holes.length && output.length + tail.length <= limit) return output + tail;
  return fillPlan(plan, beginCall(helper).configure({ values }), index, output, read);
}

/** As `fill`, for a hole whose name has been read from the values already. */
function fillWith(call: Call, { node, key = "" }: Hole, read: Read): unknown {
  try {
    if ("error" in read) throw read.error;
    return present(call, node, key, searchWith(call, key, read.value), false);
  } catch (error) {
    return recover(call, node, error, false);
  }
}
