// From a file's JSON and buffers to an asset.

import {
  asRecord,
  asText,
  fromBytes,
  MeshError,
  plural,
  quote,
  type ReadContext,
  type Value,
  type ValueRecord,
} from "../../plugin.ts";
import { type Asset, declare, elementOf, KHR_MESHOPT, mapLeaves, MESHOPT, records, uses, whole } from "./asset.ts";
import { BufferViews, type View } from "./buffer_views.ts";
import { paddingOf, unpadded } from "./padding.ts";
import { imageType, isDataUri, load } from "./uris.ts";

/** An accessor with no buffer view may have this many elements, or as many as the longest that has one. */
const MAX_UNBACKED = 1 << 20;

/** The asset that a file holds. */
export async function unpack(json: ValueRecord, bin: Uint8Array | undefined, context: ReadContext): Promise<Asset> {
  const reader = new Reader(await new BufferViews(json, bin, context).decode()), accessors = records(json.accessors);
  const { buffers: _, bufferViews: __, ...rest } = { ...json, accessors: undefined } as ValueRecord;
  const data = reader.accessors(accessors), blobs = new Map<Value, Uint8Array>();
  const asset = mapLeaves(rest, (leaf, path) => {
    return isViewNumber(leaf, path) ? blobs.get(leaf) ?? blobs.set(leaf, reader.view(leaf)).get(leaf)! : leaf;
  });
  if (reader.unusedViews > 0) context.lose(`${plural(reader.unusedViews, "buffer view")} of no known use: left out`);

  if (accessors.length > 0) {
    asset.accessors = accessors.map(({ bufferView, byteOffset: _, sparse, ...accessor }, index) => ({
      ...mapLeaves(accessor, (leaf) => leaf),
      ...(sparse !== undefined || bufferView === undefined) && { sparse: true },
      data: data[index],
    }));
  }
  for (const image of records(asset.images)) loadImage(image, context);
  for (const name of [MESHOPT, KHR_MESHOPT]) declare(asset, name, uses(asset, name));
  return asset;
}

function isViewNumber(leaf: Value, path: string[]): boolean {
  if (typeof leaf !== "number" || path.includes("extras")) return false;
  const key = path.at(-1)!;
  return key === "bufferView" ||
    (path[1] === "EXT_structural_metadata" && /^values$|^(array|string)Offsets$/.test(key));
}

function loadImage(image: ValueRecord, context: ReadContext): void {
  const uri = asText(image.uri);
  if (uri === undefined) return;
  if (isDataUri(uri)) {
    image.bufferView = load(uri, context);
    image.mimeType ??= imageType(image.bufferView) ?? /^data:([^;,]*)/i.exec(uri)![1];
    delete image.uri;
    return;
  }
  try {
    image.data = load(uri, context);
  } catch (error) {
    if (!(error instanceof MeshError)) throw error;
    context.lose(`only the name of the image ${quote(uri)} is kept: ${error.reason}`);
  }
}

/** Copies accessors out of their buffer views, tightly packed. */
class Reader {
  readonly #buffers: BufferViews;
  readonly #used = new Set<View>();

  constructor(buffers: BufferViews) {
    this.#buffers = buffers;
  }

  get unusedViews(): number {
    return this.#buffers.views.length - this.#used.size;
  }

  accessors(accessors: ValueRecord[]): Uint8Array[] {
    const counts = accessors.map(({ count }, index) => whole(count, `the count of accessor ${index}`, 1));
    const most = counts.reduce((n, count, i) => "bufferView" in accessors[i] ? Math.max(n, count) : n, MAX_UNBACKED);
    return accessors.map((accessor, index) => {
      const what = `accessor ${index}`, count = counts[index];
      if (count > most) throw new MeshError(`${what} claims ${count} elements, but has no buffer view`);
      return this.#accessor(accessor, count, what);
    });
  }

  /** A copy of a whole view. */
  view(index: Value): Uint8Array {
    const view = this.#buffers.at(index);
    this.#buffers.claim(view.bytes.length);
    this.#used.add(view);
    return new Uint8Array(view.bytes);
  }

  #accessor(accessor: ValueRecord, count: number, what: string): Uint8Array {
    const { type, componentType } = accessor, { bytes: size } = elementOf(accessor);
    const data = "bufferView" in accessor ? this.#elements(accessor, count, what) : this.#zeros(count * size);
    if (accessor.sparse === undefined) return data;
    const sparse = asRecord(accessor.sparse), changes = whole(sparse.count, `the sparse count of ${what}`, 1);
    const places = { ...asRecord(sparse.indices), type: "SCALAR" };
    const indices = fromBytes(elementOf(places).type, this.#elements(places, changes, what));
    const rows = this.#elements({ ...asRecord(sparse.values), type, componentType }, changes, what);
    indices.forEach((index, i) => {
      if (index >>> 0 !== index || index >= count) {
        throw new MeshError(`${what} has a sparse index outside its ${count} elements`);
      }
      data.set(rows.subarray(i * size, (i + 1) * size), index * size);
    });
    return data;
  }

  #zeros(length: number): Uint8Array {
    this.#buffers.claim(length);
    return new Uint8Array(length);
  }

  #elements(accessor: ValueRecord, count: number, what: string): Uint8Array {
    const { bytes } = elementOf(accessor), { bufferView } = accessor;
    const byteOffset = whole(accessor.byteOffset ?? 0, `the offset of ${what}`);
    // An element without gaps is one column.
    const padding = paddingOf(accessor) ?? { columns: 1, size: bytes, step: bytes },
      size = padding.columns * padding.step;
    const view = this.#buffers.at(bufferView), stride = view.byteStride ?? size;
    // The gap after the last column of the last matrix need not be there.
    const end = byteOffset + stride * (count - 1) + size - (padding.step - padding.size);
    if (stride < size) throw new MeshError(`${what} has elements of ${size} bytes, but a stride of ${stride}`);
    if (end > view.bytes.length) {
      throw new MeshError(`${what} needs ${end} bytes, but buffer view ${bufferView} has ${view.bytes.length}`);
    }
    this.#used.add(view);
    this.#buffers.claim(count * bytes);
    const source = view.bytes.subarray(byteOffset, end);
    return stride === bytes ? new Uint8Array(source) : unpadded(source, count, stride, padding);
  }
}
