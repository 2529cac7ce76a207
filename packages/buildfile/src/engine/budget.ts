import { basename } from "node:path";
import { type Limits, PropertyError } from "@propertyhelper/core";
import type { Place, Uncertainty } from "../api/place.js";

/** What one step costs in characters. A build can multiply its steps without producing any text. */
const STEP = 1024;
/** The steps that each written element earns, so that size alone never makes a build fail. */
const STEPS_PER_ELEMENT = 16;
/** What it costs to start a child build, which bounds their number. */
const STEPS_PER_CHILD = 8;
/** A child build pays this share for its first steps, as it has to go through the build's files again. */
const CHILD_RATE = 1 / 32;
/** How many such steps it has for each element and setting that is written in those files. */
const CHEAP_STEPS_PER_ITEM = 2;
/** Real builds nest a few levels. One that goes deeper than this is likely to be running away, and pays in full. */
const CHEAP_DEPTH = 16;
/** What an entry in the report takes up besides its text, in characters. */
const REPORT_ENTRY = 256;

/** Keeps one whole build, its entities, macros and children included, within the limits. */
export class Budget {
  readonly #limits: Limits;
  #characters = 0;
  #stepsLeft: number;
  /** The elements and settings that have been read. */
  #items = 0;
  /** What the running child build has left at its lower rate. */
  #cheapSteps = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
    this.#stepsLeft = limits.characters / STEP;
  }

  /** With a `doubt`, a real build may well end where this one does not. */
  checkDepth(depth: number, what: string, place?: Place, doubt?: Uncertainty): void {
    const limit = this.#limits.depth;
    if (depth <= limit) return;
    const advice = doubt
      ? `A real build may end sooner, as <${doubt.task}> at ${basename(doubt.file)}:${doubt.line} ${doubt.reason}. Give the property that ends them with -D.`
      : "Look for one that holds or calls itself, or raise limits.depth.";
    stop(`The ${what} nest beyond the depth limit of ${limit}. ${advice}`, place);
  }

  spend(characters: number, place?: Place): void {
    this.#addCharacters(this.#priceOf(characters / STEP) * STEP, place);
  }

  step(place?: Place, count = 1): void {
    this.#addSteps(this.#priceOf(count), place);
  }

  /** Counts an entry in the report. It outlives the child build that makes it, and so never comes cheap. */
  keep(place: Place, text = ""): void {
    if (this.#cheapSteps > 0) this.#addCharacters(REPORT_ENTRY + text.length, place);
  }

  /** Runs a child build that lies `depth` levels deep in macros, imports and other child builds. */
  async forChild(depth: number, place: Place, run: () => Promise<void>): Promise<void> {
    this.#addSteps(STEPS_PER_CHILD, place);
    const ofParent = this.#cheapSteps;
    this.#cheapSteps = depth <= CHEAP_DEPTH ? this.#items * CHEAP_STEPS_PER_ITEM : 0;
    try {
      await run();
    } finally {
      this.#cheapSteps = ofParent;
    }
  }

  addElement(depth: number, isFromEntity: boolean, place: Place): void {
    this.checkDepth(depth, "elements", place);
    this.#addSteps(isFromEntity ? 1 : -STEPS_PER_ELEMENT, place);
    if (!isFromEntity) this.#items++;
  }

  /** Notes that a property file has been read for the first time. */
  addSettings(count: number): void {
    this.#items += count;
  }

  enterEntity(text: string, depth: number, place?: Place): void {
    this.checkDepth(depth + 1, "entities", place);
    this.#addCharacters(text.length, place);
    if (depth > 0) this.#addSteps(1, place);
  }

  #priceOf(steps: number): number {
    const cheap = Math.min(steps, this.#cheapSteps);
    this.#cheapSteps -= cheap;
    return steps - cheap + cheap * CHILD_RATE;
  }

  #addCharacters(characters: number, place: Place | undefined): void {
    const limit = this.#limits.characters;
    this.#characters += characters;
    if (this.#characters > limit)
      stop(
        `The build's text goes over the characters limit of ${limit}. Look for a value that keeps growing, or raise limits.characters.`,
        place,
      );
  }

  #addSteps(steps: number, place: Place | undefined): void {
    this.#stepsLeft -= steps;
    if (this.#stepsLeft < 0)
      stop(
        "The build repeats itself beyond what the characters limit allows. Look for a loop or a call that runs away, or raise limits.characters.",
        place,
      );
  }
}

function stop(reason: string, place?: Place): never {
  throw new PropertyError("LIMIT", reason, { file: place?.file, line: place?.line });
}
