// The cell lists of a legacy file. Up to version 4.2 each cell follows its size; 5.1 has offsets and connectivity.
// Either way, the entry of a polyhedron is its faces, and its points are not listed.

import {
  type Cells,
  CellType,
  concat,
  type FormatContext,
  mapFacePoints,
  MeshError,
  polyhedronEnd,
  polyhedronOffsets,
  sameBits,
} from "../../../plugin.ts";
import type { CellList } from "../polydata.ts";
import type { ArrayReader } from "./array_reader.ts";

/** Reads a list in either layout, from after its keyword. */
export function readCellList(reader: ArrayReader): CellList {
  const { scanner } = reader, count = scanner.count(), size = scanner.count(), start = scanner.mark();
  if (scanner.acceptKeyword("offsets")) {
    const offsets = reader.indices(scanner.keyword(), count, "offsets");
    if (!scanner.acceptKeyword("connectivity")) throw scanner.expected("CONNECTIVITY");
    const indices = reader.indices(scanner.keyword(), size, "point numbers");
    if ((offsets[0] ?? 0) !== 0 || (offsets.at(-1) ?? 0) !== size) {
      throw scanner.error(`the offsets of the cells must run from 0 to ${size}`);
    }
    return { offsets: count > 0 ? offsets : new Uint32Array(1), indices };
  }
  scanner.reset(start);
  if (count > size) throw scanner.error(`${size} numbers cannot make ${count} cells`);
  const batches = reader.indexBatches("int", size, "numbers in the cell list");
  const offsets = new Uint32Array(count + 1), indices = new Uint32Array(size - count);
  let cell = 0, at = 0, end = 0;
  for (const entries of batches) {
    for (let i = 0; i < entries.length; i++) {
      if (at < end) indices[at++] = entries[i];
      else if (cell < count) {
        end += entries[i];
        if (end > indices.length) throw scanner.error(`cell ${cell} runs past the ${size} numbers of its list`);
        offsets[++cell] = end;
      }
    }
  }
  if (at < indices.length) {
    throw scanner.error(`${count} cells take ${at + count} numbers, but the list claims ${size}`);
  }
  return { offsets, indices };
}

/** The cells of an unstructured grid, with the faces of the polyhedra taken out of the list. */
export function extractFaces(types: Uint8Array, list: CellList): Cells {
  if (!types.includes(CellType.polyhedron)) return { types, ...list };
  const faces: Uint32Array[] = [];
  const cells = replacePolyhedra({ types, ...list }, (entry, cell) => {
    if (polyhedronEnd(entry, 0) !== entry.length) {
      throw new MeshError(`the faces of polyhedron ${cell} do not fill its ${entry.length} numbers`);
    }
    faces.push(entry);
    return pointsOfFaces(entry);
  });
  return { types, ...cells, faces: concat("uint32", faces) };
}

/** Undoes {@linkcode extractFaces}. */
export function inlineFaces(cells: Cells, context: FormatContext): CellList {
  if (!cells.faces?.length) return cells;
  const starts = polyhedronOffsets(cells);
  return replacePolyhedra(cells, (points, cell) => {
    const faces = cells.faces!.subarray(starts[cell], starts[cell + 1]);
    if (!sameBits(points, pointsOfFaces(faces))) {
      context.lose("a legacy file lists only the faces of a polyhedron, so its points come back in ascending order");
    }
    return faces;
  });
}

/** The points that a polyhedron's faces use, in ascending order, as VTK lists them. */
function pointsOfFaces(faces: Uint32Array): Uint32Array {
  const points = new Set<number>();
  mapFacePoints(faces, (point) => points.add(point).size);
  return Uint32Array.from(points).sort();
}

function replacePolyhedra(cells: Cells, replace: (entry: Uint32Array, cell: number) => Uint32Array): CellList {
  const { types, indices } = cells, offsets = new Uint32Array(cells.offsets.length), parts: Uint32Array[] = [];
  let copied = 0;
  for (let cell = 0; cell < types.length; cell++) {
    const start = cells.offsets[cell], end = cells.offsets[cell + 1];
    if (end < start) throw new MeshError(`cell ${cell} ends before it starts`);
    let size = end - start;
    if (types[cell] === CellType.polyhedron) {
      const entry = replace(indices.subarray(start, end), cell);
      parts.push(indices.subarray(copied, start), entry);
      size = entry.length;
      copied = end;
    }
    offsets[cell + 1] = offsets[cell] + size;
  }
  return { offsets, indices: concat("uint32", [...parts, indices.subarray(copied)]) };
}
