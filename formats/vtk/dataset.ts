// VTK's five kinds of dataset, to and from a Mesh. The legacy and the XML files are two spellings of these.

import {
  amend,
  areGridCells,
  asList,
  asRecord,
  axesOf,
  type Cells,
  checkGridSize,
  type Field,
  type FormatContext,
  type Grid,
  gridCells,
  gridCellShape,
  impliedGeometry,
  joinCells,
  type Mesh,
  typeOf,
  type Value,
  type ValueRecord,
} from "../../plugin.ts";
import { asKeys, asTexts, type DataArray, defined, keptKeys } from "./data_array.ts";
import { withDistinctNames } from "./fields.ts";
import { type Extent, type Frame, IDENTITY, imageGeometry, isImage, type Triple, volumeOf } from "../shared/grids.ts";
import { retypeBySize } from "./mistyped.ts";
import { restoreType, toFloats } from "./numbers.ts";
import { type CellList, fitsPolydata, groupByList, polyCells, splitLists } from "./polydata.ts";

/** The points and cells of a dataset, in the form that a file gives them. */
export type Geometry =
  | { kind: "unstructured"; points: DataArray; cells: Cells }
  | { kind: "polydata"; points: DataArray; lists: CellList[] }
  | { kind: "curvilinear"; extent: Extent; points: DataArray }
  | { kind: "rectilinear"; extent: Extent; axes: DataArray[] }
  | { kind: "image"; extent: Extent; frame: Frame };

type GridGeometry = Extract<Geometry, { extent: Extent }>;

/** A kind of dataset. */
export type Kind = Geometry["kind"];

/** What a file holds. */
export interface Dataset {
  /** Its points and cells. */
  geometry: Geometry;
  /** Its arrays. */
  fields: Field[];
}

/** The numbers of points and cells. */
export function countsOf(geometry: Geometry): { point: number; cell: number } {
  if ("extent" in geometry) {
    const { dimensions } = geometry.extent;
    return { point: volumeOf(dimensions), cell: gridCellShape({ kind: geometry.kind, dimensions }).count };
  }
  const lists = geometry.kind === "polydata" ? geometry.lists : [geometry.cells];
  return {
    point: geometry.points.values.length / 3,
    cell: lists.reduce((sum, list) => sum + list.offsets.length - 1, 0),
  };
}

/** The mesh for a dataset. What it takes to write the same kind again goes into `extras.vtk`. */
export function toMesh({ geometry, fields }: Dataset, context: FormatContext): Mesh {
  const spelling: ValueRecord = {};
  if ("extent" in geometry && geometry.extent.start.some((first) => first !== 0)) {
    spelling.start = geometry.extent.start;
  }
  const shape = shapeOf(geometry, spelling, context), vtk = defined(spelling);
  return amend(shape, { fields, sets: [], attachments: [], extras: vtk ? { vtk } : {} as ValueRecord });
}

/** The points, the cells and the grid. What they cannot show goes into `spelling`. */
function shapeOf(
  geometry: Geometry,
  spelling: ValueRecord,
  context: FormatContext,
): Pick<Mesh, "points" | "cells" | "grid"> {
  if (geometry.kind === "image") return imageGeometry(spelling.frame = geometry.frame, geometry.extent, context);
  if (geometry.kind === "rectilinear") {
    const axes = geometry.axes.map((axis) => toFloats(axis.values, "coordinates", context));
    const widest = axes.find((axis) => axis instanceof Float64Array) ?? axes[0];
    const spelled = geometry.axes.map((axis) => spellingOf(axis, widest) ?? null);
    if (spelled.some(Boolean)) spelling.axes = spelled;
    return impliedGeometry({ kind: geometry.kind, dimensions: geometry.extent.dimensions }, axes, context);
  }
  const points = toFloats(geometry.points.values, "coordinates", context);
  if (geometry.kind === "polydata") spelling.dataset = "polydata";
  spelling.points = spellingOf(geometry.points, points);
  if (geometry.kind === "unstructured") return { points, cells: retypeBySize(geometry.cells, context) };
  if (geometry.kind === "polydata") {
    const lists = geometry.lists.map((list, place) => polyCells(place, list));
    return { points, cells: joinCells(lists.filter((list) => list.types.length > 0)) };
  }
  const grid: Grid = { kind: geometry.kind, dimensions: geometry.extent.dimensions };
  checkGridSize(grid, context);
  return { points, cells: gridCells(grid), grid };
}

/** The kind of dataset that a mesh came from, as far as its cells still allow it. */
export function kindOf({ grid, cells, extras }: Mesh): Kind {
  if (grid && areGridCells(cells, grid)) return grid.kind;
  return asRecord(extras.vtk).dataset === "polydata" && fitsPolydata(cells) ? "polydata" : "unstructured";
}

/**
 * The dataset for a mesh without sets or corner fields: of the kind that is wanted, or the nearest more general one
 * that holds its points exactly. Polydata is always granted, and takes only cells that one of its lists can hold.
 */
export function toDataset(flat: Mesh, wanted: Kind, context: FormatContext, canTurn = true): Dataset {
  const mesh = withDistinctNames(flat, context);
  const points = (): DataArray => coordinates("Points", mesh.points, 3, asRecord(mesh.extras.vtk).points);
  const { grid, fields } = mesh;
  if (wanted === "polydata") {
    const grouped = groupByList(mesh);
    if (grouped !== mesh) context.lose("the cells change order: polydata lists vertices, lines, polygons, then strips");
    return { geometry: { kind: wanted, points: points(), lists: splitLists(grouped.cells) }, fields: grouped.fields };
  }
  if (wanted === "unstructured" || !grid || !areGridCells(mesh.cells, grid)) {
    return { geometry: { kind: "unstructured", points: points(), cells: mesh.cells }, fields };
  }
  const extent = extentOf(mesh, grid);
  const geometry: GridGeometry = (wanted === "image" ? asImage(mesh, extent, canTurn) : undefined) ??
    (wanted === "curvilinear" ? undefined : asRectilinear(mesh, extent)) ??
    { kind: "curvilinear", extent, points: points() };
  if (gridCellShape({ ...grid, kind: geometry.kind }).type !== gridCellShape(grid).type) {
    context.lose(`the ${grid.kind} grid is written as ${geometry.kind}, which changes the type of its cells`);
  }
  return { geometry, fields };
}

/** The box that the grid of a mesh covers. */
export function extentOf(mesh: Mesh, { dimensions }: Grid): Extent {
  const start = asNumbers(asRecord(mesh.extras.vtk).start, 3);
  return { dimensions, start: start?.every((first) => first === (first | 0)) ? start as Triple : [0, 0, 0] };
}

function asImage(mesh: Mesh, extent: Extent, canTurn: boolean): GridGeometry | undefined {
  const spelled = asRecord(asRecord(mesh.extras.vtk).frame), axes = axesOf(mesh);
  const spacing = asNumbers(spelled.spacing, 3) ?? axes?.map((axis) => axis.length > 1 ? axis[1] - axis[0] : 1);
  const origin = asNumbers(spelled.origin, 3) ?? axes?.map((axis, i) => (axis[0] ?? 0) - extent.start[i] * spacing![i]);
  const direction = (canTurn ? asNumbers(spelled.direction, 9) : undefined) ?? IDENTITY;
  const frame = spacing && origin && { origin, spacing, direction };
  return frame && isImage(mesh, frame, extent) ? { kind: "image", extent, frame } : undefined;
}

function asRectilinear(mesh: Mesh, extent: Extent): GridGeometry | undefined {
  const axes = axesOf(mesh), spelled = asList(asRecord(mesh.extras.vtk).axes);
  return axes &&
    { kind: "rectilinear", extent, axes: axes.map((axis, i) => coordinates("xyz"[i], axis, 1, spelled[i])) };
}

/** What an array of coordinates has that the points of a Mesh cannot show. */
function spellingOf(array: DataArray, points: Mesh["points"]): ValueRecord | undefined {
  const type = Array.isArray(array.values) ? undefined : typeOf(array.values), { componentNames } = array;
  return defined({ type: type === typeOf(points) ? undefined : type, componentNames, information: keptKeys(array) });
}

/** Undoes {@linkcode spellingOf}. */
function coordinates(name: string, values: Mesh["points"], components: number, spelling: Value | undefined): DataArray {
  const { type, componentNames, information } = asRecord(spelling);
  return {
    name,
    components,
    values: restoreType(values, type),
    componentNames: asTexts(componentNames),
    information: asKeys(information),
  };
}

function asNumbers(value: Value | undefined, count: number): number[] | undefined {
  const list = asList(value);
  return list.length === count && list.every((item) => typeof item === "number") ? list : undefined;
}
