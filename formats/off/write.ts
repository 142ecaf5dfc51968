import {
  CellType,
  cutStrips,
  type Field,
  type FieldRole,
  findLabels,
  isFloat,
  isPolygon,
  keepHeldCells,
  loseParts,
  type Mesh,
  pointCount,
  quote,
  TextWriter,
  toFloat64,
  toSurface,
  withoutLabels,
  type WriteContext,
} from "../../plugin.ts";

/** Writes an OFF file as text. */
export function* writeOff(input: Mesh, context: WriteContext): Generator<Uint8Array> {
  const holds = (type: number, size: number): boolean =>
    (isPolygon(type) && size > 2) || type === CellType.line || type === CellType.vertex;
  let mesh = keepHeldCells("off", cutStrips(toSurface(input, context)), holds, context);
  const normals = fieldOf(mesh, "point", "normal", 3), texcoords = fieldOf(mesh, "point", "texcoord", 2);
  const colors = colorsOf(mesh, "point"), faceColors = colorsOf(mesh, "cell");
  const found = faceColors ? undefined : findLabels(mesh, "cell"), labels = found?.isDeclared ? found : undefined;
  if (labels) mesh = withoutLabels(mesh, labels, context);
  const weights = mesh.fields.find(isWeights), kept = [weights, normals, colors, texcoords, faceColors];
  loseParts("off", { ...mesh, fields: mesh.fields.filter((field) => !kept.includes(field)) }, context);

  const out = new TextWriter(context), { types, offsets, indices } = mesh.cells;
  const keyword = [texcoords && "ST", colors && "C", normals && "N", weights && "4", "OFF"].join("");
  out.line(keyword).line(`${pointCount(mesh)} ${types.length} 0`);
  const points = toFloat64(mesh.points, "the points", context);
  const columns = [weights, normals, colors, texcoords].flatMap((field) => field ? rowWriter(field, out, context) : []);
  for (let point = 0; 3 * point < points.length; point++) {
    out.values(points, 3 * point, 3);
    for (const write of columns) write(point);
    if (out.line().full) yield out.take();
  }
  const writeColor = faceColors && rowWriter(faceColors, out, context);
  for (let cell = 0; cell < types.length; cell++) {
    const size = offsets[cell + 1] - offsets[cell];
    out.integer(size).text(" ").values(indices, offsets[cell], size);
    writeColor?.(cell);
    if (labels) out.text(" ").integer(labels.values[cell]);
    if (out.line().full) yield out.take();
  }
  yield out.take();
}

function isWeights({ name, location, components, values }: Field): boolean {
  return name === "weight" && location === "point" && components === 1 && isFloat(values);
}

function fieldOf(mesh: Mesh, location: string, role: FieldRole, ...sizes: number[]): Field | undefined {
  return mesh.fields.find((field) =>
    field.location === location && field.role === role && sizes.includes(field.components) &&
    (isFloat(field.values) || (role === "color" && field.values instanceof Uint8Array))
  );
}

function colorsOf(mesh: Mesh, location: string): Field | undefined {
  return fieldOf(mesh, location, "color", 3, 4);
}

/** Makes a function that adds one row of a field to the line. */
function rowWriter(field: Field, out: TextWriter, context: WriteContext): (row: number) => void {
  const { components, name, role, location } = field, isReal = role === "color" && isFloat(field.values);
  if (role && name !== role) context.warn(`off has no names, so the field ${quote(name)} becomes "${role}"`);
  const values = toFloat64(field.values as Float64Array, name, context);
  return (row) => {
    // A face without a colour has NaNs.
    if (location === "cell" && Number.isNaN(values[row * components])) return;
    for (let at = row * components; at < (row + 1) * components; at++) {
      out.text(" ").value(values, at);
      // Without a point, readers take a colour for a byte.
      if (isReal && Number.isSafeInteger(values[at])) out.text(".0");
    }
  };
}
