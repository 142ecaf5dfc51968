// The values that are not in their column's codebook. A decimal that arithmetic moved by a few units in the last place
// is stored with that offset, its slip. Anything else (NaN, infinities, -0, a stray digit) is an exception, and is
// stored bit for bit.

import { isFloat, type NumberArray, wordsOf } from "../../../core/arrays/arrays.ts";
import { type ByteReader, type ByteWriter, unzigzag, zigzag } from "../../../core/bytes/bytes.ts";
import { MeshError } from "../../../core/errors.ts";
import { List } from "../../../core/arrays/list.ts";
import { readResiduals, writeResiduals } from "../entropy/huffman.ts";
import type { Codebook } from "./codebook.ts";

/** A codebook for each column, or none for a column to pass over. */
type Codebooks = (Codebook | undefined)[];

/** A code for the zigzagged slips of all values, 0 for most. */
export interface SlipCode {
  write(writer: ByteWriter, slips: Uint32Array): void;
  /** Takes its bytes, and returns a function that gives the slips once the values are decoded. */
  read(reader: ByteReader, length: number): () => Uint32Array;
}

const PLAIN_SLIPS: SlipCode = {
  write: (writer, slips) => writeResiduals(writer, slips),
  read(reader, length) {
    const slips = readList(reader, length);
    return () => slips;
  },
};

/** Writes the slips and exceptions, and puts in their places in `numbers` something that is easy to predict. */
export function writeExceptions(
  writer: ByteWriter,
  values: NumberArray,
  numbers: Float64Array,
  codebooks: Codebooks,
  slipCode: SlipCode = PLAIN_SLIPS,
): void {
  const found = new List("uint32"), components = codebooks.length;
  let slips: Uint32Array | undefined;
  codebooks.forEach((codebook, component) => {
    for (let at = component; codebook && at < numbers.length; at += components) {
      if (codebook.holds(numbers[at])) continue;
      const slip = codebook.slip(numbers[at]), rank = codebook.rank(numbers[at]);
      if (slip === 0) found.push(at);
      else (slips ??= new Uint32Array(numbers.length))[at] = zigzag(slip);
      const isNear = slip !== 0 || Math.abs(rank) < codebook.last && !Number.isNaN(numbers[at]);
      numbers[at] = isNear ? codebook.value(rank) : at < components ? codebook.value(0) : numbers[at - components];
    }
  });

  const places = found.finish().sort(), words = wordsOf(values), width = words.length / values.length;
  writer.varint(2 * places.length + (slips ? 1 : 0));
  if (slips) slipCode.write(writer, slips);
  if (places.length === 0) return;
  writeResiduals(writer, places.map((place, i) => i > 0 ? place - places[i - 1] - 1 : place));
  for (let k = 0; k < width; k++) {
    writeResiduals(
      writer,
      places.map((place, i) => words[width * place + k] ^ (i && words[width * places[i - 1] + k])),
    );
  }
}

/** Reads the slips and exceptions, and returns a function that applies them to `values`. */
export function readExceptions(
  reader: ByteReader,
  values: NumberArray,
  codebooks: Codebooks,
  slipCode: SlipCode = PLAIN_SLIPS,
): () => void {
  const head = reader.varint(), count = Math.floor(head / 2);
  if (count > values.length) throw new MeshError("there are more exceptions than values");
  const words = wordsOf(values), width = words.length / values.length;
  const getSlips = head % 2 === 1 ? slipCode.read(reader, values.length) : undefined, gaps = readList(reader, count);
  const changes = Array.from({ length: width }, () => readList(reader, count));
  return () => {
    if (getSlips && isFloat(values)) {
      const slips = getSlips();
      for (let at = 0; at < slips.length; at++) {
        if (slips[at] !== 0) {
          values[at] += unzigzag(slips[at]) * (codebooks[at % codebooks.length]?.ulp(values[at]) ?? 0);
        }
      }
    }
    changes.forEach((list, k) => {
      for (let i = 0, place = -1, word = 0; i < count; i++) words[width * (place += gaps[i] + 1) + k] = word ^= list[i];
    });
  };
}

function readList(reader: ByteReader, length: number): Uint32Array {
  const list = new Uint32Array(length);
  if (length > 0) readResiduals(reader, list);
  return list;
}
