import { type Uncertainty, uncertainty } from "../api/place.js";
import type { TaskContext } from "../api/task.js";
import type { TaskElement } from "../api/task-element.js";

/** True, false, or the reason why a dry run cannot tell. */
export type Verdict = boolean | Uncertainty;

/** A condition that needs more than its attributes' text. */
export type ElementCondition = (element: TaskElement, context: TaskContext) => Verdict;

export const undecidable = (element: TaskElement): Uncertainty =>
  uncertainty(element, "cannot be decided without running it");
