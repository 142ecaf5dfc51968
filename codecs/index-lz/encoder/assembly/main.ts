// Finds the tokens of a chunk: a match where cells repeat earlier strides, and else a link or a move for each index.

import { MAX_ROWS } from "../../../shared/kernels/assembly/chains";
import { BitWriter } from "../../../shared/kernels/assembly/encoder/bits";
import { writeChain } from "../../../shared/kernels/assembly/encoder/chains";
import { allocateItems, mark, release } from "../../../shared/kernels/assembly/memory";
import { passMatch, startOf, types } from "../../decoder/assembly/chunk";
import { addCell, cornersOf, needLinks, planOf } from "../../decoder/assembly/links";
import { MATCH } from "../../decoder/assembly/tokens";
import { findLink, NO_LINK } from "./find_link";
import { findMatch, matchDistance, startMatches } from "./find_match";
import { putMove, remember, startMoves } from "./find_move";

export { placeChunk } from "../../decoder/assembly/chunk";
export { placeLinks } from "../../decoder/assembly/links";

/** The last cells of a match, whose indices the next cells are likely to use again. */
const REMEMBERED_CELLS: u32 = 32;

/** Where the stream that `encode` wrote starts. It lasts until the next call. */
let output: usize = 0;
/** The address of the first index that may be referred to, and the most nodes that a cell with tokens has had. */
let earliest: usize = 0, largest: u32 = 0;

export function outputAddress(): usize {
  return output;
}

/**
 * Encodes the cells of the chunk, which may refer to `history` indices before them, and returns the stream's length.
 * No difference has more than `widest` bits. It gives up, with 0, when more than `patience` cells have had no match.
 */
export function encode(cellCount: u32, highest: i32, history: u32, widest: u32, hasLinks: bool, patience: u32): usize {
  const start = mark(), count = startOf(cellCount) - startOf(0) >> 2;
  const items = allocateItems(count + 1, 2) + 2, raw = BitWriter.open(7 * count);
  store<u16>(items - 2, 0);
  earliest = startOf(0) - 4 * history;
  largest = 1;
  startMatches();
  startMoves(count, widest);
  if (hasLinks) needLinks();
  const end = hasLinks
    ? findTokens(items, raw, cellCount, highest, patience, true)
    : findTokens(items, raw, cellCount, highest, patience, false);
  const writer = BitWriter.open(end ? end - items + raw.length + 50000 : 0);
  if (end) {
    writer.bits(hasLinks, 1);
    writer.number(widest);
    writeChain(writer, items, end - items >> 1, min(largest, MAX_ROWS));
    writer.bytes(raw.start, raw.length);
  }
  output = writer.start;
  release(start);
  return writer.length;
}

/** Lists the tokens from `item` on, and returns the end of the list, or 0. */
// @inline
function findTokens(item: usize, raw: BitWriter, cellCount: u32, highest: i32, patience: u32, hasLinks: bool): usize {
  const chunkEnd = startOf(cellCount);
  for (let cell: u32 = 0, lastDistance: u32 = 0; cell < cellCount;) {
    const start = startOf(cell), end = startOf(cell + 1), size = end - start >> 2;
    const matchEnd = findMatch(start, end - start, earliest, chunkEnd, lastDistance);
    if (matchEnd >= end) {
      const last = cellAt(matchEnd, cell, cellCount);
      store<u16>(item, MATCH + u32(matchDistance == lastDistance));
      item += 2;
      raw.number(last - cell - 1);
      if (matchDistance != lastDistance) raw.number(lastDistance = matchDistance);
      const first = last - min(last - cell, REMEMBERED_CELLS);
      for (let at = startOf(first), stop = startOf(last); at < stop; at += 4) remember(at, load<i32>(at));
      highest = passMatch(cell, last, highest, hasLinks);
      cell = last;
      continue;
    }
    if (patience-- == 0) return 0;
    largest = max(largest, size);
    const plan = hasLinks ? planOf(load<u8>(types + cell)) : 0, corners = hasLinks ? cornersOf(plan, size) : 0;
    for (let at = start, k: u32 = 0; at < end; at += 4, k++, item += 2) {
      const index = load<i32>(at);
      let token = hasLinks && corners && k ? findLink(plan, corners, at, k, index) : NO_LINK;
      if (token == NO_LINK) token = putMove(raw, at, k, size, index, highest);
      store<u16>(item, (k & MAX_ROWS - 1) << 8 | token);
      remember(at, index);
      highest = max(highest, index);
    }
    if (hasLinks && corners) addCell(plan, corners, start, size);
    cell++;
  }
  return item;
}

/** The last cell that starts at or before an address, from `low` up to `high`. */
function cellAt(address: usize, low: u32, high: u32): u32 {
  while (low < high) {
    const middle = low + high + 1 >> 1;
    if (startOf(middle) <= address) low = middle;
    else high = middle - 1;
  }
  return low;
}
