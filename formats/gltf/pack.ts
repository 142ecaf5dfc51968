// From an asset to a file's JSON and its one buffer.

import { asList, asRecord, concat, type PlainArray, typeOf, type ValueRecord, wordsOf } from "../../plugin.ts";
import {
  append,
  type Asset,
  declare,
  elementOf,
  entry,
  mapLeaves,
  MESHOPT,
  records,
  setBounds,
  valuesOf,
} from "./asset.ts";
import { LINES, TRIANGLES } from "./draws.ts";
import { Document, Format, GLB_BUFFER, type GLTF, MemoryIO, type TypedArray } from "./library.ts";
import { padded, paddingOf } from "./padding.ts";
import { primitivesOf } from "./primitives.ts";

export interface PackOptions {
  /** Whether to use EXT_meshopt_compression. */
  meshopt: boolean;
  /** Whether it may start a triangle at another corner. */
  mayRotate: boolean;
}

/** What an accessor is for, which decides how it is laid out. */
type Use = "vertices" | "indices" | "triangles" | "skin";

/** Lays out the bytes of an asset, which is used up. The first buffer is left without a URI. */
export async function pack(asset: Asset, options: PackOptions): Promise<{ json: ValueRecord; bin: Uint8Array }> {
  const uses = usesOf(asset), accessors = records(asset.accessors);
  for (const [accessor, use] of uses) {
    if (use !== "vertices" && options.meshopt && elementOf(accessor).type === "uint8") widen(accessor);
    if (accessor.min || accessor.max) setBounds(accessor);
  }
  // The meshopt writer pads elements to four bytes, which only those of vertices may be.
  const isLaidOut = (accessor: ValueRecord): boolean =>
    !paddingOf(accessor) && (uses.has(accessor) || elementOf(accessor).bytes % 4 === 0);
  const layout = await layOut(accessors.filter(isLaidOut), uses, options);
  for (const accessor of accessors) {
    if (!isLaidOut(accessor)) Object.assign(accessor, { bufferView: padded(accessor), sparse: undefined });
    delete accessor.data;
  }

  const pieces = [layout.bin], numbers = new Map<Uint8Array, number>();
  let size = layout.bin.length;
  const json = mapLeaves(asset, (leaf) => {
    if (!(leaf instanceof Uint8Array)) return leaf;
    if (!numbers.has(leaf)) {
      const padding = new Uint8Array(-size & 7), byteOffset = size + padding.length;
      numbers.set(leaf, append(layout.json, "bufferViews", { buffer: 0, byteOffset, byteLength: leaf.length }));
      pieces.push(padding, leaf);
      size = byteOffset + leaf.length;
    }
    return numbers.get(leaf)!;
  });
  const fallbacks = asList(layout.json.buffers).slice(1).filter((buffer) => asRecord(buffer).byteLength);
  declare(json, MESHOPT, fallbacks.length > 0);
  json.bufferViews = size > 0 ? layout.json.bufferViews : undefined;
  json.buffers = size > 0 ? [{ byteLength: size }, ...fallbacks] : undefined;
  return { json, bin: pieces.length === 1 ? layout.bin : concat("uint8", pieces) };
}

function usesOf(asset: Asset): Map<ValueRecord, Use> {
  const { primitives, blocks } = primitivesOf(asset), uses = new Map<ValueRecord, Use>();
  for (const { name, accessor } of blocks.flatMap(({ slots }) => slots)) {
    uses.set(accessor, "vertices");
    if (/^(target \d+ )?POSITION$/.test(name)) accessor.min ??= [];
  }
  for (const { json: { indices, mode = TRIANGLES } } of primitives) {
    if (indices !== undefined) {
      uses.set(entry(asset, "accessors", indices), mode === TRIANGLES ? "triangles" : "indices");
    }
  }
  for (const { inverseBindMatrices: index } of records(asset.skins)) {
    if (index !== undefined) uses.set(entry(asset, "accessors", index), "skin");
  }
  return uses;
}

function widen(accessor: ValueRecord): void {
  Object.assign(accessor, { componentType: 5123, data: new Uint8Array(new Uint16Array(valuesOf(accessor)).buffer) });
}

/** Has glTF Transform write the accessors, and tells each where it went. */
async function layOut(
  accessors: ValueRecord[],
  uses: Map<ValueRecord, Use>,
  { meshopt, mayRotate }: PackOptions,
): Promise<{ json: ValueRecord; bin: Uint8Array }> {
  if (accessors.length === 0) return { json: {}, bin: new Uint8Array(0) };
  const io = new MemoryIO(), document = new Document(), buffer = document.createBuffer();
  const arrays = accessors.map(valuesOf);
  let asTriangles = mayRotate;
  if (meshopt) {
    const { installMeshopt, survivesAsTriangles } = await import("./meshopt.ts");
    await installMeshopt(io, document);
    // The triangles of one width share a stream.
    const lists = arrays.filter((_, i) => uses.get(accessors[i]) === "triangles");
    asTriangles ||= (["uint16", "uint32"] as const).every((type) =>
      survivesAsTriangles(concat(type, lists.filter((list) => typeOf(list) === type)))
    );
  }
  accessors.forEach((accessor, i) => {
    const use = uses.get(accessor), made = document.createAccessor(`${i}`, buffer);
    made.setType(accessor.type as GLTF.AccessorType).setArray(arrays[i] as TypedArray);
    made.setSparse(Boolean(accessor.sparse) && (use ?? "vertices") === "vertices" && !hasOddFloat(arrays[i]));
    // The library learns what an accessor is for from what holds it.
    if (use === "vertices") document.createPrimitive().setAttribute("_", made);
    else if (use === "skin") document.createSkin().setInverseBindMatrices(made);
    else if (use) {
      document.createPrimitive().setIndices(made).setMode(use === "triangles" && asTriangles ? TRIANGLES : LINES);
    }
  });
  const written = await io.writeJSON(document, { format: Format.GLB });
  for (const { name, bufferView, byteOffset, sparse } of written.json.accessors!) {
    Object.assign(accessors[Number(name)], { bufferView, byteOffset: byteOffset || undefined, sparse });
  }
  return { json: written.json as unknown as ValueRecord, bin: written.resources[GLB_BUFFER] ?? new Uint8Array(0) };
}

/** Whether there is a -0 or a NaN, which the library's sparse form would turn into 0. */
function hasOddFloat(values: PlainArray): boolean {
  return values instanceof Float32Array && (wordsOf(values).includes(0x80000000) || values.includes(NaN));
}
