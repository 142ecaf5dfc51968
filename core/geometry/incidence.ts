import type { Cells } from "../mesh/mesh.ts";

/** For each point, the cells that use it: those of point `p` are `cells[starts[p]]` up to `cells[starts[p + 1]]`. */
export interface Incidence {
  /** Where the list of each point starts, and where the last ends. */
  starts: Uint32Array;
  /** The lists, one after another. */
  cells: Uint32Array;
}

/** Finds the cells around each point, in rising order. A cell that uses a point twice is listed twice. */
export function incidenceOf({ offsets, indices }: Pick<Cells, "offsets" | "indices">, pointCount: number): Incidence {
  const starts = new Uint32Array(pointCount + 1), cells = new Uint32Array(indices.length);
  for (let corner = 0; corner < indices.length; corner++) starts[indices[corner]]++;
  for (let point = 0; point < pointCount; point++) starts[point + 1] += starts[point];
  for (let cell = offsets.length - 2, corner = indices.length; cell >= 0; cell--) {
    while (corner > offsets[cell]) cells[--starts[indices[--corner]]] = cell;
  }
  return { starts, cells };
}
