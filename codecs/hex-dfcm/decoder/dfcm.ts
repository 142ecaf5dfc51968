// Lindstrom and Isenburg, "Lossless compression of hexahedral meshes" (2008), section 2: each index is predicted by a
// differential finite context method (DFCM), with a hash table for each corner of the cell.

import { endsEarly, unzigzag, zigzag } from "../../../core/bytes/bytes.ts";

const HASH_BITS = 12;
/** A cell is coded in groups of this many nodes, each with a byte of flags. */
const GROUP = 8;

/** The most bytes that a cell can take. */
export function maxCellBytes(size: number): number {
  return 5 * size + Math.ceil(size / GROUP);
}

/** The state of the predictor for cells of one size. The encoder and the decoder keep it in step. */
export class Dfcm {
  /** The place after the last byte that was written or read. */
  end = 0;
  readonly #size: number;
  readonly #table: Int32Array;
  /** Whether each entry was right the last time. */
  readonly #confident: Uint8Array;
  /** For each column, its last index and the stride that led to it. */
  readonly #lasts: Int32Array;
  readonly #strides: Int32Array;

  constructor(size: number) {
    this.#size = size;
    this.#table = new Int32Array(size << HASH_BITS);
    this.#confident = new Uint8Array(this.#table.length);
    this.#lasts = new Int32Array(size);
    this.#strides = new Int32Array(size);
  }

  /**
   * Writes the cells from `indices[from]` up to `indices[to]` at `bytes[at]`: for each group a byte with a flag for
   * each miss, then a byte code for each miss.
   */
  encode(indices: Uint32Array, from: number, to: number, bytes: Uint8Array, at: number): void {
    const size = this.#size, lasts = this.#lasts, strides = this.#strides;
    const table = this.#table, confident = this.#confident;
    for (let lastStride = strides[size - 1]; from < to;) {
      for (let k = 0, flags = 0; k < size; k++) {
        if (k % GROUP === 0) bytes[flags = at++] = 0;
        const index = indices[from++] | 0, stride = strides[k], slot = slotOf(k, stride, lastStride);
        lastStride = index - lasts[k] | 0;
        const miss = lastStride - stride - table[slot] | 0;
        if (miss === 0) confident[slot] = 1;
        else {
          bytes[flags] |= 1 << k % GROUP;
          let code = zigzag(index - this.#repredict(k) | 0);
          for (; code >= 0x80; code >>>= 7) bytes[at++] = code | 0x80;
          bytes[at++] = code;
          this.#learn(slot, miss);
        }
        lasts[k] = index;
        strides[k] = lastStride;
      }
    }
    this.end = at;
  }

  /** Undoes {@linkcode encode}. */
  decode(indices: Uint32Array, from: number, to: number, bytes: Uint8Array, at: number): void {
    const size = this.#size, lasts = this.#lasts, strides = this.#strides;
    const table = this.#table, confident = this.#confident;
    for (let lastStride = strides[size - 1]; from < to;) {
      for (let k = 0, flags = 0; k < size; k++, flags >>= 1) {
        if (k % GROUP === 0) flags = bytes[at++];
        const slot = slotOf(k, strides[k], lastStride), predicted = table[slot] + strides[k] | 0;
        if ((flags & 1) === 0) {
          confident[slot] = 1;
          lastStride = predicted;
        } else {
          let code = 0;
          for (let shift = 0, byte = 0x80; byte >= 0x80 && shift < 35; shift += 7) {
            code |= ((byte = bytes[at++]) & 0x7f) << shift;
          }
          lastStride = this.#repredict(k) + unzigzag(code) - lasts[k] | 0;
          this.#learn(slot, lastStride - predicted | 0);
        }
        indices[from++] = lasts[k] = lasts[k] + lastStride | 0;
        strides[k] = lastStride;
      }
      if (at > bytes.length) throw endsEarly();
    }
    this.end = at;
  }

  /**
   * One miss clears the confidence bit and only a second replaces the entry,
   * so the jump at the end of a row costs one miss, not two.
   */
  #learn(slot: number, miss: number): void {
    if (this.#confident[slot]) this.#confident[slot] = 0;
    else this.#table[slot] += miss;
  }

  /**
   * The neighbour of node `k` in the direction that has lately had the smallest residuals: the same node of the cell
   * before, or an earlier node along one of this cell's edges.
   */
  #repredict(k: number): number {
    const size = this.#size, lasts = this.#lasts, strides = this.#strides, count = Math.min(size, GROUP);
    let best = lasts[k], least = 0;
    for (let i = k - count; i < k; i++) least += Math.abs(strides[i < 0 ? i + size : i]);
    const edges = size === 8 ? HEXAHEDRON_EDGES : ANY_EDGES, first = k & -GROUP;
    for (let direction = 0; direction < 3; direction++) {
      const flip = edges[direction], neighbour = k ^ flip;
      if (neighbour > k) continue;
      let sum = 0, pairs = 0;
      for (let node = first; node < first + GROUP && node < size; node++) {
        const other = node ^ flip;
        if (other > node) continue;
        // An edge that this cell has not completed is measured in the cell before.
        sum += Math.abs(lasts[node] - lasts[other] + (other < k && node >= k ? strides[other] : 0));
        pairs++;
      }
      if (sum * count < least * pairs) {
        least = sum * count / pairs;
        best = lasts[neighbour];
      }
    }
    return best;
  }
}

/** For each direction, the mask that is XORed with a node's position in the cell to give its neighbour's. */
const HEXAHEDRON_EDGES = Int32Array.of(1, 3, 4), ANY_EDGES = Int32Array.of(1, 2, 3);

/** The context is the stride of this column, and the stride that the node before has just made. */
function slotOf(k: number, stride: number, lastStride: number): number {
  return k << HASH_BITS | (lastStride << HASH_BITS / 2) + stride & (1 << HASH_BITS) - 1;
}
