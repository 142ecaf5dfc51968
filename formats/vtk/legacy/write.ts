// Writes legacy files of version 4.2 or 5.1, after "Simple Legacy Formats" in the VTK documentation.

import {
  amend,
  asBytes,
  asRecord,
  type Attachment,
  countAt,
  type Field,
  formatNumber,
  loseRole,
  type Mesh,
  quote,
  type WriteContext,
} from "../../../plugin.ts";
import { type DataArray, toArray } from "../data_array.ts";
import { type Geometry, kindOf, toDataset } from "../dataset.ts";
import { forVtk } from "../fields.ts";
import { formatExtent } from "../../shared/grids.ts";
import { swapHexahedronEdges } from "../hexahedra.ts";
import { LOOKUP_TABLE } from "../kinds.ts";
import { chosen } from "../../shared/options.ts";
import { LEGACY_VERSION } from "../options.ts";
import { POLY_LISTS } from "../polydata.ts";
import { ArrayWriter, typeName } from "./array_writer.ts";
import { inlineFaces } from "./cells.ts";
import { writeMetadata } from "./metadata.ts";
import { AXES, DATASETS, DEFAULT_GROUP, encodeName, fitName, PLAIN_ATTRIBUTES } from "./syntax.ts";

/** VTK skips every attribute of these kinds but the first, however its reader is set. */
const SINGLE_ATTRIBUTES = ["GlobalIds", "PedigreeIds", "EdgeFlag"];

/** Writes a legacy file. */
export function* writeLegacy(mesh: Mesh, context: WriteContext): Generator<Uint8Array> {
  const version = chosen(LEGACY_VERSION, context),
    writer = new ArrayWriter(context, version === "5.1"),
    { out } = writer;
  const fitted = forVtk(mesh, context), wanted = kindOf(fitted);
  const named = amend(fitted, {
    fields: fitted.fields.map((field) => ({ ...field, name: fitName(field.name, context) })),
  });
  const flat = version === "5.1" ? named : swapHexahedronEdges(named);
  // VTK 9.1 stops at DIRECTION, so an image that is turned has its points spelled out.
  const { geometry, fields } = toDataset(flat, wanted, context, false);
  if (geometry.kind !== wanted) {
    context.warn(`the points do not fit ${DATASETS[wanted]}; ${DATASETS[geometry.kind]} is written`);
  }
  const title = mesh.title?.replace(/[\r\n]+/g, " ");
  if (title !== mesh.title) context.lose("the line breaks of the title become blanks");
  out.line(`# vtk DataFile Version ${version}`).line(title);
  out.line(context.ascii ? "ASCII" : "BINARY");

  const arrays = fields.filter((field) => field.location === "mesh").map(toArray);
  const isBare = asRecord(mesh.extras.vtk).dataset === "field" && arrays.length > 0 &&
    countAt(mesh, "point") + countAt(mesh, "cell") === 0;
  if (!isBare) out.line(`DATASET ${DATASETS[geometry.kind]}`);
  yield* writeField(writer, arrays);
  if (!isBare) yield* writeGeometry(writer, geometry, context);

  const cellsFirst = fields.find((field) => field.location !== "mesh")?.location === "cell";
  for (const location of cellsFirst ? ["cell", "point"] as const : ["point", "cell"] as const) {
    const own = fields.filter((field) => field.location === location);
    const tables = mesh.attachments.filter(({ kind, data }) =>
      kind === LOOKUP_TABLE && (asRecord(data).location === "cell") === (location === "cell")
    );
    if (own.length + tables.length > 0) out.line(`${location.toUpperCase()}_DATA ${countAt(mesh, location)}`);
    yield* writeAttributes(writer, own, context);
    for (const table of tables) yield* writeLookupTable(writer, table, context);
  }
  yield out.take();
}

function* writeGeometry(writer: ArrayWriter, geometry: Geometry, context: WriteContext): Generator<Uint8Array> {
  const { out } = writer;
  const coordinates = (keyword: string, array: DataArray): Generator<Uint8Array> => {
    out.line(`${keyword} ${array.values.length / array.components} ${typeName(array)}`);
    return writer.array(array);
  };
  if ("extent" in geometry) {
    const { extent } = geometry, isShifted = extent.start.some((first) => first !== 0);
    out.line(isShifted ? `EXTENT ${formatExtent(extent)}` : `DIMENSIONS ${extent.dimensions.join(" ")}`);
  }
  if ("points" in geometry) yield* coordinates("POINTS", geometry.points);
  if (geometry.kind === "image") {
    out.line(`SPACING ${geometry.frame.spacing.map(formatNumber).join(" ")}`);
    out.line(`ORIGIN ${geometry.frame.origin.map(formatNumber).join(" ")}`);
  } else if (geometry.kind === "rectilinear") {
    for (const [axis, array] of geometry.axes.entries()) yield* coordinates(AXES[axis], array);
  } else if (geometry.kind === "polydata") {
    for (const [place, list] of geometry.lists.entries()) {
      if (list.offsets.length > 1) yield* writer.cells(POLY_LISTS[place].keyword, list);
    }
  } else if (geometry.kind === "unstructured") {
    yield* writer.cells("CELLS", inlineFaces(geometry.cells, context));
    out.line(`CELL_TYPES ${geometry.cells.types.length}`);
    yield* writer.numbers(geometry.cells.types, 1, (types) => new Int32Array(types as Uint8Array));
  }
}

/** Writes the fields of one location in their order. Each run of those that are not attributes makes a FIELD. */
function* writeAttributes(writer: ArrayWriter, fields: Field[], context: WriteContext): Generator<Uint8Array> {
  const run: DataArray[] = [], taken = new Set<string | undefined>();
  for (const field of fields) {
    const array = toArray(field), { attribute, values, components } = array;
    const isColor = field.role === "color" && values instanceof Uint8Array && attribute !== undefined &&
      components <= 4;
    const header = isColor ? `COLOR_SCALARS ${encodeName(array.name)} ${components}` : attributeHeader(array);
    if (attribute && !header) context.lose(`a legacy file cannot mark field ${quote(field.name)} as the ${attribute}`);
    if (field.role === "color" && !isColor) loseRole("a legacy file", field, context);
    const isPlain = !header || taken.has(attribute);
    if (!isPlain || run[0]?.group !== array.group) yield* writeField(writer, run.splice(0));
    if (isPlain) {
      run.push(array);
      continue;
    }
    if (SINGLE_ATTRIBUTES.includes(attribute!)) taken.add(attribute);
    writer.out.line(header);
    yield* isColor ? writer.colors(values, components) : writer.array(array);
    if (isColor) writeMetadata(writer.out, array);
  }
  yield* writeField(writer, run);
}

function attributeHeader(array: DataArray): string | undefined {
  const { attribute, components } = array, name = encodeName(array.name), type = typeName(array);
  if (attribute === "Scalars") {
    return `SCALARS ${name} ${type} ${components}\nLOOKUP_TABLE ${encodeName(array.table ?? "default")}`;
  }
  if (attribute === "TCoords") return `TEXTURE_COORDINATES ${name} ${components} ${type}`;
  const plain = PLAIN_ATTRIBUTES.find((kind) => kind.attribute === attribute && kind.components === components);
  return plain && `${plain.keyword} ${name} ${type}`;
}

function* writeField(writer: ArrayWriter, arrays: DataArray[]): Generator<Uint8Array> {
  if (arrays.length > 0) writer.out.line(`FIELD ${encodeName(arrays[0].group ?? DEFAULT_GROUP)} ${arrays.length}`);
  for (const array of arrays) {
    const { name, components, values } = array;
    writer.out.line(`${encodeName(name)} ${components} ${values.length / components} ${typeName(array)}`);
    yield* writer.array(array);
  }
}

function* writeLookupTable(
  writer: ArrayWriter,
  { name, data }: Attachment,
  context: WriteContext,
): Generator<Uint8Array> {
  const colors = asBytes(asRecord(data).colors);
  if (!colors || colors.length % 4) {
    return context.lose(`lookup table ${quote(name)} is left out: it is not RGBA bytes`);
  }
  writer.out.line(`LOOKUP_TABLE ${encodeName(name)} ${colors.length / 4}`);
  yield* writer.colors(colors, 4);
}
