// Runs a codec for numbers on one array, without the container.

import { leastSquares } from "../../../../codecs/least-squares/codec.ts";
import { deltaHuffman } from "../../../../codecs/delta-huffman/codec.ts";
import { newArray, typeOf } from "../../../../core/arrays/arrays.ts";
import { restricted } from "../../../../container/blocks.ts";
import { assertSameBits } from "../../../io.ts";

export const LEVELS = ["fast", "default", "max"];

/** The level's codec, and the part and context of a point field, or of what `given` says. */
export function jobOf(values, level, { components = 1, location = "point", kind = "field", role, indices, ...given }) {
  const part = { kind, type: typeOf(values), length: values.length, components, location, role, indices };
  const pointCount = given.points ? given.points.length / 3 : values.length / components;
  const context = { level, pointCount, previous: [], cache: new Map(), ...given };
  return { codec: level === "fast" ? deltaHuffman : leastSquares, part, context };
}

/** Asserts that an array comes back from only the context that its encoding asks for, and returns the bits a value. */
export function bitsPerValue(values, level, given = {}) {
  const { codec, part, context } = jobOf(values, level, given), encoding = codec.encode(values, part, context);
  const known = restricted(part, { ...context, cache: new Map() }, encoding.uses);
  const back = newArray(part.type, values.length);
  codec.decode(encoding, back, known.part, known.context);
  assertSameBits(back, values);
  return 8 * encoding.data.length / values.length;
}
