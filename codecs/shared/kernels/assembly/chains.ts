// Decodes a chain: a symbol stream whose context is a row, which the caller chooses, and the symbol before. Each row
// has a table, and the contexts that gain by it have one of their own.

import { BitReader } from "./bits";
import { allocate } from "./memory";
import { SymbolReader } from "./symbols";

export const MAX_ROWS: u32 = 16, MAX_TABLES: u32 = 64;

/** The number of each context's table, at 256 * row + symbol before. */
export let tableMap: usize = 0;

/** A map that gives every context the table of its row. */
export function mapRows(rows: u32): usize {
  const map = allocate(256 * MAX_ROWS);
  for (let row: u32 = 0; row < MAX_ROWS; row++) memory.fill(map + 256 * row, u8(min(row, rows - 1)), 256);
  return map;
}

/** Reads the map and the tables, and leaves `reader` after the stream. */
export function openChain(reader: BitReader): SymbolReader {
  const rows = 1 + reader.bits(4), tables = rows + reader.upTo(MAX_TABLES - rows);
  tableMap = mapRows(rows);
  for (let table = rows; table < tables; table++) store<u8>(tableMap + reader.bits(12), table);
  return SymbolReader.open(reader, tables);
}
