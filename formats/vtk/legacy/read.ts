// Reads legacy files of versions 1.0 to 5.1, after "Simple Legacy Formats" in the VTK documentation.

import {
  amend,
  type Attachment,
  type Field,
  type Location,
  type Mesh,
  MeshError,
  plural,
  quote,
  type ReadContext,
  roleOfName,
  Scanner,
  type Source,
} from "../../../plugin.ts";
import { type DataArray, toField } from "../data_array.ts";
import { countsOf, type Geometry, type Kind, toMesh } from "../dataset.ts";
import { unflatten } from "../fields.ts";
import { markBlanking, markGhostLevels } from "../ghosts.ts";
import { type Extent, type Frame, IDENTITY, parseExtent, volumeOf } from "../../shared/grids.ts";
import { swapHexahedronEdges } from "../hexahedra.ts";
import { LOOKUP_TABLE } from "../kinds.ts";
import { asCellTypes } from "../numbers.ts";
import { type CellList, POLY_LISTS } from "../polydata.ts";
import { ArrayReader } from "./array_reader.ts";
import { extractFaces, readCellList } from "./cells.ts";
import { readMetadata } from "./metadata.ts";
import { AXES, DATASETS, decodeName, DEFAULT_GROUP, PLAIN_ATTRIBUTES } from "./syntax.ts";

/** The sections that describe each kind of dataset. */
const SECTIONS: Readonly<Record<Kind, readonly string[]>> = {
  unstructured: ["POINTS", "CELLS", "CELL_TYPES"],
  polydata: ["POINTS", ...POLY_LISTS.map((list) => list.keyword)],
  curvilinear: ["DIMENSIONS", "EXTENT", "POINTS", "BLANKING"],
  rectilinear: ["DIMENSIONS", "EXTENT", ...AXES],
  image: ["DIMENSIONS", "EXTENT", "ORIGIN", "SPACING", "ASPECT_RATIO", "DIRECTION"],
};

/** Reads a legacy file. */
export function readLegacy(source: Source, context: ReadContext): Mesh {
  const scanner = new Scanner(source);
  const signature = !scanner.atEnd() && /^#\s*vtk\s+datafile\D*([\d.]*)/i.exec(scanner.restOfLine());
  if (!signature) throw new MeshError('a legacy VTK file must start with "# vtk DataFile Version"', { line: 1 });
  const title = readTitle(scanner), binary = scanner.acceptKeyword("binary");
  if (!binary && !scanner.acceptKeyword("ascii")) throw scanner.expected("ASCII or BINARY");
  const reader = new ArrayReader(scanner, binary, context), fields: Field[] = [], attachments: Attachment[] = [];
  const kind = scanner.acceptKeyword("dataset") ? readKind(scanner) : undefined;
  if (!kind && !comesNext(scanner, "field")) throw scanner.expected("DATASET or FIELD");

  const geometry = readGeometry(reader, kind ?? "unstructured", fields), counts = countsOf(geometry);
  while (!scanner.atEnd()) {
    const location = scanner.acceptKeyword("point_data") ? "point" : scanner.acceptKeyword("cell_data") && "cell";
    if (!location) throw scanner.expected(`a section of ${kind ? DATASETS[kind] : "a FIELD file"}`);
    const rows = scanner.count(), expected = counts[location];
    while (!scanner.atEnd() && !comesNext(scanner, "point_data") && !comesNext(scanner, "cell_data")) {
      if (rows !== expected) {
        throw scanner.error(`the data is for ${plural(rows, location)}, but the dataset has ${expected}`);
      }
      if (scanner.acceptKeyword("field")) readField(reader, fields, location, rows);
      else if (scanner.acceptKeyword("lookup_table")) attachments.push(readLookupTable(reader, location));
      else fields.push(readAttribute(reader, location, rows));
    }
  }
  const version = parseFloat(signature[1]) || 0;
  let mesh = toMesh({ geometry, fields: version < 4 ? markGhostLevels(fields) : fields }, context);
  if (version < 5.1) mesh = swapHexahedronEdges(mesh);
  if (!kind) mesh.extras.vtk = { dataset: "field" };
  return unflatten(amend(mesh, { attachments, ...title && { title } }));
}

/** The title is the second line, even if that is empty. Blank lines before a title are let pass. */
function readTitle(scanner: Scanner): string {
  const title = scanner.restOfLine().trim();
  return title || comesNext(scanner, "ascii") || comesNext(scanner, "binary") ? title : scanner.restOfLine().trim();
}

function comesNext(scanner: Scanner, keyword: string): boolean {
  scanner.atEnd();
  const before = scanner.mark(), found = scanner.acceptKeyword(keyword);
  scanner.reset(before);
  return found;
}

function readKind(scanner: Scanner): Kind {
  const kind = (Object.keys(DATASETS) as Kind[]).find((kind) => scanner.acceptKeyword(DATASETS[kind].toLowerCase()));
  if (!kind) throw scanner.expected(`one of ${Object.values(DATASETS).join(", ")}`);
  return kind;
}

/** Reads the sections before the point and cell data, in any order. The arrays among them go into `fields`. */
function readGeometry(reader: ArrayReader, kind: Kind, fields: Field[]): Geometry {
  const { scanner } = reader, arrays = new Map<string, DataArray>(), lists = new Map<string, CellList>();
  const frame: Frame = { origin: [0, 0, 0], spacing: [1, 1, 1], direction: IDENTITY }, seen = new Set<string>();
  let extent: Extent | undefined, types: Uint8Array = new Uint8Array(0);
  for (;;) {
    const section = ["FIELD", ...SECTIONS[kind]].find((keyword) => scanner.acceptKeyword(keyword.toLowerCase()));
    if (!section) break;
    if (section !== "FIELD" && seen.has(section)) throw scanner.error(`${section} is given twice`);
    seen.add(section);
    if (section === "FIELD") readField(reader, fields, "mesh");
    else if (section === "POINTS" || AXES.includes(section)) {
      const rows = scanner.count();
      arrays.set(section, reader.array(section, scanner.keyword(), rows, section === "POINTS" ? 3 : 1));
    } else if (section === "BLANKING") {
      const rows = scanner.count();
      fields.push(markBlanking(reader.array(section, scanner.keyword(), rows, 1).values));
    } else if (section === "CELL_TYPES") types = asCellTypes(reader.indices("int", scanner.count(), "cell types"));
    else if (section === "EXTENT") extent = parseExtent(scanner.numbers("int32", 6));
    else if (section === "DIMENSIONS") {
      extent = { start: [0, 0, 0], dimensions: [scanner.count(), scanner.count(), scanner.count()] };
    } else if (section === "DIRECTION") frame.direction = [...scanner.numbers("float64", 9)];
    else if (kind === "image") frame[section === "ORIGIN" ? "origin" : "spacing"] = [...scanner.numbers("float64", 3)];
    else lists.set(section, readCellList(reader));
  }

  const atData = scanner.atEnd() || comesNext(scanner, "point_data") || comesNext(scanner, "cell_data");
  if (!atData) throw scanner.expected(`${SECTIONS[kind].join(", ")}, FIELD, POINT_DATA or CELL_DATA`);
  const array = (name: string): DataArray => arrays.get(name) ?? { name, components: 3, values: new Float32Array(0) };
  const list = (name: string): CellList =>
    lists.get(name) ?? { offsets: new Uint32Array(1), indices: new Uint32Array(0) };
  const mismatch = (name: string, found: number, expected: number): MeshError =>
    scanner.error(`${name} has ${plural(found, "entry", "entries")}, but the dataset needs ${expected}`);
  const sized = (name: string, rows: number): DataArray => {
    const { values, components } = array(name);
    if (values.length !== rows * components) throw mismatch(name, values.length / components, rows);
    return array(name);
  };
  if (kind === "polydata") {
    return {
      kind,
      points: array("POINTS"),
      lists: POLY_LISTS.map(({ keyword }) => list(keyword)),
    };
  }
  if (kind === "unstructured") {
    const count = list("CELLS").offsets.length - 1;
    if (types.length !== count) throw mismatch("CELL_TYPES", types.length, count);
    return { kind, points: array("POINTS"), cells: extractFaces(types, list("CELLS")) };
  }
  if (!extent) throw scanner.error(`${DATASETS[kind]} needs DIMENSIONS`);
  const { dimensions } = extent;
  if (kind === "image") return { kind, extent, frame };
  if (kind === "curvilinear") return { kind, extent, points: sized("POINTS", volumeOf(dimensions)) };
  return { kind, extent, axes: AXES.map((name, axis) => sized(name, dimensions[axis])) };
}

/** Reads the arrays of a FIELD into `fields`. On points and cells, each must have `expected` rows. */
function readField(reader: ArrayReader, fields: Field[], location: Location, expected?: number): void {
  const { scanner } = reader, group = decodeName(scanner.word());
  for (let left = scanner.count(); left > 0; left--) {
    if (scanner.atEnd()) throw scanner.expected(`${plural(left, "more array")} of FIELD ${quote(group)}`);
    const word = scanner.word(), name = decodeName(word);
    if (word === "NULL_ARRAY") continue;
    const components = scanner.count(), rows = scanner.count();
    if (expected !== undefined && rows !== expected) {
      throw scanner.error(`array ${quote(name)} has ${plural(rows, "row")} for ${plural(expected, location)}`);
    }
    const array = reader.array(name, scanner.keyword(), rows, components);
    fields.push(toField({ ...array, ...group !== DEFAULT_GROUP && { group } }, location));
  }
}

function readLookupTable(reader: ArrayReader, location: Location): Attachment {
  const name = decodeName(reader.scanner.word());
  return { kind: LOOKUP_TABLE, name, data: { location, colors: reader.colors(4 * reader.scanner.count()) } };
}

function readAttribute(reader: ArrayReader, location: Location, rows: number): Field {
  const { scanner } = reader;
  if (scanner.acceptKeyword("scalars")) {
    const name = decodeName(scanner.word()), type = scanner.keyword();
    const components = scanner.atLineEnd() ? 1 : scanner.count(), end = scanner.mark();
    const table = scanner.acceptKeyword("lookup_table") ? decodeName(scanner.word()) : undefined;
    if (table === undefined) scanner.reset(end);
    const array = reader.array(name, type, rows, components);
    const field = toField({ ...array, attribute: "Scalars", ...table !== "default" && { table } }, location);
    // Only colours of bytes have a keyword of their own.
    return roleOfName(field) === "color" && !(field.values instanceof Uint8Array) ? { ...field, role: "color" } : field;
  }
  if (scanner.acceptKeyword("color_scalars")) {
    const name = decodeName(scanner.word()), components = scanner.count(), values = reader.colors(rows * components);
    return toField({ name, components, values, ...readMetadata(scanner, components) }, location, "color");
  }
  if (scanner.acceptKeyword("texture_coordinates")) {
    const name = decodeName(scanner.word()), components = scanner.count();
    return toField({ ...reader.array(name, scanner.keyword(), rows, components), attribute: "TCoords" }, location);
  }
  const plain = PLAIN_ATTRIBUTES.find(({ keyword }) => scanner.acceptKeyword(keyword.toLowerCase()));
  if (!plain) throw scanner.expected("an attribute, such as SCALARS, VECTORS or FIELD");
  const array = reader.array(decodeName(scanner.word()), scanner.keyword(), rows, plain.components);
  return toField({ ...array, attribute: plain.attribute }, location);
}
