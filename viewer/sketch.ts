// Turns faces and cells into the triangles, lines and dots that a GPU draws.

import { gather } from "../core/arrays/arrays.ts";
import type { CellFaces } from "../core/geometry/cell_faces.ts";
import { CellType, polygonType, shapeOf } from "../core/mesh/cell_types.ts";
import { CellBuilder } from "../core/mesh/cells.ts";
import { List } from "../core/arrays/list.ts";
import type { Field, Mesh } from "../core/mesh/mesh.ts";
import { cutStrips, triangulate } from "../core/geometry/triangulate.ts";

/**
 * Vertices to draw, each as the point, corner, cell and face that it stands for. On a surface cell, the face is the
 * edge that starts at the corner. A point of a cloud has NO_INDEX for the rest.
 */
export type Marks = Uint32Array;
export const MARK_SIZE = 4;

export interface Shapes {
  triangles: Marks;
  /** The outlines of the faces, without the diagonals that triangles add. */
  edges: Marks;
  lines: Marks;
  dots: Marks;
}

export class Sketch {
  readonly #mesh: Mesh;
  readonly #polygons = new CellBuilder();
  /** A mark for each corner of the polygons. */
  readonly #corners = new List("uint32");
  readonly #lines = new List("uint32");
  readonly #dots = new List("uint32");

  constructor(mesh: Mesh) {
    this.#mesh = mesh;
  }

  /** Adds a face of the volume that `faces` has loaded or, without `face`, the surface cell. */
  addFace(faces: CellFaces, cell: number, face?: number): void {
    const start = faces.starts.values[face ?? 0], size = faces.starts.values[(face ?? 0) + 1] - start;
    if (size < 3) return;
    for (let k = 0; k < size; k++) this.#addCorner(faces.corners.values[start + k], cell, face ?? k);
    this.#polygons.close(polygonType(size));
  }

  /** Adds a cell that has no faces: a strip, a line, or else its points. */
  addNodes(cell: number): void {
    const { types, offsets } = this.#mesh.cells, start = offsets[cell], end = offsets[cell + 1];
    const shape = shapeOf(types[cell]);
    if (types[cell] === CellType.triangleStrip && end - start >= 3) {
      for (let corner = start; corner < end; corner++) this.#addCorner(corner, cell, 0);
      this.#polygons.close(CellType.triangleStrip);
    } else if (shape?.dimension === 1 && end - start >= 2) {
      // A curved line lists its two ends first, and then the nodes between them.
      const isCurved = shape.corners === 2;
      for (let from = start, next = start + (isCurved ? 2 : 1); next < end + Number(isCurved); from = next++) {
        this.#mark(this.#lines, from, cell, 0);
        this.#mark(this.#lines, next < end ? next : start + 1, cell, 0);
      }
    } else for (let corner = start; corner < end; corner++) this.#mark(this.#dots, corner, cell, 0);
  }

  finish(): Shapes {
    const marks: Field = { name: "", location: "corner", components: MARK_SIZE, values: this.#corners.finish() };
    const polygons = cutStrips({ ...this.#mesh, cells: this.#polygons.finish(), fields: [marks], sets: [] });
    const { offsets, indices } = polygons.cells, ends = new Uint32Array(2 * indices.length);
    for (let cell = 0, corner = 0; corner < indices.length; corner++) {
      if (corner === offsets[cell + 1]) cell++;
      ends[2 * corner] = corner;
      ends[2 * corner + 1] = corner + 1 < offsets[cell + 1] ? corner + 1 : offsets[cell];
    }
    return {
      triangles: triangulate(polygons).fields[0].values as Marks,
      edges: gather(polygons.fields[0].values as Marks, ends, MARK_SIZE),
      lines: this.#lines.finish(),
      dots: this.#dots.finish(),
    };
  }

  #addCorner(corner: number, cell: number, face: number): void {
    this.#polygons.node(this.#mesh.cells.indices[corner]);
    this.#mark(this.#corners, corner, cell, face);
  }

  #mark(marks: List<"uint32">, corner: number, cell: number, face: number): void {
    marks.push(this.#mesh.cells.indices[corner]);
    marks.push(corner);
    marks.push(cell);
    marks.push(face);
  }
}
