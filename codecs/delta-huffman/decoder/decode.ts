// The decoder of `delta-huffman`.

import { isFloat, type NumberArray } from "../../../core/arrays/arrays.ts";
import { ByteReader, unzigzag } from "../../../core/bytes/bytes.ts";
import type { Context, Encoding, Part } from "../../../core/plugins/codec.ts";
import { MeshError } from "../../../core/errors.ts";
import { readResiduals } from "../../shared/entropy/huffman.ts";
import { readExceptions } from "../../shared/numbers/exceptions.ts";
import { readCodebook } from "../../shared/numbers/stored_codebook.ts";
import { lanesOf, loadKeys, storeKeys } from "./keys.ts";

/** In the first byte of a lane. Its low three bits are the number of lags. */
export const FROM_PREVIOUS = 8, HAS_DICTIONARY = 16;

/** The `decode` of the codec `delta-huffman`. */
export function decodeDeltaHuffman({ data }: Encoding, values: NumberArray, part: Part, context: Context): void {
  const reader = new ByteReader(data), keys = new Int32Array(values.length / part.components);
  const codebooks = Array.from({ length: part.components }, () => reader.byte() ? readCodebook(reader) : undefined);
  const putExceptions = isFloat(values) ? readExceptions(reader, values, codebooks) : undefined;
  for (const lane of lanesOf(values, codebooks)) {
    const flags = reader.byte(), size = flags & HAS_DICTIONARY ? reader.varint() : 0;
    if (size > keys.length || flags & FROM_PREVIOUS && context.previous.length === 0) {
      throw new MeshError("the description of a column is damaged");
    }
    const dictionary = new Int32Array(size);
    if (size > 0) readDifferences(reader, dictionary, [1]);
    readDifferences(reader, keys, Array.from({ length: flags & 7 }, () => reader.varint()));
    if (size > 0) { for (let i = 0; i < keys.length; i++) keys[i] = dictionary[keys[i]]; }
    if (flags & FROM_PREVIOUS) {
      const before = new Int32Array(keys.length);
      loadKeys(context.previous[0], lane, before);
      for (let i = 0; i < keys.length; i++) keys[i] += before[i];
    }
    storeKeys(values, lane, keys);
  }
  putExceptions?.();
}

function readDifferences(reader: ByteReader, keys: Int32Array, lags: number[]): void {
  readResiduals(reader, new Uint32Array(keys.buffer));
  for (let i = 0; i < keys.length; i++) keys[i] = unzigzag(keys[i]);
  for (const lag of lags) for (let i = lag; i < keys.length; i++) keys[i] += keys[i - lag];
}
