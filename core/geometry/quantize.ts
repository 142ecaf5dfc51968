// Rounding to a uniform grid over the longest side of the bounding box.

import { fromLattice, type Lattice } from "./lattice.ts";
import { typeOf, wordsOf } from "../arrays/arrays.ts";
import { List } from "../arrays/list.ts";
import type { Quantized } from "../mesh/mesh.ts";
import { rangesOf } from "../arrays/ranges.ts";

type Floats = Float32Array | Float64Array;

/** An array on a lattice. */
export interface Rounded {
  lattice: Lattice;
  places: Uint32Array;
  exceptions: Uint32Array;
  /** What the decoder will make of them. */
  values: Floats;
  quantized: Quantized;
}

/** Rounds each value to one of 2^bits lines. `earlier` is the record of a rounding that the values have been through. */
export function quantize(values: Floats, components: number, bits: number, earlier?: Quantized): Rounded {
  const ranges = rangesOf(values, components).map((range) => range ?? [0, 0]), last = 0xffffffff >>> 32 - bits;
  const origin = ranges.map(([least]) => least);
  const side = ranges.reduce((longest, [least, greatest]) => Math.max(longest, greatest / 2 - least / 2), 0);
  const step = Math.min(Number.MAX_VALUE, side / last * 2), places = new Uint32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const place = Math.round((values[i] / 2 - origin[i % components] / 2) / step * 2);
    // A value that is not finite takes the place of the row before, which costs least.
    places[i] = Number.isFinite(place) ? Math.min(last, place) : i < components ? 0 : places[i - components];
  }

  return {
    ...settle(values, { origin, step }, places, (rounded, value) => Math.abs(rounded - value) <= step / 2),
    quantized: { bits: Math.min(bits, earlier?.bits ?? bits), error: step / 2 + (earlier?.error ?? 0) },
  };
}

/**
 * Checks what the decoder will make of each place. The nearest float to a line can lie too far from the value, which
 * then stays as it is.
 */
export function settle(
  values: Floats,
  { origin, step }: Pick<Lattice, "origin" | "step">,
  places: Uint32Array,
  isWithin: (rounded: number, value: number) => boolean,
): Omit<Rounded, "quantized"> {
  const rounded = fromLattice(typeOf(values) as "float32" | "float64", { origin, step }, places);
  const exact = wordsOf(values), words = wordsOf(rounded), width = values.BYTES_PER_ELEMENT / 4;
  const exceptions = new List("uint32");
  for (let i = 0, next = 0; i < values.length; i++) {
    if (isWithin(rounded[i], values[i])) continue;
    exceptions.push(i - next);
    next = i + 1;
    for (let at = i * width; at < next * width; at++) {
      exceptions.push(words[at] ^ exact[at]);
      words[at] = exact[at];
    }
  }
  return {
    lattice: { origin, step, exceptions: exceptions.length / (1 + width) },
    places,
    exceptions: exceptions.finish(),
    values: rounded,
  };
}
