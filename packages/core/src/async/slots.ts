/** Bounds how many lookups are started early. Of `concurrency`, one is kept for the lookup whose turn it is. */
export class Slots {
  readonly size: number;
  #free: number;
  readonly #queue: (() => void)[] = [];
  #served = 0;

  constructor(concurrency = Infinity) {
    this.size = this.#free = concurrency - 1;
  }

  /** Takes a slot. If none is free, it gives the promise of one. */
  take(): Promise<void> | undefined {
    if (this.#free < 1) return new Promise((resolve) => this.#queue.push(resolve));
    this.#free--;
    return undefined;
  }

  free(): void {
    if (this.#served < this.#queue.length) this.#queue[this.#served++]?.();
    else this.#free++;
  }
}
