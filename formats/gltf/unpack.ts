// From a file's JSON and buffers to an asset.

import {
  asRecord,
  asText,
  bytesOf,
  MeshError,
  type PlainArray,
  plural,
  quote,
  type ReadContext,
  type Value,
  type ValueRecord,
} from "../../plugin.ts";
import { type Asset, declare, elementOf, KHR_MESHOPT, mapLeaves, MESHOPT, records, uses, whole } from "./asset.ts";
import { BufferViews } from "./buffer_views.ts";
import { type GLTF, MemoryIO } from "./library.ts";
import { paddingOf, unpadded } from "./padding.ts";
import { imageType, isDataUri, load } from "./uris.ts";

/** An accessor with no buffer view may have this many elements, or as many as the longest that has one. */
const MAX_UNBACKED = 1 << 20;

/** Takes the bytes of an accessor from the results of all requests. */
type Pending = (results: PlainArray[]) => Uint8Array;

/** The asset that a file holds. */
export async function unpack(json: ValueRecord, bin: Uint8Array | undefined, context: ReadContext): Promise<Asset> {
  const reader = new Reader(new BufferViews(json, bin, context)), accessors = records(json.accessors);
  const { buffers: _, bufferViews: __, ...rest } = { ...json, accessors: undefined } as ValueRecord;
  const requests = reader.requestAccessors(accessors), blobs = new Map<Value, number>();
  mapLeaves(rest, (leaf, path) => {
    if (isViewNumber(leaf, path) && !blobs.has(leaf)) blobs.set(leaf, reader.requestView(leaf));
    return leaf;
  });
  if (reader.unusedViews > 0) context.lose(`${plural(reader.unusedViews, "buffer view")} of no known use: left out`);

  const arrays = await reader.run(), bytes = arrays.map((array) => bytesOf(array));
  const asset = mapLeaves(rest, (leaf, path) => isViewNumber(leaf, path) ? bytes[blobs.get(leaf)!] : leaf);
  if (accessors.length > 0) {
    asset.accessors = accessors.map(({ bufferView, byteOffset: _, sparse, ...accessor }, index) => ({
      ...mapLeaves(accessor, (leaf) => leaf),
      ...(sparse !== undefined || bufferView === undefined) && { sparse: true },
      data: requests[index](arrays),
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

/** Collects checked accessors, and has glTF Transform read them all at once. */
class Reader {
  readonly #buffers: BufferViews;
  readonly #requests: GLTF.IAccessor[] = [];
  readonly #used = new Set<GLTF.IBufferView>();

  constructor(buffers: BufferViews) {
    this.#buffers = buffers;
  }

  get unusedViews(): number {
    return this.#buffers.views.length - this.#used.size;
  }

  requestAccessors(accessors: ValueRecord[]): Pending[] {
    const counts = accessors.map(({ count }, index) => whole(count, `the count of accessor ${index}`, 1));
    const most = counts.reduce((n, count, i) => "bufferView" in accessors[i] ? Math.max(n, count) : n, MAX_UNBACKED);
    return accessors.map((accessor, index) => {
      const what = `accessor ${index}`, count = counts[index];
      if (count > most) throw new MeshError(`${what} claims ${count} elements, but has no buffer view`);
      return this.#requestAccessor(accessor, count, what);
    });
  }

  #requestAccessor(accessor: ValueRecord, count: number, what: string): Pending {
    const { type, componentType } = accessor, isBacked = "bufferView" in accessor;
    const base = this.#requestElements(accessor, count, what, isBacked);
    if (accessor.sparse === undefined) return base;
    const sparse = asRecord(accessor.sparse), changes = whole(sparse.count, `the sparse count of ${what}`, 1);
    const indices = this.#requests.push(this.#check({ ...asRecord(sparse.indices), type: "SCALAR" }, changes, what)) -
      1;
    const values = this.#requestElements({ ...asRecord(sparse.values), type, componentType }, changes, what);
    return (results) => {
      const data = base(results), rows = values(results), size = data.length / count;
      results[indices].forEach((index, i) => {
        if (index >>> 0 !== index || index >= count) {
          throw new MeshError(`${what} has a sparse index outside its ${count} elements`);
        }
        data.set(rows.subarray(i * size, (i + 1) * size), index * size);
      });
      return data;
    };
  }

  #requestElements(accessor: ValueRecord, count: number, what: string, isBacked = true): Pending {
    const checked = this.#check(accessor, count, what, isBacked), padding = isBacked && paddingOf(accessor);
    const place = padding ? this.requestView(accessor.bufferView!) : this.#requests.push(checked) - 1;
    if (!padding) return (results) => bytesOf(results[place]);
    const stride = this.#buffers.at(accessor.bufferView).byteStride ?? padding.columns * padding.step;
    return (results) => unpadded(bytesOf(results[place]).subarray(checked.byteOffset), count, stride, padding);
  }

  /** Returns the place of a whole view's bytes among the results. */
  requestView(bufferView: Value): number {
    const bytes = { bufferView, type: "SCALAR", componentType: 5121 }, { byteLength } = this.#buffers.at(bufferView);
    return this.#requests.push(this.#check(bytes, byteLength, `buffer view ${bufferView}`)) - 1;
  }

  async run(): Promise<PlainArray[]> {
    const { views, resources } = this.#buffers, io = new MemoryIO(), isPacked = views.some((view) => view.extensions);
    if (isPacked) await (await import("./meshopt.ts")).installMeshopt(io);
    const length = views.reduce((most, view) => Math.max(most, view.buffer + 1), 0);
    const json: GLTF.IGLTF = {
      asset: { version: "2.0" },
      extensionsUsed: isPacked ? [MESHOPT] : [],
      buffers: Array.from({ length }, (_, index) => ({ uri: `${index}`, byteLength: resources[index]?.length })),
      bufferViews: views,
      accessors: this.#requests,
    };
    const document = await io.readJSON({ json, resources }).catch((cause) => {
      throw isPacked ? new MeshError("a meshopt stream is damaged", {}, { cause }) : cause;
    });
    return document.getRoot().listAccessors().map((accessor) => accessor.getArray() as PlainArray);
  }

  #check(accessor: ValueRecord, count: number, what: string, isBacked = true): GLTF.IAccessor {
    const { bytes } = elementOf(accessor), { type, componentType, bufferView } = accessor;
    const byteOffset = whole(accessor.byteOffset ?? 0, `the offset of ${what}`);
    if (isBacked) {
      const padding = paddingOf(accessor), size = padding ? padding.columns * padding.step : bytes;
      const view = this.#buffers.at(bufferView), stride = view.byteStride ?? size;
      // The gap after the last column of the last matrix need not be there.
      const end = byteOffset + stride * (count - 1) + size - (padding ? padding.step - padding.size : 0);
      if (stride < size) throw new MeshError(`${what} has elements of ${size} bytes, but a stride of ${stride}`);
      if (end > view.byteLength) {
        throw new MeshError(`${what} needs ${end} bytes, but buffer view ${bufferView} has ${view.byteLength}`);
      }
      this.#used.add(view);
    }
    this.#buffers.claim(count * bytes);
    return { type, componentType, count, bufferView, byteOffset } as GLTF.IAccessor;
  }
}
