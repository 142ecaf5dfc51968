// STL lists each triangle on its own, with a normal.

import {
  CellType,
  type Field,
  firstEqualRows,
  keepHeldCells,
  type Mesh,
  type NumberArray,
  plural,
  pointCount,
  sequence,
  toSurface,
  triangulate,
  uniformCells,
  type WriteContext,
} from "../../plugin.ts";

/** A mesh of triangles that share no points. */
export function fromFacets(corners: Mesh["points"], normals: Mesh["points"]): Mesh {
  return {
    points: corners,
    cells: uniformCells(CellType.triangle, sequence(corners.length / 3)),
    fields: [{ name: "normal", location: "cell", components: 3, role: "normal", values: normals }],
    sets: [],
    attachments: [],
    extras: {},
  };
}

/** The triangles of a mesh. */
export function toFacets(given: Mesh, context: WriteContext): Mesh {
  const surface = toSurface(given, context), cut = triangulate(surface);
  if (cut !== surface) context.lose("STL holds only triangles, so polygons and strips are cut");
  const mesh = keepHeldCells("STL", cut, (type) => type === CellType.triangle, context);
  const firsts = firstEqualRows([mesh.points], pointCount(mesh)), isKept = new Uint8Array(firsts.length);
  for (const point of mesh.cells.indices) isKept[firsts[point]] = 1;
  const lost = firsts.length - isKept.reduce((sum, kept) => sum + kept, 0);
  if (lost > 0) context.lose(`STL cannot hold ${plural(lost, "unused or repeated point")}`);
  return mesh;
}

/** The normal of each triangle: the mesh's own, or else the one that its winding gives. */
export function normalsOf(mesh: Mesh): { field?: Field; values: NumberArray } {
  const field = mesh.fields.find(({ role, location, components, values }) =>
    role === "normal" && location === "cell" && components === 3 && !Array.isArray(values)
  );
  return { field, values: field ? field.values as NumberArray : computeNormals(mesh) };
}

function computeNormals({ points: p, cells: { indices } }: Mesh): Float32Array {
  const normals = new Float32Array(indices.length);
  for (let at = 0; at < indices.length; at += 3) {
    const a = 3 * indices[at], b = 3 * indices[at + 1], c = 3 * indices[at + 2];
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
    const x = uy * vz - uz * vy,
      y = uz * vx - ux * vz,
      z = ux * vy - uy * vx,
      length = Math.sqrt(x * x + y * y + z * z);
    if (!(length > 0 && length < Infinity)) continue;
    normals[at] = x / length + 0;
    normals[at + 1] = y / length + 0;
    normals[at + 2] = z / length + 0;
  }
  return normals;
}
