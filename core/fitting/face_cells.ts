// A boundary has two forms: faces of the cells behind it (Gambit), or cells of its own, one dimension lower (Gmsh,
// Medit). These functions turn each into the other.

import { concat, sequence } from "../arrays/arrays.ts";
import { CellType, shapeOf } from "../mesh/cell_types.ts";
import { DerivedCells, MovedSet } from "../geometry/child_cells.ts";
import { topDimension } from "./element_types.ts";
import { firstEqualRows } from "../geometry/equal_rows.ts";
import type { Reporter } from "../errors.ts";
import { List } from "../arrays/list.ts";
import { cellCount, memberCount, type Mesh, type MeshSet, NO_INDEX, pointCount } from "../mesh/mesh.ts";

/**
 * The mesh with each set of faces as a set of cells. A face that no cell covers yet gets a new one after the others,
 * which has the field values of the cell behind it. All cells must have a known shape.
 */
export function facesToCells(mesh: Mesh, context: Pick<Reporter, "warn">): Mesh {
  const faceSets = mesh.sets.filter((set) => set.kind === "face");
  if (faceSets.length === 0) return mesh;
  context.warn("sets of faces are written as sets of boundary cells");
  const { types, offsets } = mesh.cells, faces = concat("uint32", faceSets.map((set) => set.members));
  const cells = new DerivedCells(), keys = new RingKeys(mesh), shownBy = new List("uint32"), top = topDimension(mesh);
  for (let cell = 0; cell < types.length; cell++) {
    for (let corner = offsets[cell]; corner < offsets[cell + 1]; corner++) cells.node(corner);
    cells.closeFrom(cell, types[cell]);
    if (shapeOf(types[cell])!.dimension === top) continue;
    keys.add(cell, ownRing(types[cell]), EITHER);
    shownBy.push(cell);
  }
  let row = shownBy.length;
  for (let at = 0; at < faces.length; at += 2) {
    keys.add(faces[at], shapeOf(types[faces[at]])!.faces[faces[at + 1]], EITHER);
  }
  const firsts = keys.firsts(), known: FaceCell[] = [];
  for (let at = 0; at < faces.length; at += 2) {
    const cell = faces[at], face = faces[at + 1], first = firsts[shownBy.length];
    const isNew = first === shownBy.length;
    shownBy.push(isNew ? cells.count : shownBy.values[first]);
    if (!isNew) continue;
    const { type, nodes } = known[8 * types[cell] + face] ??= faceCell(types[cell], face);
    for (const node of nodes) cells.node(offsets[cell] + node);
    cells.closeFrom(cell, type);
  }
  const sets = mesh.sets.map((set) => {
    if (set.kind !== "face") return set;
    return { ...set, kind: "cell" as const, members: shownBy.values.slice(row, row += memberCount(set)) };
  });
  return { ...cells.applyTo({ ...mesh, sets: [] }), sets };
}

/**
 * Splits each of these cell sets in two: `faces` has the faces of the cells of the highest dimension that its other
 * cells lie on, and `rest` the remaining cells. Of two cells that share a face, the one that it points away from has it.
 */
export function cellsToFaces(mesh: Mesh, sets: readonly MeshSet[]): { faces: MeshSet; rest: MeshSet }[] {
  const { types, offsets, indices } = mesh.cells, top = topDimension(mesh);
  const isListed = new Uint8Array(cellCount(mesh)), isTouched = new Uint8Array(pointCount(mesh));
  for (const set of sets) for (const cell of set.members) isListed[cell] = 1;
  const skin = sequence(types.length).filter((cell) => isListed[cell] && shapeOf(types[cell])!.dimension === top - 1);
  for (const cell of skin) for (let at = offsets[cell]; at < offsets[cell + 1]; at++) isTouched[indices[at]] = 1;

  const keys = new RingKeys(mesh), owners = new List("uint32");
  for (let cell = 0; cell < types.length && skin.length > 0; cell++) {
    const { dimension, faces } = shapeOf(types[cell])!;
    for (let face = 0; dimension === top && face < faces.length; face++) {
      let touches = 0;
      for (const node of faces[face]) touches += isTouched[indices[offsets[cell] + node]];
      if (touches < faces[face].length) continue;
      keys.add(cell, faces[face], FORWARD);
      owners.push(cell);
      owners.push(face);
    }
  }
  for (const cell of skin) {
    keys.add(cell, ownRing(types[cell]), FORWARD);
    keys.add(cell, ownRing(types[cell]), BACKWARD);
  }
  const firsts = keys.firsts(), count = owners.length / 2, ownerOf = new Uint32Array(types.length).fill(NO_INDEX);
  skin.forEach((cell, i) => {
    const forward = firsts[count + 2 * i], match = forward < count ? forward : firsts[count + 2 * i + 1];
    if (match < count) ownerOf[cell] = match;
  });
  return sets.map((set) => {
    const faces = new MovedSet(set, "face"), rest = new MovedSet(set, "cell");
    set.members.forEach((cell, row) => {
      if (ownerOf[cell] === NO_INDEX) rest.add(row, cell);
      else faces.add(row, owners.values[2 * ownerOf[cell]], owners.values[2 * ownerOf[cell] + 1]);
    });
    return { faces: faces.finish(), rest: rest.finish() };
  });
}

/** The cell that a face is: its type, and its nodes among those of the cell behind it. */
interface FaceCell {
  type: number;
  nodes: number[];
}

const { vertex, line, line3, triangle, triangle6, triangle7, quad, quad8, quad9 } = CellType;

/** By the number of corners, the types that a face can have, with the most nodes first. */
const FACE_TYPES = [[], [vertex], [line3, line], [triangle7, triangle6, triangle], [quad9, quad8, quad]];

function faceCell(type: number, face: number): FaceCell {
  const { faces, between, corners } = shapeOf(type)!, ring = faces[face];
  const spell = (nodes: readonly number[]): string => String(nodes.toSorted());
  const places = new Map(between.map((nodes, k) => [spell(nodes), corners + k]));
  return FACE_TYPES[ring.length].map((type) => {
    const inner = shapeOf(type)!.between.map((nodes) => places.get(spell(nodes.map((k) => ring[k]))) ?? -1);
    return { type, nodes: [...ring, ...inner] };
  }).find(({ nodes }) => !nodes.includes(-1))!;
}

const RINGS = [[], [0], [0, 1], [0, 1, 2], [0, 1, 2, 3]];

function ownRing(type: number): readonly number[] {
  return RINGS[shapeOf(type)!.corners];
}

const [FORWARD, BACKWARD, EITHER] = [1, -1, 0];

/** Rings of up to four corners, each as a key that does not depend on where the ring starts. */
class RingKeys {
  readonly #mesh: Mesh;
  readonly #keys = new List("uint32");
  readonly #points = new Uint32Array(4);

  constructor(mesh: Mesh) {
    this.#mesh = mesh;
  }

  /** With `EITHER`, the key is also the same both ways round. */
  add(cell: number, ring: readonly number[], way: number): void {
    const { offsets, indices } = this.#mesh.cells, points = this.#points, size = ring.length;
    let start = 0;
    for (let k = 0; k < size; k++) {
      points[k] = indices[offsets[cell] + ring[k]];
      if (points[k] < points[start]) start = k;
    }
    // An edge has a direction only through its start.
    if (size === 2 && way !== EITHER) start = way === FORWARD ? 0 : 1;
    const step = way || (points[(start + 1) % size] < points[(start + size - 1) % size] ? FORWARD : BACKWARD);
    for (let k = 0; k < 4; k++) this.#keys.push(k < size ? points[(start + size + step * k) % size] : NO_INDEX);
  }

  /** For each key, the first that equals it. */
  firsts(): Uint32Array {
    return firstEqualRows([this.#keys.finish()], this.#keys.length / 4);
  }
}
