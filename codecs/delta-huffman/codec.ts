// `delta-huffman`: each column becomes integers, which are differenced at the lags that help, and Huffman coded.

import { isFloat, type NumberArray } from "../../core/arrays/arrays.ts";
import { ByteWriter, zigzag } from "../../core/bytes/bytes.ts";
import type { Codec, EncodeContext, Encoding, Part } from "../../core/plugins/codec.ts";
import { writeResiduals } from "../shared/entropy/huffman.ts";
import { writeExceptions } from "../shared/numbers/exceptions.ts";
import { fitCodebook, isPlainFloat32 } from "../shared/numbers/encoder/fit_codebook.ts";
import type { Codebook } from "../shared/numbers/codebook.ts";
import { writeCodebook } from "../shared/numbers/stored_codebook.ts";
import { toNumbers } from "../shared/numbers/numbers.ts";
import { decodeDeltaHuffman, FROM_PREVIOUS, HAS_DICTIONARY } from "./decoder/decode.ts";
import { rankDistinct } from "./encoder/distinct.ts";
import { lanesOf, loadKeys } from "./decoder/keys.ts";
import { bitsAtLag, promisingLags } from "./encoder/lags.ts";

const MAX_LAGS = 5;
/** One more difference is taken only if it saves this many bits a key. */
const MIN_GAIN = 0.2;
/** Columns are described one by one, which pays only if they are long enough. */
const MIN_ROWS = 16;

/** A quick codec for numbers that needs no WebAssembly. */
export const deltaHuffman: Codec = {
  name: "delta-huffman",
  description: "numbers as differences at the strides found in them, Huffman coded; knows decimals",
  levels: [],
  blocks: true,
  accepts: (part) => part.kind !== "indices" && part.length >= MIN_ROWS * part.components,
  encode,
  decode: decodeDeltaHuffman,
};

function encode(values: NumberArray, { components }: Part, { previous }: EncodeContext): Encoding {
  const writer = new ByteWriter(values.byteLength >> 1), numbers = isFloat(values) ? toNumbers(values) : undefined;
  const codebooks = Array.from({ length: components }, (_, component) => {
    const codebook = numbers && fitCodebook(numbers, components, component, values instanceof Float32Array);
    return codebook && beatsWords(codebook, values) ? codebook : undefined;
  });
  for (const codebook of codebooks) {
    writer.byte(codebook ? 1 : 0);
    if (codebook) writeCodebook(writer, codebook);
  }
  if (numbers) writeExceptions(writer, values, numbers, codebooks);

  const keys = new Int32Array(values.length / components), uses = { previous: 0 };
  for (const lane of lanesOf(values, codebooks)) {
    loadKeys(lane.codebook ? numbers! : values, lane, keys);
    let flags = 0;
    if (previous.length > 0) {
      const changes = new Int32Array(keys.length);
      loadKeys(previous[0], lane, changes);
      for (let i = 0; i < keys.length; i++) changes[i] = keys[i] - changes[i];
      if (roughBits(changes) < roughBits(keys)) {
        keys.set(changes);
        flags = FROM_PREVIOUS;
        uses.previous = 1;
      }
    }
    writeLane(writer, keys, flags);
  }
  return { data: writer.finish(), uses };
}

/** Whether the codebook's ranks fit in 32-bit keys, and are more compact than the bits of the floats. */
function beatsWords({ shape, last, hasTails }: Codebook, values: NumberArray): boolean {
  return !hasTails && last < 0x80000000 && !(isPlainFloat32(shape) && values instanceof Float32Array);
}

function roughBits(keys: Int32Array): number {
  return Math.min(bitsAtLag(keys, 0), bitsAtLag(keys, 1));
}

function writeLane(writer: ByteWriter, keys: Int32Array, flags: number): void {
  const dictionary = roughBits(keys) > 3 ? rankDistinct(keys) : undefined, lags = takeDifferences(keys);
  writer.byte(flags | (dictionary ? HAS_DICTIONARY : 0) | lags.length);
  if (dictionary) {
    writer.varint(dictionary.length);
    subtractAtLag(dictionary, 1);
    writeSigned(writer, dictionary);
  }
  for (const lag of lags) writer.varint(lag);
  writeSigned(writer, keys);
}

/** Differences the keys for as long as that helps, and returns the lags. */
function takeDifferences(keys: Int32Array): number[] {
  const lags: number[] = [];
  for (let bits = bitsAtLag(keys, 0); lags.length < MAX_LAGS && bits > MIN_GAIN;) {
    // The first difference takes out the trend, which would hide the strides.
    const isTrend = lags.length === 0 && bitsAtLag(keys, 1) < bits - 1;
    const tried = isTrend ? [1] : [1, ...promisingLags(keys)], costs = tried.map((lag) => bitsAtLag(keys, lag));
    const least = Math.min(...costs), lag = tried[costs.indexOf(least)];
    if (least > bits - MIN_GAIN) break;
    subtractAtLag(keys, lag);
    lags.push(lag);
    bits = least;
  }
  return lags;
}

function subtractAtLag(keys: Int32Array, lag: number): void {
  for (let i = keys.length - 1; i >= lag; i--) keys[i] -= keys[i - lag];
}

function writeSigned(writer: ByteWriter, keys: Int32Array): void {
  for (let i = 0; i < keys.length; i++) keys[i] = zigzag(keys[i]);
  writeResiduals(writer, new Uint32Array(keys.buffer));
}
