import { ambient } from "../ambient.js";
import { blame, locate, overLimit } from "../blame.js";
import { Call } from "../call.js";
import { evaluatorsIn } from "../lookup.js";
import type { AsyncOptions, ExpandOptions } from "../options.js";
import type { PropertyHelper } from "../property-helper.js";
import type { Registry } from "../registry.js";
import type { Slot } from "../store.js";
import { checkString } from "../usage.js";
import { ownValueIn, valueIn } from "../values.js";
import { expandLater, expandNow } from "./expand.js";
import { fill } from "./fill.js";
import { type PlaceholderNode, Reader } from "./reader.js";

/** A text that is read once and expanded often. */
export interface Template {
  /** What `helper.expand(text, options)` would give now. */
  expand(options?: ExpandOptions): string;
  /** What `helper.expandAsync(text, options)` would give now. */
  expandAsync(options?: ExpandOptions & AsyncOptions): Promise<string>;
  /** Short for `expand({ values })`. */
  render(values?: object): string;
}

/** A placeholder of a template, with what is known of it before any call. */
interface Hole {
  /** The literal text since the previous one. */
  before: string;
  node: PlaceholderNode;
  /** Its name, if a value that a call gives for that is the whole answer. */
  key: string | undefined;
  /** The parts of `key`. Empty if one is `length`, which an array has without its being data. */
  path: string[];
  slot: Slot | undefined;
}

interface Plan {
  holes: Hole[];
  tail: string;
}

/** Reads the text at its first use, and again when the delegates have changed. */
export function compile(helper: PropertyHelper, text: string): Template {
  let registry: Registry | undefined;
  let plan: Plan | undefined;

  function currentPlan(): Plan | undefined {
    if (registry !== helper.store.registry)
      [registry, plan] = [helper.store.registry, readPlan(helper, text)];
    // Inside another call, there may be more to respect than a plan knows.
    return ambient.call ? undefined : plan;
  }

  function expand(options?: ExpandOptions): string {
    const plan = options?.expander ? undefined : currentPlan();
    if (plan) return fillPlan(new Call(helper).configure(options), plan, text);
    return expandNow(helper, text, options, false) as string;
  }

  return {
    expand,
    expandAsync: (options) => expandLater(helper, text, options, false) as Promise<string>,
    render(values) {
      const plan =
        values && typeof values === "object" && !helper.overridesLookup ? currentPlan() : undefined;
      return (plan && renderPlan(plan, values as object, helper.limits.characters)) ?? expand({ values });
    },
  };
}

/** Gives no plan for a text that has an error, or a name that only `parsePropertyName` can build. */
function readPlan(helper: PropertyHelper, text: string): Plan | undefined {
  const { registry } = helper.store;
  const holes: Hole[] = [];
  let before = "";
  let copied = 0;
  try {
    checkString("The text", text);
    for (const [start, node, end] of new Reader(new Call(helper), 0).nodes(text, 0)) {
      before += text.slice(copied, start);
      copied = end;
      if (typeof node === "string") before += node;
      else if (node.type !== "placeholder") return undefined;
      else {
        const key = directKey(registry, node);
        const path = key?.split(".") ?? [];
        holes.push({ before, node, key, path: path.includes("length") ? [] : path, slot: undefined });
        before = "";
      }
    }
  } catch {
    return undefined;
  }
  return { holes, tail: before + text.slice(copied) };
}

function directKey(registry: Registry, { reading, expander }: PlaceholderNode): string | undefined {
  if (typeof reading !== "string" || expander.expandsValues || registry.lookupListeners.length)
    return undefined;
  return evaluatorsIn(registry, reading).every((evaluator) => evaluator.overridable) ? reading : undefined;
}

function fillPlan(call: Call, { holes, tail }: Plan, text: string): string {
  const { slots, registry } = call.store;
  const { isPlain } = call;
  const { limits } = call.helper;
  let output = "";
  try {
    for (const hole of holes) {
      const { slot } = hole;
      output += hole.before;
      if (isPlain && slot?.plainIn === registry && typeof slot.value === "string") output += slot.value;
      else {
        output += fill(call, hole.node, false);
        if (hole.key !== undefined) hole.slot = slots.get(hole.key);
      }
      if (output.length > limits.characters) break;
    }
    if (output.length + tail.length > limits.characters) throw overLimit("characters", limits);
  } catch (error) {
    throw locate(blame(error), text);
  }
  return output + tail;
}

/** The common case of `render`: the values answer every placeholder with text or a number. */
function renderPlan({ holes, tail }: Plan, values: object, limit: number): string | undefined {
  let output = "";
  for (let index = 0; index < holes.length; index++) {
    const { before, key, path } = holes[index] as Hole;
    if (key === undefined) return undefined;
    const value = ownValueIn(values, key, path) ?? valueIn(values, key);
    if (typeof value !== "string" && typeof value !== "number") return undefined;
    output += before + value;
    if (output.length > limit) return undefined;
  }
  return output.length + tail.length > limit ? undefined : output + tail;
}
