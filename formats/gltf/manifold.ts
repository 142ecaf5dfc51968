// EXT_mesh_manifold is about where bytes lie, which an asset has forgotten. The indices of a mesh's primitives share a
// buffer view. One more accessor spans them all, and its sparse part says which vertices merge into one.

import { asRecord, bytesOf, concat, newArray, type PlainArray, sameBits, type ValueRecord } from "../../plugin.ts";
import { accessorOf, type Asset, elementOf, entry, records, valuesOf } from "./asset.ts";
import type { Views } from "./views.ts";

const MANIFOLD = "EXT_mesh_manifold";

/** Lays out the accessors of each such mesh, and returns them. */
export function placeManifolds(asset: Asset, views: Views, lose: (message: string) => void): Set<ValueRecord> {
  const placed = new Set<ValueRecord>(), accessors = records(asset.accessors);
  const place = (accessor: ValueRecord, values: PlainArray, bufferView: number, byteOffset = 0): void => {
    placed.add(Object.assign(accessor, accessorOf(values, 1), { bufferView, byteOffset, sparse: undefined }));
  };
  records(asset.meshes).forEach((mesh, m) => {
    const { manifoldPrimitive, mergeIndices, mergeValues } = asRecord(asRecord(mesh.extensions)[MANIFOLD]);
    const whole = accessors[asRecord(manifoldPrimitive).indices as number];
    if (whole?.type !== "SCALAR" || placed.has(whole)) return;
    const { type } = elementOf(whole), target = valuesOf(whole);
    const typed = (accessor: ValueRecord): PlainArray => {
      const values = valuesOf(accessor), copy = newArray(type, values.length);
      copy.set(values);
      return copy;
    };
    const indexed = records(mesh.primitives).filter(({ indices }) => indices !== undefined);
    const parts = [...new Set(indexed.map(({ indices }) => entry(asset, "accessors", indices)))];
    const lists = parts.map(typed), base = concat(type, lists), merged = base.slice();
    const [places, values] = [mergeIndices, mergeValues].map((index) => accessors[index as number]);
    const hasMerges = [places, values].every((accessor) => accessor?.type === "SCALAR"),
      replacements = hasMerges ? typed(values) : [];
    if (hasMerges) valuesOf(places).forEach((at, i) => merged[at] = replacements[i]);
    if (!sameBits(merged, target) || parts.some((part) => placed.has(part))) {
      return lose(`the indices of mesh ${m} are not written in one buffer view, as ${MANIFOLD} asks`);
    }

    const view = views.addView(bytesOf(base));
    let offset = 0;
    parts.forEach((part, i) => {
      place(part, lists[i], view, offset);
      offset += lists[i].byteLength;
    });
    place(whole, target, view);
    if (!hasMerges) return;
    const [indices, sparseValues] = [valuesOf(places), typed(values)].map((list, i) => {
      const bufferView = views.addView(bytesOf(list));
      place(i === 0 ? places : values, list, bufferView);
      return { bufferView, byteOffset: 0 };
    });
    const { count, componentType } = places;
    whole.sparse = { count, indices: { ...indices, componentType }, values: sparseValues };
  });
  return placed;
}
