// Undoes the chain and the matches. The script that is left has a byte for each symbol, and four for each difference.

import { BitReader, unzigzag } from "../../../shared/kernels/assembly/bits";
import { openChain, tableMap } from "../../../shared/kernels/assembly/chains";
import { allocateItems, check } from "../../../shared/kernels/assembly/memory";
import { SymbolReader } from "../../../shared/kernels/assembly/symbols";
import { DIFFERENCE, FIRST_ROW, MATCH, NO_GATE, OTHER, THIRD_ROW } from "./border";

/** The most bytes of a triangle, and the fewest of a match. */
export const MAX_TRIANGLE_BYTES: u32 = 16, MIN_MATCH: u32 = 8;

/** The end of the script, as far as it has been read. */
export let scriptEnd: usize = 0;

/** Returns the start of the script. */
export function readScript(reader: BitReader, triangleCount: u32): usize {
  const length = reader.number();
  check(u64(length) <= u64(triangleCount) * MAX_TRIANGLE_BYTES);
  const start = allocateItems(length, 1), end = start + length, symbols = openChain(reader), map = tableMap;
  let at = start;
  for (let symbol: u32 = 0, distance: u32 = 0; at < end;) {
    symbol = symbols.next(load<u8>(map + symbol));
    store<u8>(at++, symbol);
    if (symbol < NO_GATE) {
      if ((symbol & 3) != OTHER) continue;
      symbol = readVertex(reader, symbols, THIRD_ROW, symbol, at);
      at = scriptEnd;
    } else if (symbol == NO_GATE) {
      for (let row = FIRST_ROW; row < FIRST_ROW + 3; row++, at = scriptEnd) {
        symbol = readVertex(reader, symbols, row, symbol, at);
      }
    } else if (symbol >= MATCH) {
      const last = --at + MIN_MATCH + reader.upTo(length);
      if (symbol == MATCH) distance = reader.bits(reader.bits(5));
      check(last > at && last <= end && distance - 1 < at - start);
      // A match may overlap itself, so what has been copied is copied again, twice as much each time.
      for (const from = at - distance; at < last; at += min(at - from, last - at)) {
        memory.copy(at, from, min(at - from, last - at));
      }
    }
  }
  check(at == end);
  symbols.finish();
  scriptEnd = end;
  return start;
}

function readVertex(reader: BitReader, symbols: SymbolReader, row: u32, previous: u32, at: usize): u32 {
  const symbol = symbols.next(load<u8>(tableMap + 256 * row + previous));
  store<u8>(at, symbol);
  scriptEnd = at + 1;
  if (symbol < DIFFERENCE) return symbol;
  const width = symbol - DIFFERENCE >> 2;
  check(width <= 32);
  store<i32>(at, unzigzag(width > 1 ? 1 << width - 1 | reader.bits(width - 1) : width), 1);
  scriptEnd = at + 5;
  return symbol;
}
