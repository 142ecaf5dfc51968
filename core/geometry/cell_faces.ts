import { CellType, shapeOf } from "../mesh/cell_types.ts";
import { polyhedronOffsets } from "../mesh/cells.ts";
import { firstEqualRows, stir } from "./equal_rows.ts";
import { List } from "../arrays/list.ts";
import { cellCount, type Mesh, NO_INDEX, pointCount } from "../mesh/mesh.ts";

/** The faces of one cell at a time, as rings of corners. A surface cell is its own single face. */
export class CellFaces {
  /** The rings, one after another. Where a volume cell is collapsed, a ring names a repeated point once. */
  readonly corners: List<"uint32"> = new List("uint32");
  /** Where each ring starts in `corners`, and where the last ends. */
  readonly starts: List<"uint32"> = new List("uint32");
  readonly #mesh: Mesh;
  readonly #polyhedra?: { offsets: Uint32Array; cornerOfPoint: Uint32Array };
  #cell = 0;

  /** Starts with no cell loaded. */
  constructor(mesh: Mesh) {
    this.#mesh = mesh;
    if (!mesh.cells.faces) return;
    this.#polyhedra = { offsets: polyhedronOffsets(mesh.cells), cornerOfPoint: new Uint32Array(pointCount(mesh)) };
  }

  /** Loads a cell, and returns its number of faces: none for a point, a line, a strip or a cell of unknown shape. */
  load(cell: number): number {
    const { types, offsets } = this.#mesh.cells, type = types[cell], shape = shapeOf(type);
    const start = offsets[cell], size = offsets[cell + 1] - start;
    this.#cell = cell;
    this.corners.length = this.starts.length = 0;
    this.starts.push(0);
    if (!shape || shape.dimension < 2 || size < shape.corners || type === CellType.triangleStrip) return 0;
    if (type === CellType.polyhedron) this.#loadPolyhedron(cell);
    else if (shape.dimension === 2) {
      const count = shape.corners || (type === CellType.quadraticPolygon ? size >>> 1 : size);
      for (let k = 0; k < count; k++) this.corners.push(start + (shape.corners ? shape.faces[k][0] : k));
      this.starts.push(count);
    } else {
      for (const ring of shape.faces) {
        for (let k = 0; k < ring.length; k++) this.#add(start + ring[k], start + ring[(k || ring.length) - 1]);
        this.starts.push(this.corners.length);
      }
    }
    return this.starts.length - 1;
  }

  /** The point at a place in `corners`. */
  point(at: number): number {
    return this.#mesh.cells.indices[this.corners.values[at]];
  }

  /** Winds the faces of the loaded volume cell outward, whichever hand it has. */
  windOutward(): void {
    if (this.#mesh.cells.types[this.#cell] === CellType.polyhedron) this.#windAlike();
    if (this.#volume() < 0) { for (let face = 0; face < this.starts.length - 1; face++) this.reverse(face); }
  }

  /** Turns a face over. Its first corner stays first. */
  reverse(face: number): void {
    this.corners.values.subarray(this.starts.values[face] + 1, this.starts.values[face + 1]).reverse();
  }

  #add(corner: number, before: number): void {
    const { indices } = this.#mesh.cells;
    if (indices[corner] !== indices[before]) this.corners.push(corner);
  }

  /** A face that uses a point which its cell does not list has no corner for it, and the cell then has no faces. */
  #loadPolyhedron(cell: number): void {
    const { offsets, indices } = this.#mesh.cells, faces = this.#mesh.cells.faces!;
    const { offsets: lists, cornerOfPoint } = this.#polyhedra!;
    for (let corner = offsets[cell]; corner < offsets[cell + 1]; corner++) cornerOfPoint[indices[corner]] = corner;
    for (let at = lists[cell] + 1; at < lists[cell + 1]; at += faces[at] + 1) {
      for (let k = 0, size = faces[at]; k < size; k++) {
        const point = faces[at + 1 + k], corner = cornerOfPoint[point];
        if (indices[corner] !== point) return void (this.starts.length = 1);
        if (point !== faces[at + (k || size)]) this.corners.push(corner);
      }
      this.starts.push(this.corners.length);
    }
  }

  /** Files do not always wind a polyhedron's faces alike. Two that are alike run along their common edge both ways. */
  #windAlike(): void {
    const starts = this.starts.values, count = this.starts.length - 1;
    const links = Array.from({ length: count }, (): [face: number, differs: number][] => []);
    const seen = new Map<string, [face: number, from: number]>();
    for (let face = 0; face < count; face++) {
      for (let at = starts[face]; at < starts[face + 1]; at++) {
        const from = this.point(at), to = this.point(at + 1 < starts[face + 1] ? at + 1 : starts[face]);
        const edge = `${Math.min(from, to)} ${Math.max(from, to)}`, other = seen.get(edge);
        if (!other) seen.set(edge, [face, from]);
        else {
          links[face].push([other[0], Number(other[1] === from)]);
          links[other[0]].push([face, Number(other[1] === from)]);
        }
      }
    }
    const turned = new Map(count > 0 ? [[0, 0]] : []);
    for (const [face, isTurned] of turned) {
      if (isTurned) this.reverse(face);
      for (const [other, differs] of links[face]) if (!turned.has(other)) turned.set(other, isTurned ^ differs);
    }
  }

  /** Six times the volume that the faces enclose. */
  #volume(): number {
    const { points } = this.#mesh, starts = this.starts.values, origin = 3 * this.point(0);
    let volume = 0;
    for (let face = 0; face < this.starts.length - 1; face++) {
      for (let at = starts[face] + 2; at < starts[face + 1]; at++) {
        const a = 3 * this.point(starts[face]), b = 3 * this.point(at - 1), c = 3 * this.point(at);
        for (let x = 0, y = 1, z = 2; x < 3; x++, y = z, z = x - 1) {
          const across = (points[b + y] - points[a + y]) * (points[c + z] - points[a + z]) -
            (points[b + z] - points[a + z]) * (points[c + y] - points[a + y]);
          volume += (points[a + x] - points[origin + x]) * across;
        }
      }
    }
    return volume;
  }
}

/** The faces of all cells, numbered in turn. Equal faces form a group, which is known by its first. */
export interface FaceGroups {
  /** The number of each cell's first face, and the number of all faces. */
  firstFaces: Uint32Array;
  /** The group of each face. */
  groups: Uint32Array;
}

/** Finds which faces of a mesh, as {@linkcode CellFaces} gives them, are the same. */
export function groupFaces(mesh: Mesh): FaceGroups {
  const faces = new CellFaces(mesh), keys = new List("uint32", 16 * cellCount(mesh));
  const firstFaces = new Uint32Array(cellCount(mesh) + 1);
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const count = faces.load(cell);
    for (let face = 0; face < count; face++) addKey(faces, face, keys);
    firstFaces[cell + 1] = firstFaces[cell] + count;
  }
  return { firstFaces, groups: firstEqualRows([keys.values.subarray(0, keys.length)], keys.length / 4) };
}

/** The least point, its two neighbours, and a sum over all points: the same from any start and either way round. */
function addKey(faces: CellFaces, face: number, keys: List<"uint32">): void {
  const start = faces.starts.values[face], end = faces.starts.values[face + 1];
  let least = start, sum = 0;
  for (let at = start; at < end; at++) {
    sum = sum + stir(faces.point(at) + 1) | 0;
    if (faces.point(at) < faces.point(least)) least = at;
  }
  const before = faces.point((least > start ? least : end) - 1);
  const after = faces.point(least + 1 < end ? least + 1 : start), isRing = end - start >= 3;
  keys.push(isRing ? faces.point(least) : NO_INDEX);
  keys.push(isRing ? Math.min(before, after) : keys.length);
  keys.push(Math.max(before, after));
  keys.push(sum);
}
