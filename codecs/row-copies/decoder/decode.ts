import {
  type ArrayOf,
  newArray,
  type NumberArray,
  type NumberType,
  viewAs,
  widthOf,
} from "../../../core/arrays/arrays.ts";
import { ByteReader } from "../../../core/bytes/bytes.ts";
import { MeshError } from "../../../core/errors.ts";
import type { Context, Encoding, Part } from "../../../core/plugins/codec.ts";
import { decodeDeltaAns } from "../../delta-ans/decoder/decode.ts";
import { complete } from "./completion.ts";
import { applyCopies, type Copies } from "./copies.ts";
import { type Guide, guideOf } from "./guide.ts";
import { COMPLETED, GUIDED, listPart, ROW_COPIES, type Rows, type Scale, scaleOf, VALUE_COPIES } from "./rows.ts";

export function decodeRowCopies({ data }: Encoding, values: NumberArray, part: Part, context: Context): void {
  const reader = new ByteReader(data), stages = reader.byte(), scale = scaleOf(part.type);
  let count = part.length / part.components, width = part.components;
  const copies = stages & ROW_COPIES ? readCopies(reader, count) : undefined;
  count = copies?.fresh ?? count;
  const completion = stages & COMPLETED && width > 1
    ? { rule: reader.byte(), places: readList(reader, "uint8", count), errors: readList(reader, "int32", count) }
    : undefined;
  if (completion) width--;

  let rows = stages & VALUE_COPIES ? readColumns(reader, scale, count, width) : readRows(reader, scale, count, width);
  if (completion) rows = complete(rows, completion);
  const words = widthOf(part.type) === 4 ? viewAs("int32", values) : new Int32Array(part.length);
  if (copies) applyCopies(rows, copies, words, stages & GUIDED ? cachedGuide(context) : undefined);
  else words.set(rows.words);
  if (words.buffer !== values.buffer) (values as Int16Array).set(words);
}

function readList<T extends NumberType>(reader: ByteReader, type: T, length: number, components = 1): ArrayOf[T] {
  const values = newArray(type, length), context = { pointCount: 0, previous: [], cache: new Map() };
  if (length > 0) decodeDeltaAns({ data: reader.block() }, values, listPart(type, length, components), context);
  return values;
}

function readRows(reader: ByteReader, scale: Scale, count: number, width: number): Rows {
  const numbers = readList(reader, scale.isFloat ? "float32" : "int32", count * width, width);
  return { ...scale, width, words: viewAs("int32", numbers) };
}

/** Rows that are stored a column after another, with the values that repeat as copies. */
function readColumns(reader: ByteReader, scale: Scale, count: number, width: number): Rows {
  const copies = readCopies(reader, count * width), words = new Int32Array(count * width);
  applyCopies(readRows(reader, scale, copies.fresh, 1), copies, words);
  return { ...scale, width, words: interleaved(words, width) };
}

function interleaved(columns: Int32Array, width: number): Int32Array {
  const words = new Int32Array(columns.length);
  for (let k = 0, from = 0; k < width; k++) {
    for (let at = k; at < words.length; at += width) words[at] = columns[from++];
  }
  return words;
}

function readCopies(reader: ByteReader, count: number): Copies & { fresh: number } {
  const [fresh, distances, steps, hasFlips] = [0, 1, 2, 3].map(() => reader.varint());
  if (fresh + distances + steps > count) throw new MeshError("there are more copies than rows");
  return {
    fresh,
    tokens: readList(reader, "uint8", count),
    distances: readList(reader, "uint32", distances),
    steps: readList(reader, "uint32", steps),
    flips: readList(reader, "uint8", hasFlips ? count - fresh : 0),
  };
}

/** The cache lasts as long as the cells do, and the points may change before that. */
function cachedGuide({ points, cache }: Context): Guide {
  if (!(points instanceof Float32Array) || points.length === 0) throw new MeshError("the points are missing");
  let kept = cache.get("row-copies") as { points: Float32Array; guide: Guide } | undefined;
  if (kept?.points !== points) cache.set("row-copies", kept = { points, guide: guideOf(points) });
  return kept.guide;
}
