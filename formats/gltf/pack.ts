// From an asset to a file's JSON and its one buffer.

import { asRecord, asText, bytesOf, gather, sequence, type Value, type ValueRecord } from "../../plugin.ts";
import {
  accessorOf,
  type Asset,
  declare,
  elementOf,
  entry,
  KHR_MESHOPT,
  mapLeaves,
  MESHOPT,
  records,
  setBounds,
  valuesOf,
} from "./asset.ts";
import { narrowed, TRIANGLES } from "./draws.ts";
import { placeManifolds } from "./manifold.ts";
import { padded, paddingOf } from "./padding.ts";
import { primitivesOf } from "./primitives.ts";
import { type Compression, type Kind, Views } from "./views.ts";

export interface PackOptions {
  /** The meshopt extension to use, if any. */
  meshopt?: string;
  /** Whether it may start a triangle at another corner. */
  mayRotate: boolean;
  /** Told of a layout that an extension asks for, and that is not kept. */
  lose: (message: string) => void;
}

/** What an accessor is for, which decides how it is laid out. */
type Purpose = Pick<Kind, "label" | "use">;

/** Lays out the bytes of an asset, which is used up. The first buffer is left without a URI. */
export async function pack(asset: Asset, options: PackOptions): Promise<{ json: ValueRecord; bin: Uint8Array }> {
  const purposes = purposesOf(asset), views = new Views(await compressionOf(options));
  const placed = placeManifolds(asset, views, options.lose);
  for (const accessor of placed) delete accessor.data;
  for (const accessor of records(asset.accessors).filter((accessor) => !placed.has(accessor))) {
    const purpose = purposes.get(accessor) ?? { label: "" }, isIndex = (purpose.use ?? "vertices") !== "vertices";
    if (isIndex && options.meshopt && elementOf(accessor).type === "uint8") {
      Object.assign(accessor, accessorOf(new Uint16Array(valuesOf(accessor)), 1));
    }
    if (accessor.min || accessor.max) setBounds(accessor);
    if (paddingOf(accessor)) Object.assign(accessor, { bufferView: padded(accessor), sparse: undefined });
    else if (accessor.sparse && !isIndex) addSparse(views, accessor);
    else addDense(views, accessor, purpose);
    delete accessor.data;
  }
  views.placeParts();

  const numbers = new Map<Uint8Array, number>();
  const json = mapLeaves(asset, (leaf) => {
    if (!(leaf instanceof Uint8Array)) return leaf;
    return numbers.get(leaf) ?? numbers.set(leaf, views.addView(leaf)).get(leaf)!;
  });
  const { bin, bufferViews, buffers } = views.finish();
  for (const name of [MESHOPT, KHR_MESHOPT]) declare(json, name, name === options.meshopt && buffers?.length === 2);
  return { json: { ...json, bufferViews, buffers }, bin };
}

async function compressionOf({ meshopt: extension, mayRotate }: PackOptions): Promise<Compression | undefined> {
  if (!extension) return undefined;
  const coder = { ...await import("./meshopt.ts"), ...await import("./filters.ts") };
  await coder.ready;
  return { extension, mayRotate, coder };
}

function purposesOf(asset: Asset): Map<ValueRecord, Purpose> {
  const { primitives, blocks } = primitivesOf(asset), purposes = new Map<ValueRecord, Purpose>();
  const accessors = records(asset.accessors);
  const note = (index: Value | undefined, label: string): unknown =>
    purposes.set(accessors[index as number], { label });
  for (const animation of records(asset.animations)) {
    const samplers = records(animation.samplers);
    for (const { sampler, target } of records(animation.channels)) {
      note(samplers[sampler as number]?.input, "times");
      note(samplers[sampler as number]?.output, asText(asRecord(target).path) ?? "");
    }
  }
  for (const { semantic, target, accessor } of blocks.flatMap(({ slots }) => slots)) {
    purposes.set(accessor, { label: target === undefined ? semantic : `target ${semantic}`, use: "vertices" });
    if (semantic === "POSITION") accessor.min ??= [];
  }
  for (const { json: { indices, mode = TRIANGLES } } of primitives) {
    if (indices === undefined) continue;
    const accessor = entry(asset, "accessors", indices);
    // Where lines share their indices with triangles, no corner may move.
    const areTriangles = mode === TRIANGLES && purposes.get(accessor)?.use !== "indices";
    purposes.set(accessor, { label: "", use: areTriangles ? "triangles" : "indices" });
  }
  return purposes;
}

function addDense(views: Views, accessor: ValueRecord, { label, use }: Purpose): void {
  const { type, bytes: size } = elementOf(accessor), stride = use === "vertices" ? size + 3 & ~3 : size;
  const data = bytesOf(valuesOf(accessor)),
    bytes = stride === size ? data : new Uint8Array(data.length / size * stride);
  for (let from = 0, to = 0; bytes !== data && from < data.length; to += stride) {
    for (let k = 0; k < size; k++) bytes[to + k] = data[from++];
  }
  const mayFilter = type === "float32" || /^(NORMAL|TANGENT|rotation)$/.test(label);
  views.addPart(accessor, bytes, { label, use, type, stride, mayFilter });
  delete accessor.sparse;
}

/** Stores the elements in which any bit is set, so -0 is one of them. */
function addSparse(views: Views, accessor: ValueRecord): void {
  const { type, bytes: stride } = elementOf(accessor), data = bytesOf(valuesOf(accessor)), count = data.length / stride;
  const rows = sequence(count).filter((row) => data.subarray(row * stride, (row + 1) * stride).some(Boolean));
  delete accessor.sparse;
  if (rows.length === 0) return;
  const places = accessorOf(narrowed(rows, count), 1), { type: indexType, bytes: width } = elementOf(places);
  const indices = { componentType: places.componentType }, values = {};
  views.addPart(indices, places.data as Uint8Array, {
    label: "",
    use: "sparse indices",
    type: indexType,
    stride: width,
  });
  views.addPart(values, gather(data, rows, stride), { label: "sparse", type, stride, mayFilter: type === "float32" });
  accessor.sparse = { count: rows.length, indices, values };
}
