// The points and cells of an unstructured grid. A step that has those of the step before refers to them.

import {
  type Cells,
  type FormatContext,
  type Mesh,
  MeshError,
  sameBits,
  sequence,
  toFloat64,
  typeOf,
} from "../../../plugin.ts";
import { haveSameCells, listFaces } from "../../shared/cell_lists.ts";
import type { Hdf5Writer } from "../../shared/hdf5/write.ts";
import { widened } from "../../shared/stored_arrays.ts";
import { ROOT } from "./syntax.ts";

/** Writes the geometry of one step after another. */
export class GeometryWriter {
  /** For each step, the tables of the group `Steps`. Those of polyhedra begin with the first polyhedron. */
  readonly starts: Record<string, number>[] = [];
  #last?: Pick<Mesh, "points" | "cells">;

  constructor(readonly file: Hdf5Writer, readonly context: FormatContext) {}

  get hasPolyhedra(): boolean {
    return this.#rows("NumberOfFaces") > 0;
  }

  add(mesh: Mesh): void {
    const last = this.#last, { cells } = mesh, starts: Record<string, number> = { ...this.starts.at(-1) };
    let { points } = mesh;
    if (last && typeOf(points) !== typeOf(last.points)) {
      if (points instanceof Float64Array) {
        throw new MeshError(`step ${this.starts.length} has float64 points after float32 ones; VTKHDF has one type`);
      }
      points = toFloat64(points, "the points", this.context);
    }
    if (!last || !sameBits(points, last.points)) {
      starts.PointOffsets = this.file.append(`${ROOT}/Points`, points, [points.length / 3, 3]);
    }
    if (!last || points.length !== last.points.length || !haveSameCells(cells, last.cells)) {
      if (cells.faces?.length || this.hasPolyhedra) Object.assign(starts, this.#addFaces(cells));
      starts.PartOffsets = this.#append("NumberOfPoints", [points.length / 3]);
      starts.CellOffsets = this.file.append(`${ROOT}/Types`, cells.types, [cells.types.length]);
      starts.ConnectivityIdOffsets = this.#append("Connectivity", cells.indices);
      this.#append("Offsets", cells.offsets);
      this.#append("NumberOfCells", [cells.types.length]);
      this.#append("NumberOfConnectivityIds", [cells.indices.length]);
    }
    this.starts.push({ ...starts, NumberOfParts: 1 });
    this.#last = { points, cells };
  }

  #addFaces(cells: Cells): Record<string, number> {
    const { faces, starts } = listFaces(cells), count = faces.offsets.length - 1, parts = this.#rows("NumberOfPoints");
    // The parts before the first polyhedron get their zeros now.
    const extend = (name: string, rows: number, values: Uint32Array | number[]): number => {
      if (rows > this.#rows(name)) this.#append(name, new Uint32Array(rows - this.#rows(name)));
      return this.#append(name, values);
    };
    extend("NumberOfFaces", parts, [count]);
    extend("NumberOfPolyhedronToFaceIds", parts, [count]);
    extend("NumberOfFaceConnectivityIds", parts, [faces.indices.length]);
    extend("PolyhedronOffsets", this.#rows("Offsets"), starts);
    return {
      FaceOffsetsOffsets: extend("FaceOffsets", parts, faces.offsets) - parts,
      FaceConnectivityOffsets: this.#append("FaceConnectivity", faces.indices),
      PolyhedronToFaceIdOffsets: this.#append("PolyhedronToFaces", sequence(count)),
    };
  }

  #rows(name: string): number {
    return this.file.rows(`${ROOT}/${name}`) ?? 0;
  }

  #append(name: string, values: Uint32Array | number[]): number {
    const wide = widened(Array.isArray(values) ? Uint32Array.from(values) : values);
    return this.file.append(`${ROOT}/${name}`, wide, [values.length]);
  }
}
