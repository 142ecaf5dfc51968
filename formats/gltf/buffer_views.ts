// glTF Transform trusts its input, so it is given a copy of each buffer view in which every number has been checked.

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
import type { GLTF } from "./library.ts";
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

/** The buffer views of a file, and the buffers that they need. */
export class BufferViews {
  readonly views: GLTF.IBufferView[];
  /** The bytes of each buffer that a view needs, by its number. */
  readonly resources: Record<string, Uint8Array<ArrayBuffer>> = {};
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

  /** Counts bytes that are about to be allocated. */
  claim(bytes: number): void {
    checkSize(this.#claimed += bytes, "the buffers", this.#context);
  }

  /** The view with this number. */
  at(index: Value | undefined): GLTF.IBufferView {
    entry(this.#json, "bufferViews", index);
    return this.views[index as number];
  }

  #check(view: ValueRecord, what: string): GLTF.IBufferView {
    const byteStride = view.byteStride === undefined ? undefined : whole(view.byteStride, `the stride of ${what}`, 1);
    const extensions = asRecord(view.extensions), packed = extensions[MESHOPT] ?? extensions[KHR_MESHOPT];
    if (!packed) return { ...this.#range(view, what), byteStride };

    const stream = asRecord(packed), range = this.#range(stream, what), { mode, filter = "NONE" } = stream;
    const count = whole(stream.count, `the count of ${what}`, 1);
    const stride = whole(stream.byteStride, `the stride of ${what}`, 1), byteLength = count * stride;
    if (!STRIDES.get(`${asText(mode)} ${asText(filter)}`)?.(stride) || (mode === "TRIANGLES" && count % 3 !== 0)) {
      throw new MeshError(`${what} has a meshopt mode, filter, stride and count that do not go together`);
    }
    if (byteLength > MAX_MESHOPT_RATIO * range.byteLength) {
      throw new MeshError(`${what} claims ${byteLength} bytes, which its ${range.byteLength} cannot decode to`);
    }
    this.claim(byteLength);
    const checked = { ...range, mode, filter, count, byteStride: stride };
    return { buffer: range.buffer, byteLength, byteStride, extensions: { [MESHOPT]: checked } };
  }

  #range(range: ValueRecord, what: string): { buffer: number; byteOffset: number; byteLength: number } {
    const buffer = whole(range.buffer, `the buffer of ${what}`), uri = asText(entry(this.#json, "buffers", buffer).uri);
    const bytes = this.resources[buffer] ?? (uri ? load(uri, this.#context) : buffer === 0 ? this.#bin : undefined);
    if (!bytes) throw new MeshError(`buffer ${buffer} has no uri, and the file does not hold it`);
    this.resources[buffer] = bytes as Uint8Array<ArrayBuffer>;
    const byteOffset = whole(range.byteOffset ?? 0, `the offset of ${what}`);
    const byteLength = whole(range.byteLength, `the length of ${what}`, 1);
    if (byteOffset + byteLength <= bytes.length) return { buffer, byteOffset, byteLength };
    throw new MeshError(`${what} ends at byte ${byteOffset + byteLength}, but buffer ${buffer} has ${bytes.length}`);
  }
}
