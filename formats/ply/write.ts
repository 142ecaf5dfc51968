import {
  asList,
  asRecord,
  asText,
  cellCount,
  type Cells,
  CellType,
  columnOf,
  cutStrips,
  exactlyAs,
  type Field,
  fieldsToColumns,
  isBig,
  isLittleEndian,
  isPolygon,
  keepCells,
  keepHeldCells,
  loseParts,
  type Mesh,
  NO_INDEX,
  type NumberArray,
  pointCount,
  quote,
  setsToFields,
  takeRows,
  TextWriter,
  toFloat64,
  toSurface,
  uniformLayout,
  type ValueRecord,
  viewAs,
  type WriteContext,
} from "../../plugin.ts";
import { isUnusualColor, toUsualColor } from "./colors.ts";
import { type Element, fromAttachment, type Property } from "./elements.ts";
import { isSmallFace } from "./faces.ts";
import { writeHeader } from "./header.ts";
import { writeImages } from "./images.ts";
import { ELEMENT } from "./kinds.ts";
import { writeBinary, writeText } from "./write_elements.ts";

/** Writes a PLY file. */
export async function* writePly(given: Mesh, context: WriteContext): AsyncGenerator<Uint8Array> {
  const spelling = asRecord(given.extras.ply);
  const littleEndian = isLittleEndian(context.options.byteOrder ?? spelling.byteOrder);
  const mesh = fit(given, spelling, context);
  // Colours that came from PLY stay as they were.
  if (spelling.ownColors !== true) {
    mesh.fields = mesh.fields.map((field) => isUnusualColor(field) ? toUsualColor(field, context) : field);
  }
  const axes = ["x", "y", "z"].map((name, k) => ({ name, values: columnOf(mesh.points, k, 3) }));
  const properties = [...axes, ...propertiesOf(mesh.fields, "point", pointCount(mesh), context)];
  const cells = cellElements(mesh, spelling.ownFaces === true, context);
  const elements = [{ name: "vertex", count: pointCount(mesh), properties }, ...cells];
  addAttached(elements, mesh, context);
  await writeImages(mesh, context);

  const notes = [...mesh.title ? [mesh.title] : [], ...asList(spelling.notes).flatMap((note) => asText(note) ?? [])];
  const out = new TextWriter(context);
  yield writeHeader(
    context.ascii ? "ascii" : `binary_${littleEndian ? "little" : "big"}_endian`,
    notes,
    elements,
    context,
  );
  for (const element of elements) yield* context.ascii ? writeText(element, out) : writeBinary(element, littleEndian);
}

/** The mesh with only what PLY holds. Few programs read strips or small faces, so they stay only if they came from PLY. */
function fit(given: Mesh, { strips, ownFaces }: ValueRecord, context: WriteContext): Mesh {
  const surface = toSurface(given, context);
  const hasCorners = given.fields.some((field) => field.location === "corner" && isOn(field, "tristrips"));
  const cut = strips === true && !hasCorners ? surface : cutStrips(surface);
  if (cut !== surface) context.lose("strips are written as triangles, which more programs read from PLY");
  const isCell = (type: number, size: number): boolean =>
    elementOf(type) !== "" && (ownFaces === true || !isSmallFace(type, size));
  const mesh = setsToFields(keepHeldCells("PLY", cut, isCell, context), context);
  const isHeld = (field: Field): boolean => field.location !== "mesh" && !Array.isArray(field.values);
  loseParts("PLY", { fields: mesh.fields.filter((field) => !isHeld(field)), time: mesh.time }, context);
  return { ...mesh, fields: mesh.fields.filter(isHeld).map((field) => plainField(field, context)) };
}

/** Whether a field is written with the cells of an element. One that came from PLY knows which had it. */
function isOn({ extras }: Field, element: string): boolean {
  const { elements } = asRecord(extras?.ply);
  return elements === undefined || asList(elements).includes(element);
}

/** The field with a row for each corner, and in a type of 32 bits or a float. */
function plainField({ indices, ...field }: Field, context: WriteContext): Field {
  const values = field.values as NumberArray, what = `field ${quote(field.name)}`;
  if (indices?.includes(NO_INDEX)) context.lose(`the corners that have no value of ${what} are given zeros`);
  if (isBig(values)) field.values = exactlyAs("int32", values) ?? toFloat64(values, what, context);
  return takeRows(field, indices);
}

function elementOf(type: number): string {
  if (isPolygon(type)) return "face";
  return type === CellType.line ? "edge" : type === CellType.triangleStrip ? "tristrips" : "";
}

function cellElements(mesh: Mesh, keepsOrder: boolean, context: WriteContext): Element[] {
  const { types } = mesh.cells, names: string[] = [];
  for (let cell = 0; cell < types.length; cell++) {
    if (cell > 0 && types[cell] === types[cell - 1]) continue;
    const name = elementOf(types[cell]);
    if (!names.includes(name)) names.push(name);
    else if (name !== names.at(-1)) context.lose("PLY keeps faces and edges apart, so the cells change their order");
  }
  if (!keepsOrder && names.indexOf("face") > 0) {
    names.unshift(...names.splice(names.indexOf("face"), 1));
    context.lose("the cells change their order, since VTK reads the faces of PLY only if they come first");
  }
  // VTK reads nothing from a file without the element "face".
  return (names.length > 0 ? names : ["face"]).map((name) => {
    const part = keepCells(mesh, (type) => elementOf(type) === name), { offsets, indices } = part.cells;
    const fields = part.fields.filter((field) => isOn(field, name));
    const corners = fields.filter((field) => field.location === "corner").map((field): Property => ({
      name: field.role === "texcoord" || field.role === "normal" || field.role === "color" ? field.role : field.name,
      values: field.values as NumberArray,
      offsets: offsets.map((offset) => offset * field.components),
    }));
    const count = cellCount(part), rest = [...propertiesOf(fields, "cell", count, context), ...corners];
    if (name === "tristrips") return stripElement(part.cells, rest);
    const points = viewAs("int32", indices);
    const own = name === "face"
      ? [{ name: "vertex_indices", values: points, offsets }]
      : [0, 1].map((end) => ({ name: `vertex${end + 1}`, values: columnOf(points, end, 2) }));
    return { name, count, properties: [...own, ...rest] };
  });
}

/** Strips share one row, with -1 after each, unless they have properties of their own. */
function stripElement({ types, offsets, indices }: Cells, rest: Property[]): Element {
  const name = "tristrips", list = { name: "vertex_indices", values: viewAs("int32", indices), offsets };
  if (rest.length > 0) return { name, count: types.length, properties: [list, ...rest] };
  const values = new Int32Array(indices.length + types.length).fill(-1);
  for (let cell = 0; cell < types.length; cell++) {
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) values[at + cell] = indices[at];
  }
  return { name, count: 1, properties: [{ ...list, values, offsets: Uint32Array.of(0, values.length) }] };
}

function propertiesOf(fields: Field[], location: "point" | "cell", rows: number, context: WriteContext): Property[] {
  const own = fields.filter((field) => field.location === location);
  const isList = (field: Field): boolean => asRecord(field.extras?.ply).list === true;
  const lists = own.filter(isList).map(({ name, values, components }) => {
    return { name, values, offsets: uniformLayout(0, rows, components).offsets };
  });
  return [...fieldsToColumns(own.filter((field) => !isList(field)), context), ...lists] as Property[];
}

/** Adds the attached elements. One with the name of an element of the mesh holds more of its properties. */
function addAttached(elements: Element[], mesh: Mesh, context: WriteContext): void {
  const own = [...elements];
  for (const attached of mesh.attachments.filter(({ kind }) => kind === ELEMENT).map(fromAttachment)) {
    const host = own.find(({ name }) => name === attached.name.toLowerCase());
    if (!host) elements.push(attached);
    else if (host.count === attached.count) host.properties = host.properties.concat(attached.properties);
    else context.lose(`more properties of ${quote(attached.name)} are left out, because its rows have changed`);
  }
}
