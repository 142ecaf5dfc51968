import {
  asRecord,
  cellCount,
  CellType,
  cutStrips,
  type Field,
  isFloat,
  isPolygon,
  keepHeldCells,
  labelsToSets,
  loseParts,
  type Mesh,
  NO_INDEX,
  type NumberArray,
  oneLine,
  pointCount,
  quote,
  TextWriter,
  toFloat64,
  toSurface,
  typeOf,
  type WriteContext,
} from "../../plugin.ts";
import { withImageMaterials } from "../shared/textures.ts";
import { writeMaterials } from "./materials.ts";
import { stateWriters } from "./write_sets.ts";

const UNEVEN = "some faces have normals or texture coordinates at only some corners, which VTK refuses";

/** Writes an OBJ file, and its material files beside it. */
export async function* writeObj(given: Mesh, context: WriteContext): AsyncGenerator<Uint8Array> {
  const surface = toSurface(withImageMaterials(given, context.name), context), cut = cutStrips(surface);
  if (cut !== surface) context.lose("OBJ has no strips; they are written as triangles");
  const mesh = labelsToSets(keepHeldCells("OBJ", cut, (type, size) => size > 0 && keywordOf(type) !== "", context));
  const numeric = mesh.fields.filter((field) => !Array.isArray(field.values) && field.location !== "mesh");
  const onPoints = numeric.filter((field) => field.location === "point");
  const tail = onPoints.find((field) => field.role === "color" && [3, 4].includes(field.components)) ??
    onPoints.find((field) => field.name === "weight" && field.components === 1);
  const texcoord = numeric.find((field) => field.role === "texcoord" && field.components <= 3);
  const normal = numeric.find((field) => field.role === "normal" && field.components === 3);
  loseParts("OBJ", {
    fields: mesh.fields.filter((field) => ![tail, texcoord, normal].includes(field)),
    sets: mesh.sets.filter((set) => set.kind !== "cell"),
    time: mesh.time,
  }, context);

  const out = new TextWriter(context).line("# Wavefront OBJ");
  if (mesh.title) out.line(`# ${oneLine(mesh.title)}`);
  for (const statement of await writeMaterials(mesh, context)) out.line(`mtllib ${statement}`);
  yield* writePositions(mesh, tail, out, context);
  for (const [keyword, field] of [["vt ", texcoord], ["vn ", normal]] as const) {
    const values = field ? valuesOf(field, context) : new Float64Array(0);
    for (let at = 0; field && at < values.length; at += field.components) {
      if (out.text(keyword).values(values, at, field.components).line().full) yield out.take();
    }
  }
  yield* writeCells(mesh, rowsOfCorners(texcoord, mesh), rowsOfCorners(normal, mesh), out, context);
  yield out.take();
}

function keywordOf(type: number): string {
  if (isPolygon(type)) return "f";
  if (type === CellType.line || type === CellType.polyLine) return "l";
  return type === CellType.vertex || type === CellType.polyVertex ? "p" : "";
}

/** OBJ declares no types, so a float32 gets the digits of the float64 that equals it. */
function valuesOf(field: Field, context: WriteContext): Float64Array {
  const given = field.values as NumberArray, values = toFloat64(given, `field ${quote(field.name)}`, context);
  if (field.role !== "color" || isFloat(given) || asRecord(field.extras?.obj).bytes) return values;
  const full = 2 ** (8 * given.BYTES_PER_ELEMENT - (typeOf(given).startsWith("u") ? 0 : 1)) - 1;
  return values.map((value) => value / full);
}

function* writePositions(
  mesh: Mesh,
  tail: Field | undefined,
  out: TextWriter,
  context: WriteContext,
): Generator<Uint8Array> {
  const points = toFloat64(mesh.points, "the points", context), more = tail && valuesOf(tail, context);
  for (let point = 0; point < pointCount(mesh); point++) {
    out.text("v ").values(points, 3 * point, 3);
    if (more) out.text(" ").values(more, point * tail.components, tail.components);
    if (out.line().full) yield out.take();
  }
}

/** The row of a field that each corner uses. */
function rowsOfCorners(field: Field | undefined, { cells }: Mesh): Uint32Array | undefined {
  if (!field || field.indices) return field?.indices;
  if (field.location === "point") return cells.indices;
  const rows = new Uint32Array(cells.indices.length);
  for (let cell = 0, corner = 0; corner < rows.length; corner++) {
    while (cells.offsets[cell + 1] <= corner) cell++;
    rows[corner] = field.location === "cell" ? cell : corner;
  }
  return rows;
}

function* writeCells(
  mesh: Mesh,
  texcoords: Uint32Array | undefined,
  normals: Uint32Array | undefined,
  out: TextWriter,
  context: WriteContext,
): Generator<Uint8Array> {
  const { types, offsets, indices } = mesh.cells;
  const states = stateWriters(mesh.sets.filter((set) => set.kind === "cell"), cellCount(mesh), context);
  for (let cell = 0; cell < types.length; cell++) {
    for (let i = 0; i < states.length; i++) states[i].before(cell, out);
    out.text(keywordOf(types[cell]));
    for (let corner = offsets[cell], last = 0; corner < offsets[cell + 1]; corner++) {
      const texcoord = texcoords ? texcoords[corner] : NO_INDEX, normal = normals ? normals[corner] : NO_INDEX;
      const given = +(texcoord !== NO_INDEX) + 2 * +(normal !== NO_INDEX);
      if (corner > offsets[cell] && given !== last) context.warn(UNEVEN);
      last = given;
      out.text(" ").integer(indices[corner] + 1);
      if (texcoord !== NO_INDEX) out.text("/").integer(texcoord + 1);
      if (normal !== NO_INDEX) out.text(texcoord === NO_INDEX ? "//" : "/").integer(normal + 1);
    }
    if (out.line().full) yield out.take();
  }
  for (const state of states) state.finish(out);
}
