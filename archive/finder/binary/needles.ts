// Finds where the arrays of a mesh lie in binary data, by searching for a few of their values in each likely encoding.

import { viewOf, widthOf } from "../../../core/arrays/arrays.ts";
import { setNumber } from "../../recipe/rows.ts";
import type { Known, Stock } from "../stock.ts";
import { agreement, type Encoding, encodingsOf, holds, type Placement } from "./encodings.ts";

/** Four bytes of one value, which lie `shift` bytes into it. */
interface Needle {
  encoding: Encoding;
  index: number;
  shift: number;
  /** How many more hits may be tried as part of a record. */
  tries: number;
  /** The work that its false hits may still take, so that one needle does not use up what all have. */
  credit: number;
}

const MAX_STRIDE = 320;
const LEAST_COUNT = 12;
const CREDIT = 4096;
const FILTER_BITS = 16;

export class Needles {
  readonly #stock: Stock;
  readonly #inRecords: boolean;
  readonly #byKey = new Map<number, Needle[]>();
  readonly #filter = new Uint8Array(1 << FILTER_BITS);
  /** The work that a search may still do, so that bytes with many false hits stay quick. */
  #budget = 0;

  /** With `inRecords`, there are many needles, and an array may be cut up or have other bytes between its values. */
  constructor(stock: Stock, inRecords: boolean) {
    this.#stock = stock;
    this.#inRecords = inRecords;
    for (const stream of stock.known) {
      // Offsets rise as any count does, and would be found in every column of numbers.
      if (inRecords && stream.kind === "offsets") continue;
      const { length } = stream.numbers, encodings = encodingsOf(stream);
      const places = inRecords ? Math.max(2, Math.min(300, length >> 7)) : 3;
      for (let place = 0; place < places; place++) {
        const index = tellingIndex(
          stream,
          Math.floor(place * length / places),
          Math.floor((place + 1) * length / places),
        );
        if (index < 0) continue;
        const row = inRecords ? stock.rowAt(stream, index) : { start: index, length: 1 };
        for (let k = 0; k < Math.min(row.length, 32); k++) for (const one of encodings) this.#add(one, row.start + k);
      }
    }
  }

  /** The places of arrays in the bytes. They may overlap. */
  search(bytes: Uint8Array): Placement[] {
    const view = viewOf(bytes), filter = this.#filter, found: Placement[] = [], seen = new Map<Encoding, Placement[]>();
    this.#budget = 1e5 + 4 * bytes.length;
    for (let at = 0; at + 4 <= bytes.length && this.#budget > 0; at++) {
      const key = view.getInt32(at, true);
      if (filter[hashOf(key)] === 0) continue;
      for (const needle of this.#byKey.get(key) ?? []) {
        const { encoding, index } = needle, start = at - needle.shift, earlier = seen.get(encoding) ?? [];
        this.#budget -= 0.25;
        if (needle.credit <= 0 || !holds(view, start, encoding, index)) continue;
        if (earlier.some((placement) => covers(placement, start, index))) continue;
        const placement = this.#extend(view, needle, start);
        this.#budget -= placement?.count ?? 0;
        if (!placement) continue;
        if (!isTelling(placement)) {
          needle.credit -= placement.count;
          continue;
        }
        found.push(placement);
        seen.set(encoding, [placement, ...earlier.slice(0, 63)]);
        if (placement.count < encoding.stream.numbers.length) continue;
        at = Math.max(at, placement.at + placement.count * placement.stride - 1);
        break;
      }
    }
    return found;
  }

  #add(encoding: Encoding, index: number): void {
    const key = keyOf(encoding, index), shift = shiftOf(encoding);
    if (key === 0) return;
    this.#filter[hashOf(key)] = 1;
    if (!this.#byKey.has(key)) this.#byKey.set(key, []);
    const needles = this.#byKey.get(key)!;
    if (needles.length < 16) needles.push({ encoding, index, shift, tries: this.#inRecords ? 64 : 0, credit: CREDIT });
  }

  /** The longest stretch around a hit: of the array as it is, or else of one of its columns. */
  #extend(view: DataView, needle: Needle, at: number): Placement | undefined {
    const { encoding, index } = needle, width = widthOf(encoding.type), { length } = encoding.stream.numbers;
    const around = (step: number, stride: number): Placement | undefined => {
      const before = agreement(view, at - stride, -stride, encoding, index - step, -step);
      const count = before + agreement(view, at, stride, encoding, index, step);
      if (count < Math.min(LEAST_COUNT, length) || count * width < 16) return undefined;
      return { ...encoding, index: index - before * step, step, at: at - before * stride, stride, count };
    };
    const flat = around(1, width);
    if ((flat && flat.count > 32) || needle.tries-- <= 0) return flat;
    const { length: step } = this.#stock.rowAt(encoding.stream, index);
    this.#budget -= MAX_STRIDE / 32;
    if (index + step >= length) return flat;
    const key = keyOf(encoding, index + step), mask = width < 4 ? (1 << 8 * width) - 1 : -1, start = at + needle.shift;
    for (let stride = width, most = Math.min(MAX_STRIDE, view.byteLength - 4 - start); stride <= most; stride++) {
      const column = (view.getInt32(start + stride, true) ^ key) & mask ? undefined : around(step, stride);
      if (column) return column;
    }
    return flat;
  }
}

const SCRATCH = new DataView(new ArrayBuffer(8));

/** Of eight bytes, the telling ones are a float's first digits and an integer's last. */
function shiftOf({ type, littleEndian }: Encoding): number {
  return widthOf(type) === 8 && (type === "float64") === littleEndian ? 4 : 0;
}

/** The telling four bytes of a value, or of it and the next if it has fewer. */
function keyOf(encoding: Encoding, index: number): number {
  const { stream: { numbers }, type, littleEndian, add } = encoding, width = widthOf(type);
  for (let i = 0; i * width < 4; i++) setNumber(SCRATCH, i * width, type, numbers[index + i] + add, littleEndian);
  return SCRATCH.getInt32(shiftOf(encoding), true);
}

function hashOf(key: number): number {
  return Math.imul(key, 0x9e3779b1) >>> 32 - FILTER_BITS;
}

/** A place from `from` to `to` where the values change and are not small whole numbers, if possible; else -1. */
function tellingIndex({ numbers, components }: Known, from: number, to: number): number {
  let fair = -1;
  for (let index = from; index < to && (fair < 0 || index < fair + 256); index++) {
    const value = numbers[index];
    if (!value || value === numbers[index + components]) continue;
    if (!Number.isInteger(value) || Math.abs(value) > 255) return index;
    if (fair < 0) fair = index;
  }
  return fair;
}

function covers({ at, stride, count, index, step }: Placement, start: number, wanted: number): boolean {
  const row = (start - at) / stride;
  return row >= 0 && row < count && index + row * step === wanted;
}

/** A stretch in which next to nothing changes is found by chance. */
function isTelling({ stream: { numbers }, index, step, count }: Placement): boolean {
  let changes = 0;
  for (let row = 1; row < count && changes < 8; row++) {
    if (numbers[index + row * step] !== numbers[index + (row - 1) * step]) changes++;
  }
  return changes === 8 || ((changes > 0 || step === 1) && (count + 1) * step > numbers.length);
}
