// What can be seen of a mesh. The plane takes whole cells away, so that the cells inside show as they are.

import { CellFaces, type FaceGroups, groupFaces } from "../core/geometry/cell_faces.ts";
import { isVolume } from "../core/mesh/cell_types.ts";
import { Presence, presenceOf } from "../core/mesh/ghosts.ts";
import { cellCount, type Mesh, NO_INDEX, pointCount } from "../core/mesh/mesh.ts";
import { MARK_SIZE, type Shapes, Sketch } from "./sketch.ts";

export interface Drawing extends Shapes {
  /** How many cells the plane leaves; of a cloud, how many points. */
  kept: number;
}

/** Keeps what has `sign * coordinate <= sign * at` on one axis. */
export interface Plane {
  axis: number;
  sign: number;
  at: number;
}

/** Knows which cells of a mesh touch, and so serves every time step that has the same cells. */
export class Skin {
  readonly #mesh: Mesh;
  readonly #faces: CellFaces;
  /** Absent if there is no volume, so that nothing is hidden. */
  readonly #matches?: FaceGroups;

  constructor(mesh: Mesh) {
    this.#mesh = mesh;
    this.#faces = new CellFaces(mesh);
    if (mesh.cells.types.some(isVolume)) this.#matches = groupFaces(mesh);
  }

  /** The points and the fields are those of the step, since its fields may hide cells. */
  draw(points: Mesh["points"], plane?: Plane, fields: Mesh["fields"] = this.#mesh.fields): Drawing {
    const mesh = { ...this.#mesh, points, fields };
    if (cellCount(mesh) === 0) return drawCloud(mesh, plane);
    const presence = presenceOf(mesh), isKept = keptCells(mesh, plane);
    presence?.forEach((kind, cell) => isKept[cell] &= +(kind !== Presence.absent));
    const cover = this.#cover(isKept), sketch = new Sketch(mesh);
    let kept = 0;
    for (let cell = 0; cell < isKept.length; cell++) {
      if (!isKept[cell] || presence?.[cell]) continue;
      kept++;
      this.#addCell(cell, cover, sketch);
    }
    return { ...sketch.finish(), kept };
  }

  /** For each group of faces, how many cells of those that are kept have it, up to 2. */
  #cover(isKept: Uint8Array): Uint8Array | undefined {
    if (!this.#matches) return undefined;
    const { firstFaces, groups } = this.#matches, { types } = this.#mesh.cells, cover = new Uint8Array(groups.length);
    const volumes = new Uint32Array(groups.length).fill(NO_INDEX);
    for (let cell = 0; cell < types.length; cell++) {
      for (let face = firstFaces[cell]; isVolume(types[cell]) && face < firstFaces[cell + 1]; face++) {
        if (!cover[groups[face]]) volumes[groups[face]] = cell;
        if (isKept[cell] && cover[groups[face]] < 2) cover[groups[face]]++;
      }
    }
    // A surface cell on a volume's face is drawn in its place, and goes when the volume goes.
    for (let cell = 0; cell < types.length; cell++) {
      if (isVolume(types[cell]) || firstFaces[cell] === firstFaces[cell + 1]) continue;
      const group = groups[firstFaces[cell]];
      if (volumes[group] !== NO_INDEX) isKept[cell] = isKept[volumes[group]];
      if (isKept[cell]) cover[group] = 2;
    }
    return cover;
  }

  #addCell(cell: number, cover: Uint8Array | undefined, sketch: Sketch): void {
    const faces = this.#faces, matches = this.#matches, type = this.#mesh.cells.types[cell];
    if (matches && cover && isVolume(type)) {
      const first = matches.firstFaces[cell], count = matches.firstFaces[cell + 1] - first;
      for (let face = 0, isLoaded = false; face < count; face++) {
        if (cover[matches.groups[first + face]] !== 1) continue;
        isLoaded ||= faces.load(cell) > 0;
        sketch.addFace(faces, cell, face);
      }
      if (count === 0) sketch.addNodes(cell);
    } else if (faces.load(cell) > 0) sketch.addFace(faces, cell);
    else sketch.addNodes(cell);
  }
}

/** A cell is kept if the mean of its points is. */
function keptCells({ points, cells: { offsets, indices } }: Mesh, plane?: Plane): Uint8Array {
  const isKept = new Uint8Array(offsets.length - 1).fill(1);
  for (let cell = 0; plane && cell < isKept.length; cell++) {
    let sum = 0;
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) sum += points[3 * indices[at] + plane.axis] - plane.at;
    if (plane.sign * sum > 0) isKept[cell] = 0;
  }
  return isKept;
}

function drawCloud(mesh: Mesh, plane?: Plane): Drawing {
  const dots = new Uint32Array(MARK_SIZE * pointCount(mesh)).fill(NO_INDEX), none = new Uint32Array();
  let kept = 0;
  for (let point = 0; point < pointCount(mesh); point++) {
    if (!plane || plane.sign * (mesh.points[3 * point + plane.axis] - plane.at) <= 0) dots[MARK_SIZE * kept++] = point;
  }
  return { triangles: none, edges: none, lines: none, dots: dots.subarray(0, MARK_SIZE * kept), kept };
}
