// Makes tables of the places where arrays were found. Columns with one stride that lie among each other are records.

import { fromBytes, viewOf, widthOf } from "../../../core/arrays/arrays.ts";
import type { BinaryStyle, Column } from "../../recipe/language.ts";
import type { RecipeWriter } from "../recipe_writer.ts";
import type { Known, Stock, Stream } from "../stock.ts";
import { guessStyle } from "./guess.ts";
import { agreement, encodingsOf, type Placement } from "./encodings.ts";

/** `count` records of `stride` bytes from `at`. Each column starts in the first of them. */
export interface Records {
  at: number;
  stride: number;
  count: number;
  columns: Placement[];
}

/** The tables that do not overlap, in the order of the bytes. A longer one wins. */
export function chooseRecords(placements: readonly Placement[], bytes: Uint8Array): Records[] {
  const waiting = [...placements].sort((a, b) => b.count * widthOf(b.type) - a.count * widthOf(a.type)),
    chosen: Records[] = [];
  for (const leader of waiting) {
    let start = leader.at, end = endOf(leader);
    const next = chosen.findIndex(({ at, stride, count }) => at + count * stride > start + leader.stride * 2);
    const place = next < 0 ? chosen.length : next, previous = chosen[place - 1];
    const low = previous ? previous.at + previous.count * previous.stride : 0, high = chosen[place]?.at ?? bytes.length;
    [start, end] = [Math.max(start, low), Math.min(end, high)];
    if (end - start < Math.min(8 * leader.stride, endOf(leader) - leader.at)) continue;
    const isAlone = leader.stride === widthOf(leader.type), slack = (end - start) / 10 + leader.stride;
    const columns = isAlone ? [leader] : companions(leader, waiting, start + slack, end - slack);
    const records = frame(columns, low, high, bytes);
    if (records.count > 0) chosen.splice(place, 0, records);
  }
  return chosen;
}

function endOf({ at, stride, count, type }: Placement): number {
  return at + (count - 1) * stride + widthOf(type);
}

/** The leader, and the columns that reach from `start` to `end` in other bytes of its records. */
function companions(leader: Placement, all: readonly Placement[], start: number, end: number): Placement[] {
  const { stride } = leader, taken = new Uint8Array(stride), columns: Placement[] = [];
  for (const column of [leader, ...all]) {
    if (column !== leader && (column.stride !== stride || column.at > start || endOf(column) < end)) continue;
    const places = Array.from({ length: widthOf(column.type) }, (_, i) => (column.at + i) % stride);
    if (places.some((place) => taken[place])) continue;
    if (columns.some(({ stream, step }) => stream === column.stream && step !== column.step)) continue;
    for (const place of places) taken[place] = 1;
    columns.push(column);
  }
  return columns;
}

/** The records that all the columns have, between `low` and `high`. */
function frame(all: readonly Placement[], low: number, high: number, bytes: Uint8Array): Records {
  const { stride } = all[0], earliest = Math.max(low, ...all.map(({ at }) => at - stride + 1));
  const columns = all.map((column) => {
    const skipped = Math.ceil(Math.max(0, earliest - column.at) / stride);
    const { at, index, step, count } = column;
    return { ...column, at: at + skipped * stride, index: index + skipped * step, count: count - skipped };
  }).sort((a, b) => a.at - b.at);
  const rows = Math.min(...columns.map(({ count }) => count)), last = columns.at(-1)!;
  let at = columns[0].at;
  // The bytes between two records may lead the second, as a count or a number does, rather than end the first.
  const spare = at + stride - last.at - widthOf(last.type), end = at + rows * stride;
  const unlike = (start: number, other: number): number =>
    bytes.subarray(start, start + spare).reduce((sum, byte, i) => sum + Number(byte !== bytes[other + i]), 0);
  const leads = end > high || unlike(at - spare, at + stride - spare) < unlike(end - spare, end - stride - spare);
  if (at - spare >= low && leads) at -= spare;
  return { at, stride, count: Math.min(rows, Math.floor((high - at) / stride)), columns };
}

/** Adds the columns that the search has missed: those of any array with the same rows as one that it found. */
export function completed(records: Records, bytes: Uint8Array, stock: Stock): Records {
  const { at, stride, count, columns: [first] } = records, columns = [...records.columns], view = viewOf(bytes);
  if (stride === widthOf(first.type) || first.step !== first.stream.components) return records;
  const row = Math.floor(first.index / first.step),
    rowsOf = ({ array, components }: Known): number => array.length / components;
  const isFree = (start: number, end: number): boolean =>
    end <= at + stride && columns.every((column) => end <= column.at || start >= column.at + widthOf(column.type));
  for (const stream of stock.known.filter((stream) => rowsOf(stream) === rowsOf(first.stream))) {
    const step = stream.components, own = columns.filter((column) => column.stream === stream);
    if (own.some((column) => column.step !== step || Math.floor(column.index / step) !== row)) continue;
    for (const encoding of encodingsOf(stream).filter(({ littleEndian }) => littleEndian === first.littleEndian)) {
      const width = widthOf(encoding.type);
      // A whole row must fit, since a column of zeros would fit anywhere.
      for (let start = at; start + step * width <= at + stride; start++) {
        const all = Array.from({ length: step }, (_, k): Placement => {
          return { ...encoding, index: row * step + k, step, at: start + k * width, stride, count };
        });
        const missing = all.filter((one) => !own.some(({ at, index }) => at === one.at && index === one.index));
        if (!missing.every(({ at }) => isFree(at, at + width))) continue;
        if (missing.some(({ at, index }) => agreement(view, at, stride, encoding, index, step) < count)) continue;
        columns.push(...missing);
      }
    }
  }
  return { ...records, columns: columns.sort((a, b) => a.at - b.at) };
}

/** Writes the records. Their other bytes are constant, count, or become arrays of their own. */
export function writeRecords(bytes: Uint8Array, records: Records, stock: Stock, writer: RecipeWriter): void {
  const { stride, count } = records, columns: Column<Stream>[] = [], view = viewOf(bytes);
  let at = records.at, textStart = at;
  const add = (supply: Stream, offset: number, step: number, style: BinaryStyle, add = 0): void => {
    columns.push({ before: bytes.subarray(textStart, at), supply, offset, add, step, style });
    textStart = at += widthOf(style.type);
  };
  const always = (test: (start: number, row: number) => boolean): boolean => {
    for (let row = 1; row < count; row++) if (!test(at + row * stride, row)) return false;
    return true;
  };
  const fillUpTo = (end: number): void => {
    const { littleEndian } = records.columns[0];
    while (at < end) {
      const width = (end - at) % 4 === 0 ? 4 : 1, first = width === 4 ? view.getUint32(at, littleEndian) : bytes[at];
      const valueAt = (start: number): number => width === 4 ? view.getUint32(start, littleEndian) : bytes[start];
      if (always((start) => valueAt(start) === first)) at += width;
      else if (width === 4 && always((start, row) => valueAt(start) === first + row)) {
        const counter = stock.counter(columns.length);
        writer.seek(counter, first);
        add(counter, 0, 1, { type: "uint32", littleEndian });
      } else addLoose(end - at, littleEndian);
    }
  };
  const addLoose = (size: number, littleEndian: boolean): void => {
    const packed = new Uint8Array(count * size);
    for (let row = 0; row < count; row++) {
      for (let i = 0; i < size; i++) packed[row * size + i] = bytes[at + row * stride + i];
    }
    const style = guessStyle(packed, size, [littleEndian]) ?? { type: "uint8", littleEndian };
    const components = size / widthOf(style.type);
    const stream = stock.loose(fromBytes(style.type, packed, littleEndian), components);
    for (let k = 0; k < components; k++) add(stream, k, components, style);
  };
  for (const { stream, at: start, index, step, type, littleEndian, add: added } of records.columns) {
    const first = Math.min(...records.columns.filter((other) => other.stream === stream).map(({ index }) => index));
    fillUpTo(start);
    writer.seek(stream, first);
    add(stream, index - first, step, { type, littleEndian }, added);
  }
  fillUpTo(records.at + stride);
  writer.rows({ columns, after: bytes.subarray(textStart, at) }, count);
}
