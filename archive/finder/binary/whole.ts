// The quick case: a stretch of bytes is one whole array, after a short header at most, as in VTK's XML files.

import { viewOf, widthOf } from "../../../core/arrays/arrays.ts";
import type { Stock } from "../stock.ts";
import { agreement, encodingsOf, type Placement } from "./encodings.ts";

const MAX_HEADER = 8;

/** It also finds an array that is constant, which no search would. Of equal arrays, the first unused one wins. */
export function wholeArray(bytes: Uint8Array, stock: Stock): Placement | undefined {
  const view = viewOf(bytes);
  for (const stream of stock.known.toSorted((a, b) => Math.sign(a.taken) - Math.sign(b.taken))) {
    // Offsets are often written without their first zero.
    for (const index of stream.kind === "offsets" ? [1, 0] : [0]) {
      for (const encoding of encodingsOf(stream)) {
        const count = stream.array.length - index, stride = widthOf(encoding.type), at = bytes.length - count * stride;
        if (at < 0 || at > MAX_HEADER || at % 4 !== 0 || agreement(view, at, stride, encoding, index, 1) < count) {
          continue;
        }
        return { ...encoding, index, step: 1, at, stride, count };
      }
    }
  }
}
