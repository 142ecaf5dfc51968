// The buffer of a file that is being written. Parts of one kind share a buffer view, which keeps the JSON short, and
// gives a compressor like beside like.

import { concat, type Value, type ValueRecord } from "../../plugin.ts";
import { KHR_MESHOPT } from "./asset.ts";
import type { FilterInput } from "./filters.ts";
import type { Mode } from "./meshopt.ts";

const ARRAY_BUFFER = 34962, ELEMENT_ARRAY_BUFFER = 34963;

/** What decides which view a part goes into. */
export interface Kind {
  /** Parts with different labels are kept apart. */
  label: string;
  /** The type of the numbers. */
  type: string;
  /** The bytes from one element to the next. */
  stride: number;
  use?: "vertices" | "indices" | "triangles" | "sparse indices";
  /** Whether a filter may be worth trying. */
  mayFilter?: boolean;
}

interface Part {
  bytes: Uint8Array;
  /** The JSON that is told where the part lies. */
  owner: ValueRecord;
  inputs: (FilterInput | undefined)[];
}

/** How to compress the views. */
export interface Compression {
  /** The name of the extension. */
  extension: string;
  /** Whether a triangle may start at another corner. */
  mayRotate: boolean;
  coder: typeof import("./meshopt.ts") & typeof import("./filters.ts");
}

export class Views {
  readonly #compression: Compression | undefined;
  readonly #groups = new Map<string, { kind: Kind; parts: Part[] }>();
  readonly #views: ValueRecord[] = [];
  readonly #pieces: Uint8Array[] = [];
  #size = 0;
  /** The size of the buffer that a reader decodes into. */
  #decodedSize = 0;

  constructor(compression?: Compression) {
    this.#compression = compression;
  }

  /** Adds a part. Its `owner` gets a `bufferView` and a `byteOffset` from {@linkcode placeParts}. */
  addPart(owner: ValueRecord, bytes: Uint8Array, kind: Kind): void {
    const inputs = kind.mayFilter && this.#compression?.coder.filterInputs(bytes, kind.stride, kind.type) || [];
    const key = JSON.stringify([kind, inputs.map(Boolean)]);
    const group = this.#groups.get(key) ?? this.#groups.set(key, { kind, parts: [] }).get(key)!;
    group.parts.push({ bytes, owner, inputs });
  }

  placeParts(): void {
    for (const { kind, parts } of this.#groups.values()) {
      const { stride, use } = kind, bytes = concat("uint8", parts.map((part) => part.bytes));
      const view = this.#compressed(kind, parts, bytes) ?? this.#store(bytes, 4);
      if (use === "vertices") Object.assign(view, { byteStride: stride, target: ARRAY_BUFFER });
      if (use === "indices" || use === "triangles") view.target = ELEMENT_ARRAY_BUFFER;
      const bufferView = this.#views.push(view) - 1;
      // VTK crashes on a sparse accessor that leaves out an offset of 0.
      const zero = use === "sparse indices" || kind.label === "sparse" ? 0 : undefined;
      let offset = 0;
      for (const { bytes, owner } of parts) {
        Object.assign(owner, { bufferView, byteOffset: offset || zero });
        offset += bytes.length;
      }
    }
  }

  /** Gives bytes a view of their own, and returns its number. Metadata may hold 64-bit numbers. */
  addView(bytes: Uint8Array): number {
    return this.#views.push(this.#store(bytes, 8)) - 1;
  }

  /** The lists for the JSON, in which the first buffer has no URI, and the bytes of that buffer. */
  finish(): { bufferViews?: Value; buffers?: ValueRecord[]; bin: Uint8Array } {
    const bin = concat("uint8", this.#pieces), buffers: ValueRecord[] = [{ byteLength: bin.length }];
    if (this.#decodedSize > 0) {
      buffers.push({
        byteLength: this.#decodedSize,
        extensions: { [this.#compression!.extension]: { fallback: true } },
      });
    }
    return bin.length > 0 ? { bufferViews: this.#views, buffers, bin } : { bin };
  }

  #store(bytes: Uint8Array, alignment: number): ValueRecord {
    const padding = new Uint8Array(-this.#size & alignment - 1), byteOffset = this.#size + padding.length;
    this.#pieces.push(padding, bytes);
    this.#size = byteOffset + bytes.length;
    return { buffer: 0, byteOffset, byteLength: bytes.length };
  }

  /** The view in its smallest meshopt stream, if there is to be one and the extension takes such elements. */
  #compressed({ stride, use }: Kind, parts: Part[], bytes: Uint8Array): ValueRecord | undefined {
    if (!this.#compression) return undefined;
    const { extension, mayRotate, coder } = this.#compression, isIndex = use !== undefined && use !== "vertices";
    if (isIndex ? stride === 1 : stride % 4 !== 0) return undefined;
    const asTriangles = use === "triangles" && (mayRotate || coder.survivesAsTriangles(bytes, stride));
    const mode: Mode = asTriangles ? "TRIANGLES" : isIndex ? "INDICES" : "ATTRIBUTES";
    const encode = (input: Uint8Array): Uint8Array =>
      coder.encodeStream(input, stride, mode, extension === KHR_MESHOPT ? 1 : 0);
    let stream = encode(bytes), filter: string | undefined;
    parts[0].inputs.forEach((first, way) => {
      const other = first && encode(concat("uint8", parts.map(({ inputs }) => inputs[way]!.bytes)));
      if (other && other.length < stream.length) [stream, filter] = [other, first.filter];
    });
    const packed = { ...this.#store(stream, 4), byteStride: stride, mode, filter, count: bytes.length / stride };
    const byteOffset = this.#decodedSize;
    this.#decodedSize += bytes.length + (-bytes.length & 3);
    return { buffer: 1, byteOffset, byteLength: bytes.length, extensions: { [extension]: packed } };
  }
}
