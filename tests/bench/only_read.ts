// Files of the formats that meshpack reads and does not write.

import { arrange } from "../../formats/openfoam/arrange.ts";
import { writeFile } from "../../mod.ts";
import { python } from "../outside.ts";

/** Tecplot text, as meshio writes it. */
export async function writeTecplot(path, mesh) {
  await writeFile(path + ".vtu", mesh);
  python("import meshio, sys; meshio.tecplot.write(sys.argv[1], meshio.read(sys.argv[1] + '.vtu'))", path);
}

/** A mesh of tetrahedra in Fluent's text, with a zone of inner faces and a wall. Gives the number of faces. */
export function writeFluent(path, mesh) {
  const { indices, owners, neighbours } = arrange(mesh, { warn() {}, lose() {} }), hex = (n) => n.toString(16);
  const lines = (first, end, line) => Array.from({ length: end - first }, (_, i) => line(first + i)).join("\n");
  const point = (i) => mesh.points.subarray(3 * i, 3 * i + 3).join(" ");
  const face = (i) =>
    [...indices.subarray(3 * i, 3 * i + 3), neighbours[i] ?? -1, owners[i]].map((n) => hex(n + 1)).join(" ");
  const faces = (id, first, end) =>
    `(13 (${id} ${hex(first + 1)} ${hex(end)} ${id} 3)(\n${lines(first, end, face)}\n))`;
  const count = mesh.points.length / 3;
  const sections = [
    "(2 3)",
    `(10 (1 1 ${hex(count)} 1 3)(\n${lines(0, count, point)}\n))`,
    `(12 (4 1 ${hex(mesh.cells.types.length)} 1 2))`,
    faces(2, 0, neighbours.length),
    faces(3, neighbours.length, owners.length),
  ];
  Deno.writeTextFileSync(path, sections.join("\n") + "\n");
  return owners.length;
}
