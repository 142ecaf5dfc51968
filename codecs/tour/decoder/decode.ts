// The decoder of `tour`. It knows nothing of clusters, tours or how the alphabet was partitioned.

import {
  type ArrayOf,
  bytesOf,
  fromBytes,
  gather,
  invert,
  type NumberType,
  type PlainArray,
  typeOf,
  widthOf,
  wordsOf,
} from "../../../core/arrays/arrays.ts";
import { ByteReader } from "../../../core/bytes/bytes.ts";
import type { Codec } from "../../../core/plugins/codec.ts";
import { inflateExact } from "../../../core/bytes/deflate.ts";
import { MeshError } from "../../../core/errors.ts";
import { RangeCoder } from "../../shared/entropy/range_coder.ts";
import { readExceptions } from "../../shared/numbers/exceptions.ts";
import { readCodebook } from "../../shared/numbers/stored_codebook.ts";
import { type Column, loadColumn, newColumn, storeColumn } from "./columns.ts";
import { codeDifferences } from "./differences.ts";
import { readAlphabet } from "./two_layer.ts";

/** Flags in the first byte of a column. */
export const WHOLE = 1, ALONG_TIME = 2, ON_CODEBOOK = 4;

export const decodeTour: Codec["decode"] = ({ data, order }, values, { components }, { pointOrder, previous }) => {
  const stored = order ?? pointOrder, tour = stored && readPermutation(stored, values.length / components);
  const earlier = previous[0] && tour ? gather(previous[0], tour, components) : previous[0];
  readRows(data, values as PlainArray, components, earlier as PlainArray | undefined);
  if (tour) bytesOf(values).set(bytesOf(gather(values, invert(tour), components)));
};

/** The old place of each row. It is stored as any column of integers is: as differences. */
export function readPermutation(bytes: Uint8Array, rows: number): Uint32Array {
  const tour = new Uint32Array(rows);
  readRows(bytes, tour, 1);
  const places = invert(tour);
  if (tour.some((row, place) => places[row] !== place)) throw new MeshError("the stored tour is no permutation");
  return tour;
}

function readRows(bytes: Uint8Array, values: PlainArray, components: number, earlier?: PlainArray): void {
  const reader = new ByteReader(bytes), columns: Column[] = [], finishers: (() => void)[] = [];
  const codebooks = Array.from({ length: components }, (_, component) => {
    const flags = reader.byte();
    if (flags & WHOLE) return void readWhole(reader, values, components, component);
    const column = newColumn(values, components, flags & ON_CODEBOOK ? readCodebook(reader) : undefined);
    if (column.parts) column.exponents = readDeflated(reader, "uint16", column.mantissas.length);
    columns.push(column);
    finishers.push(() => {
      addUp(column, flags & ALONG_TIME ? loadColumn(earlier!, components, component, column.codebook) : undefined);
      storeColumn(values, components, component, column);
    });
    return column.codebook;
  });
  if (codebooks.some(Boolean)) finishers.push(readExceptions(reader, values, codebooks));
  const alphabet = readAlphabet(reader);
  codeDifferences(new RangeCoder(reader.bytes()), alphabet, columns);
  for (const finish of finishers) finish();
}

/** Undoes the differences along the tour, and then those along time. */
function addUp({ mantissas, parts }: Column, earlier?: Column): void {
  for (let row = 0, sum = 0; row < mantissas.length; row++) {
    const before = earlier ? earlier.mantissas[row] : 0;
    sum = parts ? parts.advance(sum, mantissas[row]) : sum + mantissas[row];
    mantissas[row] = parts ? parts.advance(sum, before) : sum + before;
  }
}

function readWhole(reader: ByteReader, values: PlainArray, components: number, component: number): void {
  const from = wordsOf(readDeflated(reader, typeOf(values), values.length / components)), to = wordsOf(values);
  const width = to.length / values.length;
  for (let i = 0; i < from.length; i++) to[(i - i % width) * components + component * width + i % width] = from[i];
}

/** The distinct values, and then the place of each row's among them, deflated. */
function readDeflated<T extends NumberType>(reader: ByteReader, type: T, rows: number): ArrayOf[T] {
  const count = reader.varint(),
    distinct = fromBytes(type, reader.bytes(count * widthOf(type))),
    narrow = placeType(count);
  return gather(distinct, fromBytes(narrow, inflateExact(reader.block(), rows * widthOf(narrow))));
}

/** The type of a place among `count` distinct values. */
export function placeType(count: number): "uint8" | "uint16" | "uint32" {
  return count <= 0x100 ? "uint8" : count <= 0x10000 ? "uint16" : "uint32";
}
