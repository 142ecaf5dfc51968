// The chunk of cells that is being coded, and what the encoder and the decoder both do with it.

import { addCell, cornersOf, planOf } from "./links";
import { MAX_LINKED_MATCH } from "./tokens";

/** The addresses of the chunk's types and offsets, and the one at which offset 0 would lie among the indices. */
export let types: usize = 0, offsets: usize = 0, origin: usize = 0;

/** The indices of the chunk start at `indices`, after those that came before them. */
export function placeChunk(typesAt: usize, offsetsAt: usize, indices: usize): void {
  types = typesAt;
  offsets = offsetsAt;
  origin = indices - (load<u32>(offsetsAt) << 2);
}

/** The address of a cell's first index. */
// @inline
export function startOf(cell: u32): usize {
  return origin + (load<u32>(offsets + (cell << 2)) << 2);
}

/** Does for the cells of a match what other cells do one by one, and returns the highest index. */
export function passMatch(first: u32, last: u32, highest: i32, hasLinks: bool): i32 {
  for (let cell = last - first > MAX_LINKED_MATCH ? last - 1 : first; cell < last; cell++) {
    const start = startOf(cell), end = startOf(cell + 1), plan = planOf(load<u8>(types + cell));
    for (let at = start; at < end; at += 4) highest = max(highest, load<i32>(at));
    const size = end - start >> 2, corners = hasLinks ? cornersOf(plan, size) : 0;
    if (corners) addCell(plan, corners, start, size);
  }
  return highest;
}
