// An 80-byte header, a count, and 50 bytes a triangle: 12 float32 values and two attribute bytes.

import {
  asBytes,
  asRecord,
  cellCount,
  encodeText,
  exactlyAs,
  loseParts,
  type Mesh,
  MeshError,
  type NumberArray,
  plural,
  type ReadContext,
  type Source,
  toFloat32,
  viewAs,
  viewOf,
  type WriteContext,
} from "../../plugin.ts";
import { HEADER, RECORD, START } from "./detect.ts";
import { fromFacets, normalsOf } from "./facets.ts";

const BLOCK = 20_000;
const ATTRIBUTE = "attribute";

/** Reads a binary file, without welding it. */
export function readBinary(source: Source, context: ReadContext): Mesh {
  const head = source.read(0, START);
  if (head.length < START) throw new MeshError(`the file does not start with "solid", and is too short for binary STL`);
  const count = viewOf(head).getUint32(HEADER, true), left = source.size - START;
  if (Math.floor(left / RECORD) !== count) {
    const claim = `the file claims ${plural(count, "triangle")} of ${RECORD} bytes, but ${left} bytes follow`;
    throw new MeshError(`${claim}; it is cut short, or the count is wrong`, { offset: HEADER });
  }
  const rest = source.read(START + RECORD * count, RECORD);
  if (rest.some((byte) => byte > 32)) {
    context.lose(`the ${plural(rest.length, "byte")} after the last triangle are not read`);
  }
  const normals = new Int32Array(3 * count), corners = new Int32Array(9 * count), attributes = new Uint16Array(count);
  for (let first = 0; first < count; first += BLOCK) {
    const view = viewOf(source.read(START + RECORD * first, RECORD * BLOCK)), end = Math.min(count, first + BLOCK);
    for (let cell = first, at = 0; cell < end; cell++, at += 2) {
      for (let k = 0; k < 3; k++, at += 4) normals[3 * cell + k] = view.getInt32(at, true);
      for (let k = 0; k < 9; k++, at += 4) corners[9 * cell + k] = view.getInt32(at, true);
      attributes[cell] = view.getUint16(at, true);
    }
  }
  const mesh = fromFacets(viewAs("float32", corners), viewAs("float32", normals));
  if (attributes.some(Boolean)) {
    mesh.fields.push({ name: ATTRIBUTE, location: "cell", components: 1, values: attributes });
  }
  const header = head.slice(0, head.subarray(0, HEADER).findLastIndex(Boolean) + 1);
  return header.length > 0 ? { ...mesh, extras: { stl: { header } } } : mesh;
}

/** Writes a mesh of triangles in binary. */
export function* writeBinary(mesh: Mesh, context: WriteContext): Generator<Uint8Array> {
  const { field, values } = normalsOf(mesh), count = cellCount(mesh), { indices } = mesh.cells;
  const attribute = mesh.fields.find(({ name, location, components, values }) =>
    name === ATTRIBUTE && location === "cell" && components === 1 && !Array.isArray(values)
  );
  const attributes = attribute && exactlyAs("uint16", attribute.values as NumberArray);
  const fields = mesh.fields.filter((other) => other !== field && !(attributes && other === attribute));
  loseParts("binary STL", { fields, sets: mesh.sets, time: mesh.time }, context);
  const points = viewAs("int32", toFloat32(mesh.points, "the points", context));
  const normals = viewAs("int32", toFloat32(values, "the normals", context));

  const head = new Uint8Array(START);
  // Many programs take a file that starts with "solid" for text.
  const title = encodeText((mesh.title ?? "").replace(/^\s*solid/i, "_$&"));
  head.set((asBytes(asRecord(mesh.extras.stl).header) ?? title).subarray(0, HEADER));
  viewOf(head).setUint32(HEADER, count, true);
  yield head;
  for (let first = 0; first < count; first += BLOCK) {
    const block = new Uint8Array(RECORD * Math.min(BLOCK, count - first)), view = viewOf(block);
    for (let cell = first, at = 0; at < block.length; cell++, at += 2) {
      for (let k = 0; k < 3; k++, at += 4) view.setInt32(at, normals[3 * cell + k], true);
      for (let corner = 3 * cell; corner < 3 * cell + 3; corner++) {
        for (let k = 0; k < 3; k++, at += 4) view.setInt32(at, points[3 * indices[corner] + k], true);
      }
      if (attributes) view.setUint16(at, attributes[cell], true);
    }
    yield block;
  }
}
