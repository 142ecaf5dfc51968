import { unzigzag, zigzag } from "../../../core/bytes/bytes.ts";
import { BitModel, type RangeCoder } from "./range_coder.ts";

/** The bits below the leading 1 that are modelled; the others are close to random. */
const MODELLED_BITS = 3;

/** An adaptive code for 32-bit integers: the number of bits, then the bits. A zero takes a single decision. */
export class IntegerModel {
  readonly #zeros: BitModel;
  readonly #lengths: BitModel;
  readonly #leads: BitModel;

  constructor(contexts = 1) {
    this.#zeros = new BitModel(contexts);
    this.#lengths = new BitModel(contexts << 5);
    this.#leads = new BitModel(contexts << 5 << MODELLED_BITS);
  }

  unsigned(coder: RangeCoder, context: number, value: number): number {
    if (coder.bit(this.#zeros, context, value === 0 ? 1 : 0)) return 0;
    let left = coder.symbol(this.#lengths, context, 5, 31 - Math.clz32(value | 1));
    const base = (context << 5 | left) << MODELLED_BITS;
    let lead = 1;
    while (left > 0 && lead < 1 << MODELLED_BITS) {
      lead = lead << 1 | coder.bit(this.#leads, base + lead, value >>> --left & 1);
    }
    return (lead << left | coder.bits(left, value)) >>> 0;
  }

  signed(coder: RangeCoder, context: number, value: number): number {
    return unzigzag(this.unsigned(coder, context, zigzag(value)));
  }
}
