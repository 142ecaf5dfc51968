import { List } from "../../core/arrays/list.ts";

/**
 * A priority queue of numbers from 0 up, with few ranks: the highest rank comes first, and within a rank the oldest.
 */
export class Queues {
  readonly #queues: List<"int32">[];
  readonly #heads: Int32Array;

  constructor(ranks: number) {
    this.#queues = Array.from({ length: ranks }, () => new List("int32"));
    this.#heads = new Int32Array(ranks);
  }

  push(rank: number, value: number): void {
    this.#queues[rank].push(value);
  }

  /** The next number, or -1 if none waits. */
  take(): number {
    for (let rank = this.#heads.length - 1; rank >= 0; rank--) {
      const queue = this.#queues[rank];
      if (this.#heads[rank] < queue.length) return queue.values[this.#heads[rank]++];
      this.#heads[rank] = queue.length = 0;
    }
    return -1;
  }
}
