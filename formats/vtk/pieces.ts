// One mesh from the pieces of a dataset, or from the parts of a collection.

import { asRecord, type Field, type FormatContext, type Mesh } from "../../plugin.ts";
import { Pieces as AnyPieces } from "../shared/pieces.ts";
import { flatten } from "./fields.ts";
import { groupByList } from "./polydata.ts";
import { stitchGrids } from "./stitch.ts";

/** Collects meshes. Their sets and times are fields meanwhile, and in the result, which is the caller's to unflatten. */
export class Pieces extends AnyPieces {
  readonly #context: FormatContext;

  constructor(context: FormatContext) {
    super(context);
    this.#context = context;
  }

  override add(mesh: Mesh, label?: string): void {
    super.add(flatten(mesh, this.#context), label);
  }

  override join(shared?: Field[]): Mesh {
    const meshes = this.filled(), joined = super.join(shared);
    const isPolydata = meshes.length > 1 && meshes.every((mesh) => asRecord(mesh.extras.vtk).dataset === "polydata");
    return isPolydata ? { ...joined, extras: { vtk: { dataset: "polydata" } } } : joined;
  }

  /** The same as VTK makes of pieces: grids become one grid, and polydata has its cells in the order of its lists. */
  assemble(shared: Field[]): Mesh {
    const meshes = this.filled(), joined = this.join(shared);
    if (meshes.length === 1) return joined;
    if (meshes.every((mesh) => mesh.grid)) return stitchGrids(meshes, joined);
    return joined.extras.vtk ? groupByList(joined) : joined;
  }
}
