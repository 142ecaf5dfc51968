import { Mixer } from "../entropy/mixer.ts";
import { BitModel, type RangeCoder } from "../entropy/range_coder.ts";
import { bitLength } from "./free_set.ts";

/** Codes bits under hashed contexts: under one alone, or under a mix of several. */
export class Decisions {
  readonly #single?: BitModel;
  readonly #mixer?: Mixer;
  readonly #slots: Int32Array;
  readonly #shift: number;

  /** There are `nodes` different decisions, and the tables are sized for about `uses` uses of each. */
  constructor(contexts: number, nodes: number, uses: number) {
    const bits = Math.min(18, 4 + bitLength(uses)), size = (1 << bits) + nodes;
    if (contexts > 1) this.#mixer = new Mixer(new Array(contexts).fill(size), nodes, 6, 1023);
    else this.#single = new BitModel(size);
    this.#slots = this.#mixer?.contexts ?? new Int32Array(1);
    this.#shift = 32 - bits;
  }

  /** Sets a context, to any 32 bits, for the decisions that follow. */
  context(index: number, value: number): void {
    this.#slots[index] = Math.imul(value, 0x9e3779b1) >>> this.#shift;
  }

  /** Codes whether something holds. */
  holds(coder: RangeCoder, node: number, holds: boolean): boolean {
    const bit = holds ? 1 : 0, mixer = this.#mixer;
    return (mixer ? mixer.bit(coder, node, node, bit) : coder.bit(this.#single!, this.#slots[0] + node, bit)) === 1;
  }
}
