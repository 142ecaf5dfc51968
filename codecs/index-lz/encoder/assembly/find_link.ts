// Looks for a node among the neighbours of the earlier corners of its cell.

import {
  hasMiddles,
  isLongList,
  isSurface,
  listBefore,
  MAX_PARENTS,
  middleOf,
  parentOf,
} from "../../decoder/assembly/links";
import { LINK, RANK_BITS } from "../../decoder/assembly/tokens";

export const NO_LINK: u32 = -1;

/** The token of the link with the lowest rank that leads to `index`, which is node `k` of its cell. */
// @inline
export function findLink(plan: usize, corners: u32, at: usize, k: u32, index: i32): u32 {
  if (k >= corners) {
    return hasMiddles(plan) && load<i32>(middleOf(plan, at - (k << 2), k - corners)) == index + 1 ? LINK : NO_LINK;
  }

  const entry = i32x4.splat(index + 1);
  // 4 * rank + parent, where a rank of 32 stands for none.
  let best: u32 = 0xff;
  if (isSurface(plan)) {
    best = ctz(ranksIn(listBefore(at, 1), entry)) << 2;
    if (k == corners - 1) best = min(best, ctz(ranksIn(listBefore(at, k) + 16, entry)) << 2 | 1);
  } else {
    for (let parent: u32 = 0; parent < MAX_PARENTS && parentOf(plan, k, parent); parent++) {
      const list = listBefore(at, parentOf(plan, k, parent));
      let ranks = ranksIn(list, entry) | ranksIn(list + 16, entry) << 4;
      if (isLongList()) ranks |= ranksIn(list + 32, entry) << 8 | ranksIn(list + 48, entry) << 12;
      best = min(best, ctz(ranks) << 2 | parent);
    }
  }
  return best < 4 << RANK_BITS ? LINK + ((best & 3) << RANK_BITS) + (best >> 2) : NO_LINK;
}

// @inline
function ranksIn(list: usize, entry: v128): u32 {
  return i32x4.bitmask(i32x4.eq(v128.load(list), entry));
}
