import type { Journal } from "../async/journal.js";
import { LookAhead, type Task } from "../async/look-ahead.js";
import { settle } from "../async/settle.js";
import { blame, locate, overLimit } from "../blame.js";
import { Call } from "../call.js";
import type { ParsePosition } from "../expander.js";
import type { AsyncOptions, ExpandOptions, Limits } from "../options.js";
import type { PropertyHelper } from "../property-helper.js";
import { checkString } from "../usage.js";
import { fill, fillInner, plainValue } from "./fill.js";
import { type Node, Reader } from "./reader.js";
import type { Syntax } from "./syntax.js";

const PIECES_PER_CHUNK = 1024;

/** The engine needs about this much to link one piece into a string, which adds up in a long result. */
const BYTES_PER_PIECE = 64;
const LONG_RESULT = 2 ** 18;

/** How far the loop has come in a text. An async call keeps it while a lookup is awaited. */
interface Progress {
  reader: Reader;
  pos: ParsePosition;
  /** Where the placeholder being filled starts. */
  start: number;
  /** The result for the text before `copied`. */
  output: string;
  copied: number;
  /** How much of that result has gone to `onChunk` in place of `output`. */
  handedOver: number;
}

/**
 * Expands a whole template. With `typed`, a text that is one placeholder gives the value itself.
 * Inside an async call it becomes a step of that call, and then runs with `step`.
 */
export function expandNow(
  helper: PropertyHelper,
  text: string,
  options: ExpandOptions | undefined,
  typed: boolean,
  step?: Call,
): unknown {
  const call = step ?? new Call(helper);
  if (call.journal && !step) return expandAsStep(call, text, options, typed);
  checkString("The text", text);
  call.configure(options);
  try {
    return call.journal ? expandText(call, text, 0, typed) : loop(call, text, begin(call, 0), typed);
  } catch (error) {
    throw call.isWaiting ? error : locate(blame(error), text);
  }
}

function expandAsStep(call: Call, text: string, options: ExpandOptions | undefined, typed: boolean): unknown {
  return call.once("expand", text, (step) => expandNow(call.helper, text, options, typed, step));
}

/** As `expandNow`, waiting for evaluators that answer with a promise. */
export function expandLater(
  helper: PropertyHelper,
  text: string,
  options: (ExpandOptions & AsyncOptions) | undefined,
  typed: boolean,
): Promise<unknown> {
  const run = (call: Call): unknown => expandNow(helper, text, options, typed, call.fork(call.journal));
  return settle(new Call(helper), text, run, options);
}

/** Expands `text`, which starts at `base` in the template. */
export function expandText(call: Call, text: string, base: number, typed: boolean): unknown {
  if (!call.journal) return loop(call, text, begin(call, base), typed);
  return call.once("text", text, (call) => resume(call, text, base, typed));
}

function begin(call: Call, base: number): Progress {
  return {
    reader: new Reader(call, base, fillInner),
    pos: { index: 0 },
    start: 0,
    output: "",
    copied: 0,
    handedOver: 0,
  };
}

/** The expansion loop: skip to a trigger, read the placeholder there, fill it. */
function loop(call: Call, text: string, progress: Progress, typed: boolean): unknown {
  const { reader, pos } = progress;
  const { limits } = call.helper;
  let { copied } = progress;
  let recent = "";
  let room = roomLeft(progress, limits);
  let start = 0;
  let syntax: Syntax | undefined;
  let trigger: string | undefined;
  try {
    for (let count = 1; ; count++) {
      if (syntax !== call.syntax) {
        syntax = call.syntax;
        trigger = call.journal ? syntax.trigger : syntax.onlyTriggerIn(text);
      }
      start = trigger ? text.indexOf(trigger, pos.index) : call.syntax.nextTrigger(text, pos.index);
      if (start < 0) break;
      pos.index = start;
      const reading = reader.ask(text, pos, trigger);
      let value: unknown =
        typeof reading === "string" ? plainValue(call, reading, reader.expander) : undefined;
      if (value === undefined) {
        const node = reader.toNode(reading, text, start, pos);
        const isLone = typed && start === 0 && pos.index === text.length;
        if (node !== undefined) value = fill(call, node, isLone);
        call.journal?.checkpoint();
        if (isLone) return value;
      }
      if (value === undefined) pos.index++;
      else {
        recent += text.slice(copied, start) + (value as string);
        copied = pos.index;
      }
      if (recent.length > room) throw overLimit("characters", limits);
      if (count % PIECES_PER_CHUNK === 0) {
        storeChunk(call, progress, recent);
        recent = "";
        room = roomLeft(progress, limits);
      }
    }
  } catch (error) {
    Object.assign(progress, { start, copied, output: progress.output + recent });
    throw error;
  }
  recent += text.slice(copied);
  if (recent.length > room) throw overLimit("characters", limits);
  return progress.output + recent;
}

const roomLeft = ({ handedOver, output }: Progress, { characters }: Limits): number =>
  characters - handedOver - output.length;

function storeChunk(call: Call, progress: Progress, chunk: string): void {
  const { onChunk } = call.options;
  if (onChunk && !call.enclosure && !call.isAhead) {
    onChunk(progress.output + chunk);
    progress.handedOver += progress.output.length + chunk.length;
    progress.output = "";
  } else {
    const isWasteful =
      progress.output.length > LONG_RESULT && chunk.length < PIECES_PER_CHUNK * BYTES_PER_PIECE;
    // Slicing makes the engine copy the pieces of a string into one.
    progress.output += isWasteful ? ` ${chunk}`.slice(1) : chunk;
  }
}

/** In an async call, the loop goes on from the placeholder that it had to wait for, and meanwhile looks ahead. */
function resume(call: Call, text: string, base: number, typed: boolean): unknown {
  const journal = call.journal as Journal;
  journal.state ??= { progress: begin(call, base), lookAhead: new LookAhead(), spent: 0 };
  const state = journal.state as { progress: Progress; lookAhead: LookAhead; spent: number };
  const { progress, lookAhead } = state;
  progress.reader.call = call;
  progress.pos.index = progress.start;
  call.spent = Math.max(call.spent, state.spent);
  try {
    return loop(call, text, progress, typed);
  } finally {
    const { start } = progress;
    state.spent = call.spent;
    if (journal.wait)
      lookAhead.from(call, start, (call, from) => laterPlaceholders(call, text, base, from, start));
    else lookAhead.stop();
  }
}

/** What may be filled early while the placeholder at `current` waits: the rest of its name, and all after it. */
function* laterPlaceholders(
  call: Call,
  text: string,
  base: number,
  from: number,
  current: number,
): Generator<Task> {
  for (const [position, node] of new Reader(call, base).nodes(text, from)) {
    if (typeof node === "string") continue;
    const parts = node.type === "opaque" ? (node.inner ?? []) : position === current ? nameParts(node) : [];
    for (const part of parts) yield { position, run: (call) => fill(call, part, true) };
    if (position !== current) yield { position, run: (call) => fill(call, node, true) };
  }
}

/** The parts of a name that `parsePropertyName` builds in its turn. Other names look ahead by themselves. */
function nameParts(node: Exclude<Node, string>): readonly Node[] {
  if (node.type !== "placeholder" || !node.expander.parsePropertyName) return [];
  return typeof node.reading === "object" && Array.isArray(node.reading.name) ? node.reading.name : [];
}
