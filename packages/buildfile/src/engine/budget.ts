import { type Limits, PropertyError } from "@propertyhelper/core";
import type { Place } from "../api/place.js";

/** What one step costs in characters. A build can multiply its steps without producing any text. */
const STEP = 1024;
/** The steps that each written element earns, so that size alone never makes a build fail. */
const STEPS_PER_ELEMENT = 16;

/** Keeps one whole build, its entities, macros and children included, within the limits. */
export class Budget {
  readonly #limits: Limits;
  #characters = 0;
  #stepsLeft: number;

  constructor(limits: Limits) {
    this.#limits = limits;
    this.#stepsLeft = limits.characters / STEP;
  }

  checkDepth(depth: number, what: string, place?: Place): void {
    if (depth > this.#limits.depth)
      stop(`${what} nest beyond the depth limit of ${this.#limits.depth}`, place);
  }

  spend(characters: number, place?: Place): void {
    this.#characters += characters;
    if (this.#characters > this.#limits.characters)
      stop(`over the characters limit of ${this.#limits.characters}`, place);
  }

  step(place?: Place, count = 1): void {
    this.#stepsLeft -= count;
    if (this.#stepsLeft < 0) stop("the build repeats itself beyond what the characters limit allows", place);
  }

  addElement(depth: number, isFromEntity: boolean, place: Place): void {
    this.checkDepth(depth, "elements", place);
    this.step(place, isFromEntity ? 1 : -STEPS_PER_ELEMENT);
  }

  enterEntity(text: string, depth: number, place?: Place): void {
    this.checkDepth(depth + 1, "entities", place);
    this.spend(text.length, place);
    if (depth > 0) this.step(place);
  }
}

function stop(reason: string, place?: Place): never {
  throw new PropertyError("LIMIT", reason, { file: place?.file, line: place?.line });
}
