import {
  asBytes,
  asRecord,
  countAt,
  countTypes,
  elementAt,
  facesToCells,
  findLabels,
  isFlat,
  loseOfSets,
  loseParts,
  type Mesh,
  type MeshSet,
  paintLabels,
  quote,
  setsByDimension,
  TextWriter,
  toElements,
  toFloat64,
  verticesToPointSets,
  withoutLabels,
  type WriteContext,
} from "../../plugin.ts";
import { ELEMENTS, LISTINGS, VECTORS } from "./keywords.ts";
import { SECTION } from "./kinds.ts";
import { findVectors, writeVectors } from "./vectors.ts";

/** Writes a Medit mesh of version 2, whose coordinates are float64. */
export function* writeMedit(input: Mesh, context: WriteContext): Generator<Uint8Array> {
  const elements = toElements(verticesToPointSets(input, context), ELEMENTS, context);
  // Not every face of an element is an element too: the end of an edge is not.
  const mesh = toElements(facesToCells(elements, context), ELEMENTS, context);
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

  const isPlane = asRecord(mesh.extras.medit).dimension === 2 && isFlat(mesh) && !vectors.some(Boolean);
  const out = new TextWriter(context),
    dimension = isPlane ? 2 : 3,
    coordinates = toFloat64(mesh.points, "the points", context);
  out.line("MeshVersionFormatted 2").line().line(`Dimension ${dimension}`);
  heading(out, "Vertices", points.labels.length);
  for (let point = 0; point < points.labels.length; point++) {
    if (out.values(coordinates, 3 * point, dimension).text(" ").integer(points.labels[point]).line().full) {
      yield out.take();
    }
  }
  const numbers = yield* writeElements(out, mesh, cells.labels, context);
  for (const { name, kind, members } of lists) {
    yield* heading(out, name, members.length).rows(members.map((i) => kind === "point" ? i + 1 : numbers[i]), 1);
  }
  for (const [i, field] of vectors.entries()) if (field) yield* writeVectors(out, field, VECTORS[i]);
  for (const { name, data } of mesh.attachments.filter(({ kind }) => kind === SECTION)) {
    const text = asBytes(data);
    if (text && /^[a-z]\S*$/i.test(name)) yield out.line().line(name).bytes(text).take();
    else context.lose(`the section ${quote(name)} is not valid in Medit, and is left out`);
  }
  yield out.line().line("End").take();
}

function heading(out: TextWriter, keyword: string, count: number): TextWriter {
  return out.line().line(keyword).integer(count).line();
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

/** Writes each type once, where it first appears, and returns the number of each cell among its type. */
function* writeElements(
  out: TextWriter,
  mesh: Mesh,
  labels: Int32Array,
  context: WriteContext,
): Generator<Uint8Array, Uint32Array> {
  const { types, offsets, indices } = mesh.cells, counts = countTypes(types), numbers = new Uint32Array(types.length);
  for (let first = 0; first < types.length; first++) {
    if (numbers[first] > 0) continue;
    const type = types[first];
    heading(out, elementAt(ELEMENTS, mesh, first).code, counts[type]);
    let cell = first;
    for (let number = 0; number < counts[type]; cell++) {
      if (types[cell] !== type) continue;
      numbers[cell] = ++number;
      for (let corner = offsets[cell]; corner < offsets[cell + 1]; corner++) out.integer(indices[corner] + 1).text(" ");
      if (out.integer(labels[cell]).line().full) yield out.take();
    }
    if (cell - first > counts[type]) context.lose("the order of the cells changes, since Medit lists them by type");
  }
  return numbers;
}
