// Finite-volume solvers store faces, each with the cells on its two sides. A Mesh stores cells.

import {
  CellBuilder,
  type Cells,
  CellType,
  List,
  type Mesh,
  MeshError,
  NO_INDEX,
  polygonType,
  shapeOf,
} from "../../plugin.ts";

/** A mesh as its faces. In two dimensions they are edges. */
export interface Faces {
  /** Where each face starts in `indices`, and where the last one ends. */
  offsets: Uint32Array;
  /** The points of each face, as a ring. */
  indices: Uint32Array;
  /** The cell that each face points away from, or that is to the left of an edge, or NO_INDEX. */
  owners: Uint32Array;
  /** The cell on the other side, or NO_INDEX. */
  neighbours: Uint32Array;
}

/** A side of a face: twice the face's number, and one more for the neighbour's side, from which it is turned over. */
type Side = number;

/**
 * The `count` cells that the faces enclose. Their points and cells must be in range. A tetrahedron, pyramid, wedge or
 * hexahedron starts at its least point, so that its nodes do not depend on how the faces are listed.
 */
export function cellsOfFaces(faces: Faces, count: number, dimension: number, pointCount: number): Cells {
  if (count > 2 * faces.owners.length) {
    throw new MeshError(`${faces.owners.length} faces cannot enclose ${count} cells`);
  }
  const { starts, sides } = sidesOfCells(faces, count), builder = new Builder(faces, sides, pointCount);
  for (let cell = 0; cell < count; cell++) {
    const start = starts[cell], end = starts[cell + 1];
    if (dimension === 3 ? builder.addVolume(start, end) : builder.addPolygon(start, end)) continue;
    throw new MeshError(`cell ${cell}, counted from 0, is not closed by its ${end - start} faces`);
  }
  return builder.finish();
}

/** A cell for each of these sides of faces. */
export function cellsOfSides({ offsets, indices }: Faces, sides: Iterable<Side>): Cells {
  const cells = new CellBuilder();
  for (const side of sides) {
    const start = offsets[side >>> 1], size = offsets[(side >>> 1) + 1] - start;
    for (let k = 0; k < size; k++) cells.node(indices[start + placeOn(side, k, size)]);
    cells.close(size === 2 ? CellType.line : polygonType(size));
  }
  return cells.finish();
}

/** Programs differ on which side of a face is which. The right choice gives the whole mesh a positive size. */
export function withOwnersBehind(faces: Faces, points: Mesh["points"]): Faces {
  const { offsets, indices, owners, neighbours } = faces, origin = 3 * indices[0];
  const at = (corner: number, axis: number): number => points[3 * indices[corner] + axis] - points[origin + axis];
  const across = (a: number, b: number, x: number, y: number): number => at(a, x) * at(b, y) - at(a, y) * at(b, x);
  let size = 0;
  for (let face = 0; face < owners.length; face++) {
    const sign = Number(neighbours[face] === NO_INDEX) - Number(owners[face] === NO_INDEX), a = offsets[face];
    if (sign === 0) continue;
    if (offsets[face + 1] - a === 2) size += sign * across(a, a + 1, 0, 1);
    for (let b = a + 1, c = a + 2; c < offsets[face + 1]; b++, c++) {
      size += sign * (at(a, 0) * across(b, c, 1, 2) + at(a, 1) * across(b, c, 2, 0) + at(a, 2) * across(b, c, 0, 1));
    }
  }
  return size < 0 ? { offsets, indices, owners: neighbours, neighbours: owners } : faces;
}

/** Where point `k` of a side is in its face. A ring that is turned over keeps its first point. */
function placeOn(side: Side, k: number, size: number): number {
  return (side & 1) === 0 ? k : size === 2 ? 1 - k : k && size - k;
}

/** The sides that each cell has, in the order of the faces. */
function sidesOfCells({ owners, neighbours }: Faces, count: number): { starts: Uint32Array; sides: Uint32Array } {
  const starts = new Uint32Array(count + 1);
  for (let face = 0; face < owners.length; face++) {
    if (owners[face] !== NO_INDEX) starts[owners[face]]++;
    if (neighbours[face] !== NO_INDEX) starts[neighbours[face]]++;
  }
  for (let cell = 0; cell < count; cell++) starts[cell + 1] += starts[cell];
  const sides = new Uint32Array(starts[count]);
  for (let face = owners.length - 1; face >= 0; face--) {
    if (neighbours[face] !== NO_INDEX) sides[--starts[neighbours[face]]] = 2 * face + 1;
    if (owners[face] !== NO_INDEX) sides[--starts[owners[face]]] = 2 * face;
  }
  return { starts, sides };
}

/** A shape's faces, ordered and turned so that each but the first starts with two nodes that an earlier one has. */
interface Pattern {
  type: number;
  size: number;
  rings: number[][];
}

function patternOf(type: number, firstFace: number): Pattern {
  const { faces, size } = shapeOf(type)!, rings = [[...faces[firstFace]]];
  for (const rest = new Set(faces.toSpliced(firstFace, 1)); rest.size > 0;) {
    for (const face of rest) {
      const known = rings.flat();
      const start = face.findIndex((node, k) => known.includes(node) && known.includes(face[(k + 1) % face.length]));
      if (start >= 0 && rest.delete(face)) rings.push([...face.slice(start), ...face.slice(0, start)]);
    }
  }
  return { type, size, rings };
}

/** By the number of triangles, and eight times the number of quads. */
const PATTERNS: (Pattern | undefined)[] = new Array(7 * 8).fill(undefined);
PATTERNS[4] = patternOf(CellType.tetra, 0);
PATTERNS[4 + 8] = patternOf(CellType.pyramid, 0);
PATTERNS[2 + 3 * 8] = patternOf(CellType.wedge, 0);
PATTERNS[6 * 8] = patternOf(CellType.hexahedron, 2);

class Builder {
  readonly #faces: Faces;
  readonly #sides: Uint32Array;
  readonly #cells = new CellBuilder();
  readonly #polyhedra = new List("uint32");
  /** For each point, the last polyhedron that used it, or its neighbours in the open polygon. */
  readonly #marks: Int32Array;
  /** The rings of a cell of up to six faces. Each has eight places, and is there twice so that no index wraps. */
  readonly #rings = new Int32Array(6 * 8);
  readonly #sizes = new Int32Array(6);
  readonly #nodes = new Int32Array(8);

  constructor(faces: Faces, sides: Uint32Array, pointCount: number) {
    this.#faces = faces;
    this.#sides = sides;
    this.#marks = new Int32Array(pointCount);
  }

  finish(): Cells {
    return { ...this.#cells.finish(), ...this.#polyhedra.length > 0 && { faces: this.#polyhedra.finish() } };
  }

  /** Adds the cell that has these of the sides, if they can make one. */
  addVolume(start: number, end: number): boolean {
    if (end - start < 2) return false;
    const pattern = end - start <= 6 ? this.#load(start, end) : undefined;
    if (!pattern || !this.#match(pattern)) this.#addPolyhedron(start, end);
    else {
      for (let k = 0; k < pattern.size; k++) this.#cells.node(this.#nodes[k]);
      this.#cells.close(pattern.type);
    }
    return true;
  }

  /** The same for edges. Each point is marked with both its neighbours, so that one of them tells the other. */
  addPolygon(start: number, end: number): boolean {
    if (end - start < 3) return false;
    const { offsets, indices } = this.#faces, sides = this.#sides, marks = this.#marks;
    for (let at = start; at < end; at++) {
      const a = indices[offsets[sides[at] >>> 1]], b = indices[offsets[sides[at] >>> 1] + 1];
      marks[a] ^= b + 1;
      marks[b] ^= a + 1;
    }
    const edge = offsets[sides[start] >>> 1], first = indices[edge + (sides[start] & 1)];
    let before = first, point = indices[edge + 1 - (sides[start] & 1)], size = 1;
    for (this.#cells.node(first); point !== first; size++) {
      if (size === end - start || !(point >= 0 && point < marks.length)) return false;
      const next = (marks[point] ^ before + 1) - 1;
      this.#cells.node(before = point);
      marks[point] = 0;
      point = next;
    }
    marks[first] = 0;
    this.#cells.close(polygonType(size));
    return size === end - start;
  }

  /** Copies the rings, wound outward, and returns the shape that has faces of their sizes. */
  #load(start: number, end: number): Pattern | undefined {
    const { offsets, indices } = this.#faces, rings = this.#rings;
    let census = 0;
    for (let face = 0; face < end - start; face++) {
      const side = this.#sides[start + face], first = offsets[side >>> 1], size = offsets[(side >>> 1) + 1] - first;
      if (size !== 3 && size !== 4) return undefined;
      census += size === 3 ? 1 : 8;
      this.#sizes[face] = size;
      for (let k = 0; k < size; k++) {
        rings[8 * face + k] = rings[8 * face + size + k] = indices[first + placeOn(side, k, size)];
      }
    }
    return PATTERNS[census];
  }

  /** Finds the nodes, if each face of the pattern is one of the rings. */
  #match({ rings: wanted }: Pattern): boolean {
    const rings = this.#rings, sizes = this.#sizes, nodes = this.#nodes, count = wanted.length;
    let at = this.#leastEdge(count, wanted[0].length), known = 0;
    for (let i = 0; i < count; i++) {
      const ring = wanted[i];
      if (i > 0) at = this.#findEdge(count, ring.length, nodes[ring[0]], nodes[ring[1]]);
      if (at < 0) return false;
      sizes[at >> 3] = 0;
      for (let k = 0; k < ring.length; k++) {
        if (known >> ring[k] & 1 && nodes[ring[k]] !== rings[at + k]) return false;
        nodes[ring[k]] = rings[at + k];
        known |= 1 << ring[k];
      }
    }
    return true;
  }

  #leastEdge(count: number, size: number): number {
    const rings = this.#rings;
    let least = -1;
    for (let face = 0; face < count; face++) {
      for (let at = 8 * face; this.#sizes[face] === size && at < 8 * face + size; at++) {
        if (least < 0 || (rings[at] - rings[least] || rings[at + 1] - rings[least + 1]) < 0) least = at;
      }
    }
    return least;
  }

  #findEdge(count: number, size: number, from: number, to: number): number {
    const rings = this.#rings;
    for (let face = 0; face < count; face++) {
      if (this.#sizes[face] !== size) continue;
      for (let at = 8 * face; at < 8 * face + size; at++) if (rings[at] === from && rings[at + 1] === to) return at;
    }
    return -1;
  }

  #addPolyhedron(start: number, end: number): void {
    const { offsets, indices } = this.#faces, list = this.#polyhedra, marks = this.#marks, mark = this.#cells.count + 1;
    list.push(end - start);
    for (let at = start; at < end; at++) {
      const side = this.#sides[at], first = offsets[side >>> 1], size = offsets[(side >>> 1) + 1] - first;
      list.push(size);
      for (let k = 0; k < size; k++) {
        const point = indices[first + placeOn(side, k, size)];
        list.push(point);
        if (marks[point] !== mark) this.#cells.node(point);
        marks[point] = mark;
      }
    }
    this.#cells.close(CellType.polyhedron);
  }
}
