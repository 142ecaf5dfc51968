import {
  asRecord,
  countAt,
  elementAt,
  facesToCells,
  findLabels,
  isFlat,
  loseOfSets,
  loseParts,
  type Mesh,
  type MeshSet,
  paintLabels,
  sequence,
  setsByDimension,
  toElements,
  toFloat64,
  verticesToPointSets,
  withoutLabels,
  type WriteContext,
} from "../../plugin.ts";
import { ELEMENTS, FAMILIES, LISTINGS, orderingOf, TABLED_ELEMENTS, VECTORS } from "./keywords.ts";
import { SECTION } from "./kinds.ts";
import { SectionsOut } from "./sections_out.ts";
import { findVectors, writeVectors } from "./vectors.ts";

const ALL_ELEMENTS = [...ELEMENTS, ...TABLED_ELEMENTS];

/** The mesh with only Medit's elements, and no sets of faces. */
export function fitToMedit(input: Mesh, context: WriteContext): Mesh {
  const elements = toElements(verticesToPointSets(input, context), ALL_ELEMENTS, context, "medit");
  // Not every face of an element is an element too: the end of an edge is not.
  return toElements(facesToCells(elements, context), ALL_ELEMENTS, context, "medit");
}

/** The dimension that the mesh was read with, if it still has it. Binary files have no dimension 1. */
export function dimensionOf(mesh: Mesh, isBinary: boolean): number {
  const { dimension } = asRecord(mesh.extras.medit);
  if ((dimension !== 1 && dimension !== 2) || !isFlat(mesh) || VECTORS.some((kind) => findVectors(mesh, kind))) {
    return 3;
  }
  return dimension === 1 && !isBinary && mesh.points.every((x, at) => at % 3 !== 1 || Object.is(x, 0)) ? 1 : 2;
}

/** Writes a mesh that {@linkcode fitToMedit} gave. Text has version 2, whose coordinates are float64. */
export function* writeMedit(mesh: Mesh, isBinary: boolean, context: WriteContext): Generator<Uint8Array> {
  const vectors = VECTORS.map((keyword) => findVectors(mesh, keyword));
  const lists = LISTINGS.flatMap(({ name, type }) => mesh.sets.find((set) => isList(set, name, type, mesh)) ?? []);
  const rest = {
    ...mesh,
    fields: mesh.fields.filter((field) => !vectors.includes(field)),
    sets: mesh.sets.filter((set) => !lists.includes(set)),
  };
  const points = takeLabels(rest, "point", context), cells = takeLabels(points.rest, "cell", context);
  loseParts("medit", { ...cells.rest, sets: rest.sets.filter((set) => set.members.length === 0) }, context);
  loseOfSets("the values", mesh.sets.filter((set) => set.values?.length), context);

  const sections = new SectionsOut(mesh, dimensionOf(mesh, isBinary), isBinary, context), { out, dimension } = sections;
  const coordinates = out.binary?.realWidth === 4 ? mesh.points : toFloat64(mesh.points, "the points", context);
  yield* sections.start();
  yield* sections.rows(
    "Vertices",
    points.labels.length,
    (point) => out.reals(coordinates, 3 * point, dimension).size(points.labels[point]),
  );
  const numbers = yield* writeElements(sections, mesh, cells.labels, context);
  for (const { name, kind, members } of lists) {
    yield* sections.rows(
      name,
      members.length,
      (row) => out.size(kind === "point" ? members[row] + 1 : numbers[members[row]]),
    );
  }
  for (const [i, field] of vectors.entries()) if (field) yield* writeVectors(sections, field, VECTORS[i]);
  yield* sections.finish(mesh.attachments.filter(({ kind }) => kind === SECTION));
}

function isList(set: MeshSet, name: string, type: number | undefined, { cells }: Mesh): boolean {
  if (set.name !== name || (set.kind === "point") !== (type === undefined)) return false;
  return set.kind === "point" || set.members.every((cell) => cells.types[cell] === type);
}

/** The labels, from the sets if there are any and else from a field, and the mesh without that field. */
function takeLabels(mesh: Mesh, location: "point" | "cell", context: WriteContext): { labels: Int32Array; rest: Mesh } {
  const groups = location === "cell" ? setsByDimension(mesh) : [
    mesh.sets.filter((set) => set.kind === "point" && set.members.length > 0),
  ];
  const found = groups.every((sets) => sets.length === 0) && findLabels(mesh, location);
  if (found) return { labels: found.values, rest: withoutLabels(mesh, found, context) };
  const labels = new Int32Array(countAt(mesh, location));
  for (const sets of groups) paintLabels(sets, labels, context);
  return { labels, rest: mesh };
}

/** Writes each keyword once, where it first appears, and returns the number of each cell under its keyword. */
function* writeElements(
  sections: SectionsOut,
  mesh: Mesh,
  labels: Int32Array,
  context: WriteContext,
): Generator<Uint8Array, Uint32Array> {
  const { out } = sections, { types, offsets, indices } = mesh.cells, numbers = new Uint32Array(types.length);
  for (let first = 0; first < types.length; first++) {
    if (numbers[first] > 0) continue;
    const element = elementAt(ALL_ELEMENTS, mesh, first), { code, type, toVtk: { length: size } } = element;
    const cells = sequence(types.length).filter((cell) =>
      types[cell] === type && offsets[cell + 1] - offsets[cell] === size
    );
    yield* sections.rows(code, cells.length, (row) => {
      const cell = cells[row];
      numbers[cell] = row + 1;
      for (let corner = offsets[cell]; corner < offsets[cell + 1]; corner++) out.size(indices[corner] + 1);
      out.size(labels[cell]);
    });
    if (cells.at(-1)! - first >= cells.length) {
      context.lose("the order of the cells changes, since Medit lists them by type");
    }
    if (ELEMENTS.includes(element)) continue;
    const family = FAMILIES.find(({ name }) => name === code)!, table = orderingOf(family, type);
    yield* sections.rows(family.ordering, size, (node) => table[node].forEach((x) => out.size(x)));
  }
  return numbers;
}
