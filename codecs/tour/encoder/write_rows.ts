// Steps 1 and 4 to 6 of the paper, for rows that are already in the order of their tour.

import { bytesOf, concat, gather, newArray, type PlainArray } from "../../../core/arrays/arrays.ts";
import { ByteWriter } from "../../../core/bytes/bytes.ts";
import type { Level } from "../../../core/plugins/codec.ts";
import { deflateSync } from "../../../core/bytes/deflate.ts";
import { firstEqualRows } from "../../../core/geometry/equal_rows.ts";
import { RangeCoder } from "../../shared/entropy/range_coder.ts";
import { EFFORTS } from "../../shared/encoder/deflate_efforts.ts";
import { writeExceptions } from "../../shared/numbers/exceptions.ts";
import { toNumbers } from "../../shared/numbers/numbers.ts";
import { writeCodebook } from "../../shared/numbers/stored_codebook.ts";
import { partitionAlphabet } from "./alphabet.ts";
import { type Column, loadColumn } from "../decoder/columns.ts";
import { ALONG_TIME, ON_CODEBOOK, placeType, WHOLE } from "../decoder/decode.ts";
import { bitLength, codeDifferences } from "../decoder/differences.ts";
import type { Table } from "./table.ts";
import { writeAlphabet } from "../decoder/two_layer.ts";

/** A column has few values if it has at least MIN_USES rows for each, and at most MAX_DISTINCT of them. */
const MIN_USES = 8, MAX_DISTINCT = 4096;

/** A column's flags and what is stored ahead of the differences, and the differences if it has any. */
interface Packed {
  head: Uint8Array;
  column?: Column;
}

/** The bytes of a table. `earlier` is the time step before, with its rows in the same order. */
export function writeRows(
  table: Table,
  level: Level,
  earlier?: PlainArray,
): { data: Uint8Array; usesEarlier: boolean } {
  const packed = table.codebooks.map((_, component) => packColumn(table, component, level, earlier));
  const writer = new ByteWriter(), codebooks = packed.map(({ column }) => column?.codebook);
  for (const { head } of packed) writer.bytes(head);
  if (codebooks.some(Boolean)) writeExceptions(writer, table.values, toNumbers(table.values), codebooks);

  const columns = packed.flatMap(({ column }) => column ?? []);
  const alphabet = partitionAlphabet(sizesOf(columns)), coder = new RangeCoder();
  writeAlphabet(writer, alphabet);
  codeDifferences(coder, alphabet, columns);
  writer.bytes(coder.finish());
  return { data: writer.finish(), usesEarlier: packed.some(({ head }) => head[0] & ALONG_TIME) };
}

function packColumn(table: Table, component: number, level: Level, earlier?: PlainArray): Packed {
  const { values, components } = table, codebook = table.codebooks[component], writer = new ByteWriter();
  const loaded = loadColumn(values, components, component, codebook), still = differences(loaded);
  const moving = earlier && differences(loaded, loadColumn(earlier, components, component, codebook));
  const column = moving && roughBits(moving) < roughBits(still) ? moving : still;

  // The special treatment of the paper's table 5.
  const whole = hasFewValues(loaded) ? packWhole(table, component, level) : undefined;
  const differenceBytes = whole ? partitionAlphabet(sizesOf([column])).bits / 8 : 0;
  if (whole && whole.length < differenceBytes) return { head: whole };

  writer.byte((column === moving ? ALONG_TIME : 0) | (codebook ? ON_CODEBOOK : 0));
  if (codebook) writeCodebook(writer, codebook);
  if (column.parts) writeDeflated(writer, column.exponents, level);
  return whole && whole.length < writer.length + differenceBytes ? { head: whole } : { head: writer.finish(), column };
}

/** Step 1, if there is an earlier time step, and step 4. Mantissas wrap, so a step across an exponent stays short. */
function differences(column: Column, earlier?: Column): Column {
  const { mantissas, parts } = column, result = new Float64Array(mantissas.length);
  for (let row = 0, last = 0; row < mantissas.length; row++) {
    const before = earlier ? earlier.mantissas[row] : 0;
    const change = parts ? parts.advance(mantissas[row], -before) : mantissas[row] - before;
    result[row] = parts ? parts.shorten(change - last) : change - last;
    last = change;
  }
  return { ...column, mantissas: result };
}

function roughBits({ mantissas }: Column): number {
  let bits = 0;
  for (let row = 0; row < mantissas.length; row++) bits += bitLength(Math.abs(mantissas[row]));
  return bits;
}

function sizesOf(columns: Column[]): Float64Array {
  const sizes = concat("float64", columns.map(({ mantissas }) => mantissas));
  for (let i = 0; i < sizes.length; i++) sizes[i] = Math.abs(sizes[i]);
  return sizes;
}

function hasFewValues({ mantissas }: Column): boolean {
  const seen = new Set<number>(), limit = Math.min(MAX_DISTINCT, mantissas.length / MIN_USES);
  for (let row = 0; row < mantissas.length && seen.size <= limit; row++) {
    if (row === 0 || mantissas[row] !== mantissas[row - 1]) seen.add(mantissas[row]);
  }
  return seen.size <= limit;
}

function packWhole({ values, components }: Table, component: number, level: Level): Uint8Array {
  const writer = new ByteWriter(), places = new Uint32Array(values.length / components);
  for (let row = 0; row < places.length; row++) places[row] = row * components + component;
  writer.byte(WHOLE);
  writeDeflated(writer, gather(values, places), level);
  return writer.finish();
}

/** Deflate works on bytes, which neither a signed exponent nor a float is, so it is given their places in a list. */
function writeDeflated(writer: ByteWriter, values: PlainArray, level: Level): void {
  const places = firstEqualRows([values], values.length), firsts: number[] = [];
  for (let row = 0; row < places.length; row++) {
    places[row] = places[row] === row ? firsts.push(row) - 1 : places[places[row]];
  }
  const narrow = newArray(placeType(firsts.length), places.length);
  narrow.set(places);
  writer.varint(firsts.length);
  writer.bytes(bytesOf(gather(values, firsts)));
  writer.block(deflateSync(bytesOf(narrow), { level: EFFORTS[level] }));
}
