// Reads a dataset and its pieces, after "XML File Formats" in the VTK documentation.

import {
  amend,
  type Field,
  type Location,
  type Mesh,
  type ReadContext,
  type Source,
  validateCells,
} from "../../../plugin.ts";
import { ROLE, ROLES, TITLE } from "../../shared/marks.ts";
import { ATTRIBUTES, type DataArray, toField } from "../data_array.ts";
import { countsOf, type Geometry, type Kind, toMesh } from "../dataset.ts";
import { atTime, unflatten } from "../fields.ts";
import { markGhostLevels } from "../ghosts.ts";
import { type Frame, IDENTITY, parseExtent, volumeOf } from "../../shared/grids.ts";
import { swapHexahedronEdges } from "../hexahedra.ts";
import { KINDS, MULTIBLOCK, PARALLEL, SERIAL } from "../kinds.ts";
import { type CellList, POLY_LISTS } from "../polydata.ts";
import { ArrayReader } from "./array_reader.ts";
import { readCellList, readCells } from "./cells.ts";
import { readMultiblock } from "./collection.ts";
import type { Element } from "../../shared/xml_element.ts";
import { parseFile } from "../../shared/xml_markup.ts";
import { leftOver } from "./foreign.ts";
import { Pieces } from "../pieces.ts";
import { impliedRole } from "./syntax.ts";

/** Reads a file of any type but a collection, whatever its extension says. */
export async function readXml(source: Source, context: ReadContext): Promise<Mesh> {
  const root = parseFile(source), type = root.word("type", [...SERIAL, ...PARALLEL, MULTIBLOCK]);
  const dataset = root.child(type), reader = new ArrayReader(root, context);
  // A multiblock file has its fields beside its blocks, and the others have them inside the dataset.
  const fields = [...await readFields(reader, root, "mesh"), ...await readFields(reader, dataset, "mesh")];
  const mesh = type === MULTIBLOCK
    ? await readMultiblock(dataset, fields, context)
    : await readPieces(reader, KINDS[SERIAL.indexOf(type)], dataset, fields, context);
  const title = root.get(TITLE), time = parseFloat(dataset.get("TimeValues") ?? "");
  return amend(Number.isFinite(time) ? atTime(mesh, time) : mesh, {
    ...title && { title },
    attachments: [...mesh.attachments, ...leftOver(root, context, true)],
  });
}

/** Without a kind, each piece is a file. */
async function readPieces(
  reader: ArrayReader,
  kind: Kind | undefined,
  dataset: Element,
  fields: Field[],
  context: ReadContext,
): Promise<Mesh> {
  const pieces = new Pieces(context);
  // These only declare the arrays that the pieces hold.
  if (!kind) dataset.skip("PPointData", "PCellData", "PFieldData", "PPoints", "PCoordinates", "PCells");
  for (const piece of dataset.all("Piece")) {
    pieces.add(kind ? await readPiece(reader, kind, dataset, piece) : await context.read(piece.need("Source")));
  }
  return unflatten(pieces.assemble(fields));
}

async function readPiece(reader: ArrayReader, kind: Kind, dataset: Element, piece: Element): Promise<Mesh> {
  const geometry = await readGeometry(reader, kind, dataset, piece), counts = countsOf(geometry);
  const fields = [
    ...await readFields(reader, piece, "mesh"),
    ...await readFields(reader, piece, "point", counts.point),
    ...await readFields(reader, piece, "cell", counts.cell),
  ];
  const version = parseFloat(reader.root.get("version") ?? "") || 0;
  const mesh = toMesh({ geometry, fields: version < 2 ? markGhostLevels(fields) : fields }, reader.context);
  // Once the pieces are joined, an index past the end of this one would pass for a point of the next.
  if (!mesh.grid && dataset.children.length > 1) validateCells(mesh.cells, counts.point);
  return version >= 2.1 ? mesh : swapHexahedronEdges(mesh);
}

async function readGeometry(reader: ArrayReader, kind: Kind, dataset: Element, piece: Element): Promise<Geometry> {
  const coordinates = async (parent: string, place: number, rows: number, components: number): Promise<DataArray> => {
    const arrays = piece.all(parent).flatMap((child) => reader.arraysIn(child)), element = arrays[place];
    for (const extra of arrays.slice(3 / components)) reader.context.lose(`${extra.label} in <${parent}> is not read`);
    if (!element && rows === 0) return { name: parent, components, values: new Float32Array(0) };
    if (!element) throw piece.error(`lacks an array in <${parent}>`);
    if (element.count("NumberOfComponents", 1) !== components) {
      throw element.error(`must have ${components} components`);
    }
    return await reader.array(element, rows);
  };
  if (kind === "unstructured" || kind === "polydata") {
    const points = await coordinates("Points", 0, piece.count("NumberOfPoints"), 3), lists: CellList[] = [];
    if (kind === "unstructured") return { kind, points, cells: await readCells(reader, piece) };
    for (const { element } of POLY_LISTS) {
      lists.push(await readCellList(reader, piece, element, piece.count("NumberOf" + element, 0)));
    }
    return { kind, points, lists };
  }
  const extent = parseExtent(piece.numbers("Extent", 6, "int32")), { dimensions } = extent, axes: DataArray[] = [];
  if (kind === "image") return { kind, extent, frame: frameOf(dataset) };
  if (kind === "curvilinear") return { kind, extent, points: await coordinates("Points", 0, volumeOf(dimensions), 3) };
  for (const [axis, rows] of dimensions.entries()) axes.push(await coordinates("Coordinates", axis, rows, 1));
  return { kind, extent, axes };
}

function frameOf(image: Element): Frame {
  const numbers = (name: string, fallback: number[]): number[] =>
    image.get(name) ? image.numbers(name, fallback.length) : fallback;
  return {
    origin: numbers("Origin", [0, 0, 0]),
    spacing: numbers("Spacing", [1, 1, 1]),
    direction: numbers("Direction", IDENTITY),
  };
}

async function readFields(reader: ArrayReader, parent: Element, location: Location, rows?: number): Promise<Field[]> {
  const fields: Field[] = [];
  for (const group of parent.all(location === "mesh" ? "FieldData" : location + "Data")) {
    for (const element of reader.arraysIn(group)) {
      const array = await reader.array(element, rows);
      // One array may be several attributes, as a displacement is both the scalars and the vectors.
      const [attribute, ...others] = [...ATTRIBUTES.keys()].filter((name) => group.get(name) === array.name);
      Object.assign(array, { attribute }, others.length > 0 && { others });
      fields.push(toField(array, location, ROLES.find((role) => role === element.get(ROLE)) ?? impliedRole(array)));
    }
  }
  return fields;
}
