// The normals that a program would compute from the geometry, as a reference for the ones that a file holds.

import type { Part } from "../../../../core/plugins/codec.ts";
import { type Cells, NO_INDEX } from "../../../../core/mesh/mesh.ts";

/** A unit normal for each row of a part: the sum of the area vectors of the cells that it belongs to. */
export function normalsOf(part: Part, { offsets, indices }: Cells, points: Float32Array | Float64Array): Float64Array {
  const normals = new Float64Array(part.length),
    rows = part.indices ?? (part.location === "point" ? indices : undefined);
  for (let cell = 0; cell < offsets.length - 1; cell++) {
    const start = offsets[cell], end = offsets[cell + 1], a = 3 * indices[start];
    for (let x = 0, y = 1, z = 2; x < 3; x++, y = z, z = x - 1) {
      let area = 0;
      for (let corner = start + 2; corner < end; corner++) {
        const b = 3 * indices[corner - 1], c = 3 * indices[corner];
        area += (points[b + y] - points[a + y]) * (points[c + z] - points[a + z]) -
          (points[b + z] - points[a + z]) * (points[c + y] - points[a + y]);
      }
      for (let corner = start; corner < end; corner++) {
        const row = rows ? rows[corner] : part.location === "cell" ? cell : corner;
        if (row !== NO_INDEX) normals[3 * row + x] += area;
      }
    }
  }
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.sqrt(
      normals[at] * normals[at] + normals[at + 1] * normals[at + 1] + normals[at + 2] * normals[at + 2],
    );
    for (let k = at; k < at + 3; k++) normals[k] = length > 0 && length < Infinity ? normals[k] / length : 0;
  }
  return normals;
}
