// Normals and tangents are a list of vectors, and a list of pairs that gives them to vertices. Where each vector
// belongs to one vertex, in order, they are a point field with zeros for the other vertices. Else they stay text.

import {
  asBytes,
  type Attachment,
  bytesSource,
  type Field,
  type Mesh,
  MeshError,
  pointCount,
  Scanner,
  sequence,
} from "../../plugin.ts";
import { VECTORS } from "./keywords.ts";
import { SECTION } from "./kinds.ts";
import type { SectionsOut } from "./sections_out.ts";

type Vectors = typeof VECTORS[number];

/** The mesh with fields in place of the attachments that hold vectors, wherever that loses nothing. */
export function vectorsToFields(mesh: Mesh): Mesh {
  return VECTORS.reduce((mesh, { name, atVertices, role }) => {
    const sections = sectionsOf(mesh, name),
      [vectors, pairs] = [name, atVertices].map((keyword) =>
        sections.find((section) => section.name.toLowerCase() === keyword.toLowerCase())
      );
    const values = vectors && pairs && sections.length === 2 && spread(vectors, pairs, pointCount(mesh));
    if (!values) return mesh;
    const field: Field = { name, location: "point", components: 3, role, values };
    const attachments = mesh.attachments.filter((section) => !sections.includes(section));
    return { ...mesh, fields: [...mesh.fields, field], attachments };
  }, mesh);
}

/** The field to write under a keyword of vectors, unless an attachment has that keyword already. */
export function findVectors(mesh: Mesh, { name, role }: Vectors): Field | undefined {
  if (sectionsOf(mesh, name).length > 0) return undefined;
  return mesh.fields.find((field) =>
    field.location === "point" && field.components === 3 && !Array.isArray(field.values) &&
    (field.name === name || (role === "normal" && field.role === role))
  );
}

/** Writes the vectors that are not zero, and the vertices that have them. */
export function* writeVectors(
  sections: SectionsOut,
  field: Field,
  { name, atVertices }: Vectors,
): Generator<Uint8Array> {
  const values = Float64Array.from(field.values as ArrayLike<number | bigint>, Number);
  const points = sequence(values.length / 3).filter((point) => !isZero(values, point));
  yield* sections.rows(name, points.length, (row) => sections.out.reals(values, 3 * points[row], 3));
  yield* sections.rows(atVertices, points.length, (row) => sections.out.size(points[row] + 1).size(row + 1));
}

/** The attachments that hold or refer to the vectors: for `Normals`, all whose keyword starts with `Normal`. */
function sectionsOf(mesh: Mesh, name: string): Attachment[] {
  return mesh.attachments.filter((section) =>
    section.kind === SECTION && section.name.toLowerCase().startsWith(name.slice(0, -1).toLowerCase())
  );
}

function isZero(values: Float64Array, row: number): boolean {
  return Object.is(values[3 * row], 0) && Object.is(values[3 * row + 1], 0) && Object.is(values[3 * row + 2], 0);
}

function spread(vectorText: Attachment, pairText: Attachment, points: number): Float64Array | undefined {
  const vectors = rowsOf(vectorText, 3), pairs = rowsOf(pairText, 2), values = new Float64Array(3 * points);
  if (!vectors || !pairs || vectors.length / 3 !== pairs.length / 2) return undefined;
  for (let row = 0, last = 0; 2 * row < pairs.length; last = pairs[2 * row++]) {
    const vertex = pairs[2 * row], isInOrder = Number.isInteger(vertex) && vertex > last && vertex <= points;
    if (!isInOrder || pairs[2 * row + 1] !== row + 1 || isZero(vectors, row)) return undefined;
    for (let k = 0; k < 3; k++) values[3 * (vertex - 1) + k] = vectors[3 * row + k];
  }
  return values;
}

/** The numbers of a section, if it is a count and that many rows of this width. */
function rowsOf({ data }: Attachment, width: number): Float64Array | undefined {
  const scanner = new Scanner(bytesSource(asBytes(data)!));
  try {
    const rows = scanner.numbers("float64", width * scanner.count());
    return scanner.atEnd() ? rows : undefined;
  } catch (error) {
    if (error instanceof MeshError) return undefined;
    throw error;
  }
}
