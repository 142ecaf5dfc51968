// Cells from the plain lists of numbers that binary formats have, and back.

import {
  CellBuilder,
  type Cells,
  CellType,
  checkSize,
  type ElementType,
  type Limits,
  List,
  MeshError,
  type NumberArray,
  sameBits,
  uniformCells,
} from "../../plugin.ts";

/** Lists of points, or of faces, one after another. */
export type FaceList = Pick<Cells, "offsets" | "indices">;

/** Where lists of these sizes start, and where the last ends. */
export function offsetsOfSizes(sizes: NumberArray, what: string): Uint32Array {
  const offsets = new Uint32Array(sizes.length + 1);
  for (let i = 0; i < sizes.length; i++) {
    const end = offsets[i + 1] = offsets[i] + Number(sizes[i]);
    if (end !== offsets[i + 1] || end < offsets[i]) throw new MeshError(`${what} has ${sizes[i]}, which is not a size`);
  }
  return offsets;
}

/** The cells for rows of `width` nodes in a file's order, of which the element may take only the first. */
export function elementsToCells({ type, toVtk }: ElementType<unknown>, nodes: Uint32Array, width: number): Cells {
  const size = toVtk.length;
  if (size === width && toVtk.every((place, k) => place === k)) return uniformCells(type, nodes, size);
  const indices = new Uint32Array(nodes.length / width * size);
  for (let row = 0, at = 0; row < nodes.length; row += width) {
    for (let k = 0; k < size; k++) indices[at++] = nodes[row + toVtk[k]];
  }
  return uniformCells(type, indices, size);
}

/** The face streams of `Cells.faces` for cells that list faces by their places. The bit 2^31 turns a face over. */
export function faceStreams(uses: FaceList, faces: FaceList, limits: Limits, types?: Uint8Array): Uint32Array {
  const { offsets, indices } = faces, count = uses.offsets.length - 1;
  let size = count;
  for (const use of uses.indices) {
    const face = use & 0x7fffffff;
    if (face >= offsets.length - 1) throw new MeshError(`a polyhedron uses face ${face}, of ${offsets.length - 1}`);
    size += 1 + offsets[face + 1] - offsets[face];
  }
  checkSize(4 * size, "the faces of the polyhedra", limits);
  const streams = new List("uint32", size);
  for (let cell = 0; cell < count; cell++) {
    if (types && types[cell] !== CellType.polyhedron) continue;
    streams.push(uses.offsets[cell + 1] - uses.offsets[cell]);
    for (let use = uses.offsets[cell]; use < uses.offsets[cell + 1]; use++) {
      const face = uses.indices[use] & 0x7fffffff, start = offsets[face], length = offsets[face + 1] - start;
      const isTurned = face !== uses.indices[use];
      streams.push(length);
      for (let k = 0; k < length; k++) streams.push(indices[start + (isTurned ? (length - k) % length : k)]);
    }
  }
  return streams.finish();
}

/** Polyhedra that list their faces as {@linkcode faceStreams} takes them. */
export function polyhedraOfFaces(uses: FaceList, faces: FaceList, limits: Limits): Cells {
  const streams = faceStreams(uses, faces, limits), cells = new CellBuilder();
  for (let at = 0; at < streams.length;) at = addPolyhedron(cells, streams, at);
  return { ...cells.finish(), faces: streams };
}

/** Adds the cell whose face stream starts at `at`, with its points in order of first use. Returns the stream's end. */
export function addPolyhedron(cells: CellBuilder, stream: Uint32Array, at: number): number {
  const points = new Set<number>();
  for (let count = stream[at++]; count > 0; count--) {
    if (!(at + stream[at] < stream.length)) throw new MeshError("the faces of a polyhedron are cut short");
    for (let size = stream[at++]; size > 0; size--) points.add(stream[at++]);
  }
  for (const point of points) cells.node(point);
  cells.close(CellType.polyhedron);
  return at;
}

/** The faces of all polyhedra, each cell's after those of the one before, and where each cell's begin among them. */
export function listFaces({ types, faces = new Uint32Array(0) }: Cells): { faces: FaceList; starts: Uint32Array } {
  const indices = new List("uint32"), offsets = new List("uint32"), starts = new Uint32Array(types.length + 1);
  offsets.push(0);
  for (let cell = 0, at = 0; cell < types.length; cell++) {
    for (let left = types[cell] === CellType.polyhedron ? faces[at++] : 0; left > 0; left--) {
      for (let size = faces[at++]; size > 0; size--) indices.push(faces[at++]);
      offsets.push(indices.length);
    }
    starts[cell + 1] = offsets.length - 1;
  }
  return { faces: { offsets: offsets.finish(), indices: indices.finish() }, starts };
}

/** Whether two steps have the same cells, which a file then needs only once. */
export function haveSameCells(a: Cells, b: Cells): boolean {
  const none = new Uint32Array(0);
  return (["types", "offsets", "indices", "faces"] as const).every((key) =>
    a[key] === b[key] || sameBits(a[key] ?? none, b[key] ?? none)
  );
}
