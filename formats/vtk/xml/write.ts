// Writes a dataset in one piece, after "XML File Formats" in the VTK documentation.

import { type Field, formatNumber, type Mesh, MeshError, type WriteContext } from "../../../plugin.ts";
import { ROLE, TITLE } from "../../shared/marks.ts";
import { toArray } from "../data_array.ts";
import { countsOf, type Dataset, type Geometry, type Kind, toDataset } from "../dataset.ts";
import { forVtk } from "../fields.ts";
import { formatExtent } from "../../shared/grids.ts";
import { swapHexahedronEdges } from "../hexahedra.ts";
import { DATASETS } from "../kinds.ts";
import { chosen } from "../../shared/options.ts";
import { BYTE_ORDER, COMPRESSION, ENCODING, HEADER, XML_VERSION } from "../options.ts";
import { POLY_LISTS, toPolydata } from "../polydata.ts";
import { ArrayWriter } from "./array_writer.ts";
import { cellArrays, listArrays } from "./cells.ts";
import { COMPRESSORS, ZLIB } from "./compressors.ts";
import type { Attributes } from "../../shared/xml_element.ts";
import { foreignElements } from "./foreign.ts";
import { impliedRole } from "./syntax.ts";

/** Writes a mesh as one kind of dataset. A mesh that is no such grid is refused. */
export function writeXml(kind: Kind, mesh: Mesh, context: WriteContext): Generator<Uint8Array> {
  const dataset = toDataset(forVtk(kind === "polydata" ? toPolydata(mesh, context) : mesh, context), kind, context);
  if (dataset.geometry.kind !== kind) {
    const [wanted, fitting] = [DATASETS[kind], DATASETS[dataset.geometry.kind]];
    throw new MeshError(`the mesh is not a grid that ${wanted.element} can hold; write .${fitting.extension} instead`);
  }
  return writeDataset(dataset, mesh, context);
}

/** Writes a file of the dataset's own kind. */
export function* writeDataset(
  dataset: Dataset,
  { title, attachments }: Pick<Mesh, "title" | "attachments">,
  context: WriteContext,
): Generator<Uint8Array> {
  const { geometry, fields } = dataset, { element } = DATASETS[geometry.kind];
  const version = chosen(XML_VERSION, context), isWide = chosen(HEADER, context) === "64";
  const littleEndian = chosen(BYTE_ORDER, context) === "little";
  const isCompressed = chosen(COMPRESSION, context) === "zlib" && !context.ascii;
  const format = context.ascii ? "ascii" : chosen(ENCODING, context) === "raw" ? "appended" : "binary";
  const compressor = isCompressed ? COMPRESSORS[ZLIB] : undefined;
  const writer = new ArrayWriter(context, format, { header: isWide ? "uint64" : "uint32", littleEndian, compressor });
  writer.open("VTKFile", {
    type: element,
    version,
    byte_order: littleEndian ? "LittleEndian" : "BigEndian",
    header_type: isWide ? "UInt64" : "UInt32",
    compressor: isCompressed ? ZLIB : undefined,
    [TITLE]: title,
  });
  writer.open(element, datasetAttributes(geometry));
  yield* writeFields(writer, "FieldData", fields.filter((field) => field.location === "mesh"));
  writer.open("Piece", pieceAttributes(geometry));
  yield* writeFields(writer, "PointData", fields.filter((field) => field.location === "point"));
  yield* writeFields(writer, "CellData", fields.filter((field) => field.location === "cell"));
  if ("points" in geometry) yield* writer.group("Points", [geometry.points]);
  if (geometry.kind === "rectilinear") yield* writer.group("Coordinates", geometry.axes);
  else if (geometry.kind === "polydata") {
    for (const [place, list] of geometry.lists.entries()) {
      yield* writer.group(POLY_LISTS[place].element, listArrays(list));
    }
  } else if (geometry.kind === "unstructured") {
    const isOld = version === "1.0", { cells } = geometry;
    yield* writer.group("Cells", cellArrays(isOld ? swapHexahedronEdges({ cells, fields }).cells : cells, !isOld));
  }
  for (const parent of ["piece", "dataset", "file"] as const) {
    for (const xml of foreignElements(attachments, parent, context)) writer.out.line(xml);
    if (parent !== "file") writer.close();
  }
  yield* writer.finish();
}

function datasetAttributes(geometry: Geometry): Attributes {
  if (!("extent" in geometry)) return {};
  const WholeExtent = formatExtent(geometry.extent);
  if (geometry.kind !== "image") return { WholeExtent };
  const { origin, spacing, direction } = geometry.frame;
  const [Origin, Spacing, Direction] = [origin, spacing, direction].map((list) => list.map(formatNumber).join(" "));
  return { WholeExtent, Origin, Spacing, Direction };
}

function pieceAttributes(geometry: Geometry): Attributes {
  if ("extent" in geometry) return { Extent: formatExtent(geometry.extent) };
  const { point, cell } = countsOf(geometry);
  if (geometry.kind === "unstructured") return { NumberOfPoints: point, NumberOfCells: cell };
  const lists = geometry.lists.map((list, place) => ["NumberOf" + POLY_LISTS[place].element, list.offsets.length - 1]);
  return { NumberOfPoints: point, ...Object.fromEntries(lists) };
}

/** The element names the first array of each kind of attribute. */
function* writeFields(writer: ArrayWriter, element: string, fields: Field[]): Generator<Uint8Array> {
  if (fields.length === 0) return;
  const arrays = fields.map(toArray), active: Record<string, string> = {};
  for (const array of arrays) {
    if (array.attribute && array.attribute in active) array.attribute = undefined;
    for (const attribute of array.attribute ? [array.attribute, ...array.others ?? []] : []) {
      active[attribute] ??= array.name;
    }
  }
  writer.open(element, active);
  for (const [i, array] of arrays.entries()) {
    const { role, location, values, components } = fields[i];
    yield* writer.array(array, {
      NumberOfTuples: location === "mesh" ? values.length / components : undefined,
      [ROLE]: role === impliedRole(array) ? undefined : role,
    });
  }
  writer.close();
}
