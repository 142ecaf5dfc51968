import {
  asRecord,
  bytesOf,
  cellTypeName,
  checkSize,
  copyOf,
  createMesh,
  exactlyAs,
  isLittleEndian,
  loseParts,
  type Mesh,
  MeshError,
  type NumberArray,
  type ReadContext,
  type Source,
  swapBytes,
  toFloat32,
  typeOf,
  type WriteContext,
} from "../../plugin.ts";
import { readBare } from "./bare_array.ts";
import { type NdArray, respell, spellingOf } from "./nd_array.ts";
import { toCellType, toCount, toNumberType } from "./options.ts";
import { cellsOf } from "./read_cells.ts";
import { arrayToMesh, meshToArray } from "./table.ts";
import { blockOf } from "./write_arrays.ts";

export function readRaw(source: Source, context: ReadContext): Mesh {
  const { type, components, byteOrder, skip, cells: file, indexType = "int32", cellType } = context.options;
  if (type === undefined) {
    throw new MeshError("a raw array has no header; describe it with --type, such as --type float32 --components 3");
  }
  if (file === undefined && cellType !== undefined) {
    return indicesToMesh(readBare(source, { type, components, byteOrder, skip }, context), context);
  }
  const mesh = arrayToMesh(readBare(source, { type, components: components ?? 3, byteOrder, skip }, context), context);
  if (file === undefined) return mesh;
  const array = readBare(context.open(String(file)), { type: indexType, byteOrder }, context);
  return { ...mesh, cells: cellsOf({ ...array, name: String(file) }, {}, mesh.points, context) };
}

/** A mesh needs points, so cells alone get as many as they use, all at the origin. */
function indicesToMesh(array: NdArray, context: ReadContext): Mesh {
  const cells = cellsOf({ ...array, name: "cells" }, {}, new Float32Array(0), context);
  const count = cells.indices.reduce((most, index) => Math.max(most, index + 1), 0);
  checkSize(12 * count, "the points that the cells use", context);
  context.warn("the array holds only cells, so all points are at the origin; --cells reads cells beside points");
  return createMesh({ points: new Float32Array(3 * count), cells, extras: { raw: { indices: spellingOf(array) } } });
}

export function* writeRaw(mesh: Mesh, context: WriteContext): Generator<Uint8Array> {
  const { type, byteOrder, cellType, cells } = context.options;
  const isCells = (cellType !== undefined && cells === undefined) || asRecord(mesh.extras.raw).indices !== undefined;
  const { shape, values } = isCells ? meshToIndices(mesh, context) : meshToArray("a raw array", mesh, context);
  if (Array.isArray(values)) throw new MeshError("a raw array cannot hold strings");
  const typed = type === undefined ? values : convert(values, type, context);
  const rows = isCells ? `--cell-type ${cellTypeName(mesh.cells.types[0])}` : `--components ${shape[1] ?? 1}`;
  context.warn(`a raw array has no header; this one is read with --type ${typeOf(typed)} ${rows}`);
  yield bytesOf(isLittleEndian(byteOrder) ? typed : swapBytes(copyOf(typed)));
}

function meshToIndices(mesh: Mesh, context: WriteContext): NdArray {
  const { cellType = mesh.cells.types[0], indexBase = 0 } = context.options, block = blockOf(mesh.cells);
  if (!block || toCellType(cellType) !== mesh.cells.types[0]) {
    throw new MeshError("a raw array of cells needs all of them to be of the one type; .npz and .json hold any");
  }
  if (mesh.points.some((x) => x !== 0)) context.lose("a raw array of cells cannot hold the points");
  loseParts("a raw array", mesh, context);
  const base = toCount(indexBase, "the index base"), values = mesh.cells.indices.map((index) => index + base);
  return respell({ shape: block.shape, values }, asRecord(mesh.extras.raw).indices);
}

function convert(values: NumberArray, name: unknown, context: WriteContext): NumberArray {
  const type = toNumberType(name);
  const converted = type === "float32" ? toFloat32(values, "the values", context) : exactlyAs(type, values);
  if (!converted) throw new MeshError(`the values do not fit the type ${type}`);
  return converted;
}
