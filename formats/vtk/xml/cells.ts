// The cell arrays of an XML file. Offsets are the ends of the cells, without a leading 0. The faces of polyhedra are
// one stream for each cell up to version 2.2, and from 2.3 a list of faces that the cells refer to.

import {
  type Cells,
  CellType,
  checkSize,
  concat,
  List,
  polyhedronEnd,
  polyhedronOffsets,
  sequence,
  viewAs,
} from "../../../plugin.ts";
import type { DataArray } from "../data_array.ts";
import { asCellTypes } from "../numbers.ts";
import type { CellList } from "../polydata.ts";
import type { ArrayReader } from "./array_reader.ts";
import type { Element } from "../../shared/xml_element.ts";

/** The arrays that describe cells. */
const ARRAY_NAMES = [
  ...["connectivity", "offsets", "types", "faces", "faceoffsets"],
  ...["face_connectivity", "face_offsets", "polyhedron_to_faces", "polyhedron_offsets"],
];

/** Reads the `count` cells of a piece's child, which need not be there if there are none. */
export async function readCellList(
  reader: ArrayReader,
  piece: Element,
  name: string,
  count: number,
): Promise<CellList> {
  if (count === 0) {
    piece.skip(name);
    return { offsets: new Uint32Array(1), indices: new Uint32Array(0) };
  }
  const parent = piece.child(name), seen = new Set<string>();
  for (const array of reader.arraysIn(parent)) {
    const isRead = ARRAY_NAMES.includes(nameOf(array)) && !seen.has(nameOf(array));
    if (!isRead) reader.context.lose(`${array.label} in <${name}> is not read`);
    seen.add(nameOf(array));
    array.skip("InformationKey");
  }
  return await readList(reader, parent, "connectivity", "offsets", count);
}

/** Reads the cells of a piece of an unstructured grid. */
export async function readCells(reader: ArrayReader, piece: Element): Promise<Cells> {
  const count = piece.count("NumberOfCells"), list = await readCellList(reader, piece, "Cells", count);
  if (count === 0) return { types: new Uint8Array(0), ...list };
  const parent = piece.child("Cells"), types = asCellTypes(await reader.indices(named(reader, parent, "types"), count));
  if (!types.includes(CellType.polyhedron)) return { types, ...list };
  const readFaces = find(reader, parent, "polyhedron_to_faces") ? readSharedFaces : readFaceStreams;
  return { types, ...list, faces: await readFaces(reader, parent, types) };
}

function find(reader: ArrayReader, parent: Element, name: string): Element | undefined {
  return reader.arraysIn(parent).find((array) => nameOf(array) === name);
}

function nameOf(array: Element): string {
  return array.get("Name")?.trim().toLowerCase() ?? "";
}

function named(reader: ArrayReader, parent: Element, name: string): Element {
  const array = find(reader, parent, name);
  if (!array) throw parent.error(`needs an array named "${name}"`);
  return array;
}

async function readList(
  reader: ArrayReader,
  parent: Element,
  items: string,
  ends: string,
  count?: number,
): Promise<CellList> {
  const element = named(reader, parent, ends);
  const offsets = concat("uint32", [new Uint32Array(1), await reader.indices(element, count)]);
  for (let i = 1; i < offsets.length; i++) {
    if (offsets[i] < offsets[i - 1]) throw element.error(`falls from ${offsets[i - 1] | 0} to ${offsets[i]}`);
  }
  return { offsets, indices: await reader.indices(named(reader, parent, items), offsets.at(-1)) };
}

async function readFaceStreams(reader: ArrayReader, parent: Element, types: Uint8Array): Promise<Uint32Array> {
  const element = named(reader, parent, "faceoffsets"), ends = await reader.indices(element, types.length);
  const faces = await reader.indices(named(reader, parent, "faces"));
  for (let cell = 0, at = 0; cell < types.length; cell++) {
    if (types[cell] !== CellType.polyhedron) continue;
    at = polyhedronEnd(faces, at);
    if (at !== ends[cell]) {
      throw element.error(`ends polyhedron ${cell} at ${ends[cell] | 0}, but its faces end at ${at}`);
    }
  }
  return faces;
}

async function readSharedFaces(reader: ArrayReader, parent: Element, types: Uint8Array): Promise<Uint32Array> {
  const { offsets, indices } = await readList(reader, parent, "face_connectivity", "face_offsets");
  const uses = await readList(reader, parent, "polyhedron_to_faces", "polyhedron_offsets", types.length);
  let size = types.length;
  for (const face of uses.indices) {
    if (face >= offsets.length - 1) throw parent.error(`uses face ${face | 0}, but has ${offsets.length - 1}`);
    size += 1 + offsets[face + 1] - offsets[face];
  }
  checkSize(4 * size, "the faces of the polyhedra", reader.context);
  const faces = new List("uint32", size);
  for (let cell = 0; cell < types.length; cell++) {
    if (types[cell] !== CellType.polyhedron) continue;
    faces.push(uses.offsets[cell + 1] - uses.offsets[cell]);
    for (let use = uses.offsets[cell]; use < uses.offsets[cell + 1]; use++) {
      const face = uses.indices[use];
      faces.push(offsets[face + 1] - offsets[face]);
      for (let at = offsets[face]; at < offsets[face + 1]; at++) faces.push(indices[at]);
    }
  }
  return faces.finish();
}

/** The arrays of a list of cells. */
export function listArrays({ offsets, indices }: CellList): DataArray[] {
  return [indexArray("connectivity", indices), indexArray("offsets", offsets.subarray(1))];
}

/** The arrays of an unstructured grid's cells. */
export function cellArrays(cells: Cells, sharesFaces: boolean): DataArray[] {
  const faces = !cells.faces?.length ? [] : (sharesFaces ? sharedFaceArrays : faceStreamArrays)(cells, cells.faces);
  return [...listArrays(cells), { name: "types", components: 1, values: cells.types }, ...faces];
}

/** Signed, as other programs expect, unless an index needs all 32 bits. */
function indexArray(name: string, indices: Uint32Array): DataArray {
  const signed = viewAs("int32", indices);
  let bits = 0;
  for (let i = 0; i < signed.length; i++) bits |= signed[i];
  return { name, components: 1, values: bits < 0 ? indices : signed };
}

function faceStreamArrays(cells: Cells, faces: Uint32Array): DataArray[] {
  const ends = viewAs("int32", polyhedronOffsets(cells)).subarray(1);
  const values = ends.map((end, cell) => cells.types[cell] === CellType.polyhedron ? end : -1);
  return [indexArray("faces", faces), { name: "faceoffsets", components: 1, values }];
}

function sharedFaceArrays({ types }: Cells, faces: Uint32Array): DataArray[] {
  const points = new List("uint32"), faceEnds = new List("uint32"), cellEnds = new Uint32Array(types.length);
  for (let cell = 0, at = 0; cell < types.length; cell++) {
    for (let left = types[cell] === CellType.polyhedron ? faces[at++] : 0; left > 0; left--) {
      for (let size = faces[at++]; size > 0; size--) points.push(faces[at++]);
      faceEnds.push(points.length);
    }
    cellEnds[cell] = faceEnds.length;
  }
  return [
    indexArray("face_connectivity", points.finish()),
    indexArray("face_offsets", faceEnds.finish()),
    indexArray("polyhedron_to_faces", sequence(faceEnds.length)),
    indexArray("polyhedron_offsets", cellEnds),
  ];
}
