// The points and cells of a step. Grids are whole; the other kinds of dataset have parts, one after another.

import { type Cells, CellType, type Limits, type NumberArray } from "../../../plugin.ts";
import { faceStreams } from "../../shared/cell_lists.ts";
import { type Extent, IDENTITY, parseExtent, volumeOf } from "../../shared/grids.ts";
import type { DataArray } from "../data_array.ts";
import type { Geometry, Kind } from "../dataset.ts";
import { asCellTypes } from "../numbers.ts";
import type { CellList } from "../polydata.ts";
import type { Group } from "./group.ts";

/** The datasets of a list of lists: its arrays, and the tables that size them for each part. */
type ListNames = readonly [offsets: string, items: string, count: string, itemCount: string];

const CELLS: ListNames = ["Offsets", "Connectivity", "NumberOfCells", "NumberOfConnectivityIds"];
const FACES: ListNames = ["FaceOffsets", "FaceConnectivity", "NumberOfFaces", "NumberOfFaceConnectivityIds"];
const USES: ListNames = ["PolyhedronOffsets", "PolyhedronToFaces", "NumberOfCells", "NumberOfPolyhedronToFaceIds"];
const POLY_GROUPS = ["Vertices", "Lines", "Polygons", "Strips"];

/** Reads a list for one part after another. */
class ListReader {
  /** `row` and `item` are the numbers of lists and of items before the next part. */
  constructor(readonly group: Group, readonly names: ListNames, public row: number, private item: number) {}

  next(part: number): CellList {
    const { group, names: [offsetsName, itemsName, countName, itemCountName] } = this;
    const count = group.count(countName, part, 0), itemCount = group.count(itemCountName, part, 0);
    // Each part has one more offset than lists.
    const offsets = count > 0 ? group.indices(offsetsName, this.row + part, count + 1) : new Uint32Array(1);
    if (offsets[0] !== 0 || offsets[count] !== itemCount || offsets.some((at, i) => at < offsets[i - 1])) {
      throw group.error(offsetsName, `must rise from 0 to ${itemCount} in part ${part}`);
    }
    const indices = group.indices(itemsName, this.item, itemCount);
    this.row += count;
    this.item += itemCount;
    return { offsets, indices };
  }
}

/** The parts of an unstructured grid or of polydata. */
export function* readParts(group: Group, kind: Kind, step: number, limits: Limits): Generator<Geometry> {
  const start = (name: string, width = 1, column = 0): number =>
    group.steps ? group.count(`Steps/${name}`, step * width + column, 0) : 0;
  group.count("NumberOfPoints", 0);
  const all = group.table("NumberOfPoints")!.length, first = start("PartOffsets");
  const parts = group.steps ? group.count("Steps/NumberOfParts", step, Math.ceil(all / group.steps)) : all;
  const readers = (kind === "polydata" ? POLY_GROUPS.map((name) => name + "/") : [""]).map((prefix, i, { length }) => {
    const names = CELLS.map((name) => prefix + name) as unknown as ListNames;
    return new ListReader(group, names, start("CellOffsets", length, i), start("ConnectivityIdOffsets", length, i));
  });
  // With several parts a step, VTK 9.7 writes these tables with an entry for each part. The counts are right.
  const faceStart = (name: string, counts: string): number =>
    group.table(`Steps/${name}`)?.length === group.steps
      ? start(name)
      : group.table(counts)?.subarray(0, first).reduce((sum, count) => sum + count, 0) ?? 0;
  const faceItems = faceStart("FaceConnectivityOffsets", FACES[3]);
  const faces = new ListReader(group, FACES, faceStart("FaceOffsetsOffsets", FACES[2]), faceItems);
  const uses = new ListReader(group, USES, readers[0].row, faceStart("PolyhedronToFaceIdOffsets", USES[3]));

  for (let part = first, point = start("PointOffsets"); part < first + parts; part++) {
    const count = group.count("NumberOfPoints", part), points = coordinates(group.rows("Points", point, count, 3), 3);
    const { row } = readers[0], lists = readers.map((reader) => reader.next(part));
    point += count;
    if (kind === "polydata") {
      yield { kind, points, lists };
      continue;
    }
    const cells: Cells = { types: asCellTypes(group.indices("Types", row, lists[0].offsets.length - 1)), ...lists[0] };
    if (group.table(FACES[2])) {
      const streams = faceStreams(uses.next(part), faces.next(part), limits, cells.types);
      if (cells.types.includes(CellType.polyhedron)) cells.faces = streams;
    }
    yield { kind: "unstructured", points, cells };
  }
}

/** An image, a rectilinear grid or a structured one. */
export function readGrid(group: Group, kind: Kind, step: number): Geometry {
  const extent = extentOf(group);
  if (kind === "image") {
    const origin = group.numbers("Origin", 3, [0, 0, 0]), spacing = group.numbers("Spacing", 3, [1, 1, 1]);
    return { kind, extent, frame: { origin, spacing, direction: group.numbers("Direction", 9, IDENTITY) } };
  }
  if (kind === "rectilinear") {
    const axes = extent.dimensions.map((count, axis) => {
      const name = "XYZ"[axis] + "Coordinates", first = group.steps && group.count(`Steps/${name}Offsets`, step, 0);
      return coordinates(group.rows(name, first, count), 1);
    });
    return { kind, extent, axes };
  }
  const size = 3 * volumeOf(extent.dimensions), { shape } = group.file.dataset(`${group.path}/Points`);
  const values = shape.length > 4
    ? group.rows("Points", group.count("Steps/PointOffsets", step, step), 1, size)
    : group.rows("Points", 0, shape[0], size / shape[0]);
  return { kind: "curvilinear", extent, points: coordinates(values, 3) };
}

function extentOf(group: Group): Extent {
  const bounds = group.attributes.has("Dimensions")
    ? group.numbers("Dimensions", 3).flatMap((count) => [0, count - 1])
    : group.numbers("WholeExtent", 6);
  if (bounds.some((bound) => bound !== (bound | 0))) throw group.error("", `has the extent ${bounds.join(" ")}`);
  return parseExtent(bounds);
}

function coordinates(values: NumberArray, components: number): DataArray {
  return { name: "Points", components, values };
}
