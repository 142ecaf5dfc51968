// The bytes of a file's buffer views. Every number is checked before it is used, also those of a meshopt stream.

import {
  asRecord,
  asText,
  checkSize,
  MeshError,
  type ReadContext,
  type Value,
  type ValueRecord,
} from "../../plugin.ts";
import { entry, KHR_MESHOPT, MESHOPT, records, whole } from "./asset.ts";
import type { Stream } from "./meshopt.ts";
import { load } from "./uris.ts";

/** At best, one byte of a meshopt stream stands for 256 elements of 4 bytes. */
const MAX_MESHOPT_RATIO = 1024;

/** For each mode and filter: whether elements may have this size. */
const STRIDES = new Map<string, (stride: number) => boolean>([
  ["ATTRIBUTES NONE", (stride) => stride % 4 === 0 && stride <= 256],
  ["ATTRIBUTES EXPONENTIAL", (stride) => stride % 4 === 0 && stride <= 256],
  ["ATTRIBUTES OCTAHEDRAL", (stride) => stride === 4 || stride === 8],
  ["ATTRIBUTES COLOR", (stride) => stride === 4 || stride === 8],
  ["ATTRIBUTES QUATERNION", (stride) => stride === 8],
  ["TRIANGLES NONE", (stride) => stride === 2 || stride === 4],
  ["INDICES NONE", (stride) => stride === 2 || stride === 4],
]);

export interface View {
  bytes: Uint8Array;
  byteStride?: number;
  /** What `decode` fills `bytes` from. */
  stream?: Stream;
}

/** The buffer views of a file. */
export class BufferViews {
  readonly views: View[];
  /** The bytes of each buffer that a view needs, by its number. */
  readonly #buffers = new Map<number, Uint8Array>();
  readonly #json: ValueRecord;
  readonly #bin?: Uint8Array;
  readonly #context: ReadContext;
  #claimed = 0;

  constructor(json: ValueRecord, bin: Uint8Array | undefined, context: ReadContext) {
    this.#json = json;
    this.#bin = bin;
    this.#context = context;
    this.views = records(json.bufferViews).map((view, index) => this.#check(view, `buffer view ${index}`));
  }

  /** Decodes the views that are meshopt streams. */
  async decode(): Promise<this> {
    for (const { bytes, stream } of this.views) {
      if (stream) await (await import("./meshopt.ts")).decodeStream(stream, bytes);
    }
    return this;
  }

  /** Counts bytes that are about to be allocated. */
  claim(bytes: number): void {
    checkSize(this.#claimed += bytes, "the buffers", this.#context);
  }

  /** The view with this number. */
  at(index: Value | undefined): View {
    entry(this.#json, "bufferViews", index);
    return this.views[index as number];
  }

  #check(view: ValueRecord, what: string): View {
    const byteStride = view.byteStride === undefined ? undefined : whole(view.byteStride, `the stride of ${what}`, 1);
    const extensions = asRecord(view.extensions), packed = extensions[MESHOPT] ?? extensions[KHR_MESHOPT];
    if (!packed) return { bytes: this.#range(view, what), byteStride };

    const stream = asRecord(packed), range = this.#range(stream, what), { mode, filter = "NONE" } = stream;
    const count = whole(stream.count, `the count of ${what}`, 1);
    const stride = whole(stream.byteStride, `the stride of ${what}`, 1), byteLength = count * stride;
    if (!STRIDES.get(`${asText(mode)} ${asText(filter)}`)?.(stride) || (mode === "TRIANGLES" && count % 3 !== 0)) {
      throw new MeshError(`${what} has a meshopt mode, filter, stride and count that do not go together`);
    }
    if (byteLength > MAX_MESHOPT_RATIO * range.length) {
      throw new MeshError(`${what} claims ${byteLength} bytes, which its ${range.length} cannot decode to`);
    }
    this.claim(byteLength);
    const checked = { bytes: range, stride, mode: mode as Stream["mode"], filter: filter as string };
    return { bytes: new Uint8Array(byteLength), byteStride, stream: checked };
  }

  #range(range: ValueRecord, what: string): Uint8Array {
    const buffer = whole(range.buffer, `the buffer of ${what}`), uri = asText(entry(this.#json, "buffers", buffer).uri);
    const bytes = this.#buffers.get(buffer) ?? (uri ? load(uri, this.#context) : buffer === 0 ? this.#bin : undefined);
    if (!bytes) throw new MeshError(`buffer ${buffer} has no uri, and the file does not hold it`);
    this.#buffers.set(buffer, bytes);
    const byteOffset = whole(range.byteOffset ?? 0, `the offset of ${what}`);
    const byteLength = whole(range.byteLength, `the length of ${what}`, 1);
    if (byteOffset + byteLength <= bytes.length) return bytes.subarray(byteOffset, byteOffset + byteLength);
    throw new MeshError(`${what} ends at byte ${byteOffset + byteLength}, but buffer ${buffer} has ${bytes.length}`);
  }
}
