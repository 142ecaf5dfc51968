// Arithmetic, such as a change of unit or an inexact parser, can leave a value a few units in the last place off its
// decimal. That offset, the slip, is predictable: the same decimal slips the same way each time, and one that was
// barely rounded down is likely to slip up.

import { BitModel, RangeCoder } from "../../../shared/entropy/range_coder.ts";
import { IntegerModel } from "../../../shared/entropy/integer_model.ts";
import type { SlipCode } from "../../../shared/numbers/exceptions.ts";
import type { Codebook } from "../../../shared/numbers/codebook.ts";
import { log2 } from "../../../shared/numbers/powers.ts";

/** Zigzagged slips below this are coded in unary. */
const SMALL = 4;
/**
 * The context is the slip that the same decimal had last time. For a new decimal it is the sign, the logarithm of the
 * magnitude in half bits, and the error of rounding to binary in eighths of a unit in the last place.
 */
const UNSEEN = 2 * 16 * 8, CONTEXTS = UNSEEN + SMALL + 1;
const MAX_TABLE_BITS = 18;

/** Codes slips in contexts taken from `numbers`, which are the values without their slips. */
export function modelledSlips(numbers: Float64Array, codebooks: Codebook[]): SlipCode {
  const code = (coder: RangeCoder, slips: Uint32Array): Uint32Array => {
    codebooks.forEach((codebook, column) => {
      if (codebook.shape.digits > 0) codeColumn(coder, slips, numbers, column, codebooks.length, codebook);
    });
    return slips;
  };
  return {
    write(writer, slips) {
      const coder = new RangeCoder();
      code(coder, slips);
      writer.block(coder.finish());
    },
    read(reader, length) {
      const coder = new RangeCoder(reader.block());
      return () => code(coder, new Uint32Array(length));
    },
  };
}

function codeColumn(
  coder: RangeCoder,
  slips: Uint32Array,
  numbers: Float64Array,
  column: number,
  components: number,
  codebook: Codebook,
): void {
  const steps = new BitModel(CONTEXTS * SMALL), large = new IntegerModel(2), phase = codebook.shape.phase ? 0.5 : 0;
  // Pairs of a rank and one more than its last slip.
  const table = new Int32Array(2 << Math.min(MAX_TABLE_BITS, 32 - Math.clz32(numbers.length / components)));
  for (let at = column; at < numbers.length; at += components) {
    const value = numbers[at], rank = codebook.rank(value) | 0, slot = 2 * rank & table.length - 1;
    const last = table[slot] === rank ? table[slot + 1] - 1 : -1;
    let context = UNSEEN + Math.min(SMALL, last);
    if (last < 0) {
      const size = Math.abs(value), multiple = size / codebook.step + phase;
      const rounding = 8 * (Math.floor(multiple + 0.5) - multiple) * codebook.step / codebook.ulp(size) + 4 & 7;
      context = (value < 0 ? 128 : 0) + (Math.floor(2 * log2(size)) & 15) * 8 + rounding;
    }
    let slip = 0;
    while (slip < SMALL && coder.bit(steps, context * SMALL + slip, slips[at] > slip ? 1 : 0)) slip++;
    // A large slip is given by how it differs from the last.
    if (slip === SMALL) {
      slip = last < SMALL
        ? SMALL + large.unsigned(coder, 0, slips[at] - SMALL)
        : last + large.signed(coder, 1, slips[at] - last);
    }
    table[slot] = rank;
    table[slot + 1] = (slips[at] = slip) + 1;
  }
}
