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
import { type Asset, declare, elementOf, mapLeaves, MESHOPT, records, uses, whole } from "./asset.ts";
import { BufferViews, KHR_MESHOPT } from "./buffer_views.ts";
import { type GLTF, MemoryIO } from "./library.ts";
import { imageType, isDataUri, load } from "./uris.ts";

/** An accessor with no buffer view may have this many elements, or as many as the longest that has one. */
const MAX_UNBACKED = 1 << 20;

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

  const arrays = await reader.run();
  const asset = mapLeaves(rest, (leaf, path) => isViewNumber(leaf, path) ? bytesOf(arrays[blobs.get(leaf)!]) : leaf);
  if (accessors.length > 0) {
    asset.accessors = accessors.map(({ bufferView, byteOffset: _, sparse, ...accessor }, index) => ({
      ...mapLeaves(accessor, (leaf) => leaf),
      ...(sparse !== undefined || bufferView === undefined) && { sparse: true },
      data: bytesOf(arrays[requests[index]]),
    }));
  }
  for (const image of records(asset.images)) loadImage(image, context);
  if (uses(asset, MESHOPT) || uses(asset, KHR_MESHOPT)) declare(asset, MESHOPT, true);
  declare(asset, KHR_MESHOPT, false);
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
  /** For each sparse accessor: the request for its indices, and the number that they must stay below. */
  readonly #bounds: { request: number; count: number; what: string }[] = [];

  constructor(buffers: BufferViews) {
    this.#buffers = buffers;
  }

  get unusedViews(): number {
    return this.#buffers.views.length - this.#used.size;
  }

  /** Returns the place of each accessor among the results. */
  requestAccessors(accessors: ValueRecord[]): number[] {
    const counts = accessors.map(({ count }, index) => whole(count, `the count of accessor ${index}`, 1));
    const most = counts.reduce((n, count, i) => "bufferView" in accessors[i] ? Math.max(n, count) : n, MAX_UNBACKED);
    return accessors.map((accessor, index) => {
      const what = `accessor ${index}`, count = counts[index];
      if (count > most) throw new MeshError(`${what} claims ${count} elements, but has no buffer view`);
      const checked = this.#check(accessor, count, what, "bufferView" in accessor);
      if (accessor.sparse !== undefined) {
        const sparse = asRecord(accessor.sparse), changes = whole(sparse.count, `the sparse count of ${what}`, 1);
        const indices = this.#check({ ...asRecord(sparse.indices), type: "SCALAR" }, changes, what);
        const { type, componentType } = accessor;
        const values = this.#check({ ...asRecord(sparse.values), type, componentType }, changes, what);
        checked.sparse = { count: changes, indices, values } as GLTF.IAccessorSparse;
        this.#bounds.push({ request: this.#requests.push(indices) - 1, count, what });
      }
      return this.#requests.push(checked) - 1;
    });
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
    const arrays = document.getRoot().listAccessors().map((accessor) => accessor.getArray() as PlainArray);
    for (const { request, count, what } of this.#bounds) {
      const isStray = (index: number): boolean => !(index >= 0 && index < count);
      if (arrays[request].some(isStray)) {
        throw new MeshError(`${what} has a sparse index outside its ${count} elements`);
      }
    }
    return arrays;
  }

  #check(accessor: ValueRecord, count: number, what: string, isBacked = true): GLTF.IAccessor {
    const { bytes } = elementOf(accessor), { type, componentType, bufferView } = accessor;
    const byteOffset = whole(accessor.byteOffset ?? 0, `the offset of ${what}`);
    if (isBacked) {
      const view = this.#buffers.at(bufferView), stride = view.byteStride ?? bytes;
      const end = byteOffset + stride * (count - 1) + bytes;
      if (stride < bytes) throw new MeshError(`${what} has elements of ${bytes} bytes, but a stride of ${stride}`);
      if (end > view.byteLength) {
        throw new MeshError(`${what} needs ${end} bytes, but buffer view ${bufferView} has ${view.byteLength}`);
      }
      this.#used.add(view);
    }
    this.#buffers.claim(count * bytes);
    return { type, componentType, count, bufferView, byteOffset } as GLTF.IAccessor;
  }
}
