import type { Run } from "./run.js";

/** A line of work in an async call: the main line, or one that runs ahead of it and knows what it has passed over. */
export class Line {
  readonly run: Run;
  readonly isAhead: boolean;
  /** How many async evaluators above it were asked ahead of their turn. */
  level = 0;
  /** It may have one lookup under way without taking a slot. */
  hasSlot: boolean;
  /** Something before it may yet set a property. */
  mayBeStale = false;
  /** Something before it may yet ask an evaluator, so that asking one now could change their order. */
  mayOvertake = false;
  /** It has the result of a lookup, and may build a name from that. */
  hasRead = false;
  /** It has left a lookup for later, as that might have been the wrong one. */
  isHeldBack = false;

  constructor(run: Run, isAhead: boolean) {
    this.run = run;
    this.isAhead = isAhead;
    this.hasSlot = !isAhead;
  }

  /** A line that runs ahead from here. */
  branch(): Line {
    const line = new Line(this.run, true);
    line.level = this.level;
    line.mayBeStale = this.mayBeStale;
    line.mayOvertake = this.mayOvertake;
    return line;
  }

  /** Takes on what a branch has passed over, which now lies behind this line too. The main line passes over nothing. */
  merge(branch: Line): void {
    if (!this.isAhead) return;
    this.mayBeStale ||= branch.mayBeStale;
    this.mayOvertake ||= branch.mayOvertake;
    this.isHeldBack ||= branch.isHeldBack;
  }

  noteRead(): void {
    this.hasRead = true;
  }
}
