// The points and cells of a grid: its <Geometry> and its <Topology>.

import {
  type Axes,
  CellBuilder,
  type Cells,
  checkGridSize,
  checkSize,
  columnOf,
  type Grid,
  gridCells,
  groupBy,
  impliedGeometry,
  List,
  type Mesh,
  type MeshError,
  newArray,
  type NumberArray,
  quote,
  sequence,
  typeOf,
  uniformCells,
} from "../../plugin.ts";
import { addPolyhedron } from "../shared/cell_lists.ts";
import { type Frame, IDENTITY, imageGeometry, type Triple, volumeOf } from "../shared/grids.ts";
import { pointsOfAxes, sizeOf, toCoordinates } from "../shared/stored_arrays.ts";
import type { Element } from "../shared/xml_element.ts";
import { shapeIn, typeWord } from "./document.ts";
import type { Items } from "./items.ts";
import { LAST_COUNTED, POLYHEDRON, TOPOLOGIES } from "./syntax.ts";

/** A mesh without its arrays. */
export type Geometry = Pick<Mesh, "points" | "cells" | "grid">;

const SHORT_NAMES = new Map([["tri", "triangle"], ["quad", "quadrilateral"], ["tet", "tetrahedron"], [
  "hex",
  "hexahedron",
]]);
const BY_CODE = groupBy(TOPOLOGIES, ({ code }) => code);

/** Reads the points and cells of a uniform grid. */
export function readGeometry(grid: Element, items: Items): Geometry {
  const geometry = items.target(grid.child("Geometry")), topology = items.target(grid.child("Topology"));
  const type = typeWord(topology, "TopologyType", ""), { context } = items.document;
  if (!/^[23]d(s|rect|corect)mesh$/.test(type)) {
    const points = readPoints(geometry, items);
    return { points, cells: readCells(topology, type, items) };
  }
  const shape = shapeIn(topology, "Dimensions") ?? shapeIn(topology, "NumberOfElements");
  if (!shape || shape.length > 3) throw topology.error("needs Dimensions, with the points along each axis");
  const dimensions = [...shape.toReversed(), 1, 1].slice(0, 3) as Triple;
  const form = typeWord(geometry, "GeometryType", "xyz");
  if (form.startsWith("origin")) {
    return imageGeometry(readFrame(geometry, items), { start: [0, 0, 0], dimensions }, context);
  }
  if (form.startsWith("vx")) {
    const axes = readAxes(geometry, dimensions, items);
    return impliedGeometry(
      { kind: "rectilinear", dimensions: axes.map(({ length }) => length) as Triple },
      axes,
      context,
    );
  }
  const structure: Grid = { kind: "curvilinear", dimensions }, points = readPoints(geometry, items);
  checkGridSize(structure, context);
  if (points.length !== 3 * volumeOf(dimensions)) {
    throw geometry.error(`has ${points.length / 3} points for a grid of ${shape.join(" x ")}`);
  }
  return { points, cells: gridCells(structure), grid: structure };
}

function readPoints(geometry: Element, items: Items): Mesh["points"] {
  const form = typeWord(geometry, "GeometryType", "xyz"), { context } = items.document;
  if (!/^(xyz?|x_y(_z)?|x)$/.test(form)) throw geometry.error(`has the type ${quote(form)}; expected XYZ, XY or X_Y_Z`);
  const width = form.replaceAll("_", "").length;
  const arrays = items.within(geometry, form.includes("_") ? width : 1).map(({ values }) => values), [first] = arrays;
  if (arrays.length > 1 ? arrays.some(({ length }) => length !== first.length) : first.length % width) {
    throw geometry.error(`does not have ${width} coordinates for each point`);
  }
  if (hasOrigin(geometry)) context.lose(`the Origin of <Geometry> is not added to the points`);
  if (form === "xyz") return toCoordinates(first, context);
  const axes = arrays.length > 1 ? arrays : Array.from({ length: width }, (_, axis) => columnOf(first, axis, width));
  return pointsOfAxes(axes, context);
}

/** Version 3 may give the points an origin, which VTK ignores too. */
function hasOrigin(geometry: Element): boolean {
  return /[1-9]/.test(geometry.get("Origin") ?? "");
}

/** The origin and the spacing are in the order of `Dimensions`, with x last. */
function readFrame(geometry: Element, items: Items): Frame {
  const [origin, spacing] = items.within(geometry, 2).map(({ values }, fill) => {
    if (values.length < 2 || values.length > 3) throw geometry.error("needs an origin and a spacing of 2 or 3 numbers");
    return [...Array.from<number | bigint, number>(values, Number).reverse(), fill].slice(0, 3);
  });
  return { origin, spacing, direction: IDENTITY };
}

function readAxes(geometry: Element, dimensions: Triple, items: Items): Axes {
  const count = typeWord(geometry, "GeometryType", "") === "vxvy" ? 2 : 3;
  const axes: NumberArray[] = items.within(geometry, count).map(({ values }) => values);
  if (count === 2) axes.push(newArray(typeOf(axes[0]), 1));
  const lengths = axes.map(({ length }) => length);
  // The library of version 3 writes these Dimensions with x first.
  if (String(lengths.toSorted()) !== String(dimensions.toSorted())) {
    throw geometry.error(`has ${lengths.join(", ")} values along x, y and z, where the topology has ${dimensions}`);
  }
  return axes.map((axis) => toCoordinates(axis, items.document.context));
}

function readCells(topology: Element, type: string, items: Items): Cells {
  const declared = shapeIn(topology, "NumberOfElements") ?? shapeIn(topology, "Dimensions");
  const name = type.replace(/^[a-z]+/, (stem) => SHORT_NAMES.get(stem) ?? stem), base = topology.count("BaseOffset", 0);
  const fitting = TOPOLOGIES.filter((known) => known.name.toLowerCase() === name);
  if (fitting.length === 0 && name !== "mixed") throw topology.error(`has the type ${quote(type)}, which is not read`);
  if (shapeIn(topology, "Order")?.some((node, k) => node !== k)) {
    throw topology.error("has an Order, which is not read");
  }
  const isStream = name === "mixed" || name === "polyhedron";
  if (isStream) {
    const stream = items.indices(topology, items.connectivity(topology));
    return readStream(topology, stream, name === "mixed", base, declared?.[0]);
  }
  const item = topology.all("DataItem", "DataStructure").length > 0 ? items.connectivity(topology) : undefined;
  const [{ code, toVtk }] = fitting, count = declared?.[0];
  const implied = item && item.shape.length > 1
    ? item.shape.at(-1)
    : item && count
    ? item.values.length / count
    : undefined;
  const size = code > LAST_COUNTED ? toVtk.length : topology.count("NodesPerElement", 0) || implied || toVtk.length;
  // Without an array, the cells take the points in turn.
  const length = item ? item.values.length : size * sizeOf(declared ?? [0]);
  checkSize(9 * length, "the cells", items.document.context);
  if (length > 0 && !(Number.isInteger(size) && length % size === 0)) {
    throw topology.error(`has ${length} indices, which do not make cells of ${size} nodes`);
  }
  if (declared && length !== size * sizeOf(declared) && length !== size * declared[0]) {
    items.document.context.warn(`<Topology> declares ${declared.join(" x ")} cells, but has ${length / size}`);
  }
  const { type: cellType } = fitting.find(({ toVtk }) => toVtk.length === size) ?? fitting.at(-1)!;
  return uniformCells(cellType, item ? items.indices(topology, item, base) : sequence(length), size || 1);
}

/** Cells that each begin with their code, or else are all polyhedra. */
function readStream(topology: Element, stream: Uint32Array, isMixed: boolean, base: number, count?: number): Cells {
  const cells = new CellBuilder(), faces = new List("uint32");
  const cutShort = (): MeshError => topology.error(`ends inside cell ${cells.count}`);
  let at = 0;
  const take = (): number => {
    if (at >= stream.length) throw cutShort();
    return stream[at++];
  };
  while (at < stream.length) {
    const code = isMixed ? take() : POLYHEDRON, fitting = BY_CODE.get(code);
    if (!fitting) throw topology.error(`gives cell ${cells.count} the type ${code}, which is not read`);
    if (code === POLYHEDRON) {
      const start = faces.length;
      faces.push(take());
      for (let left = stream[at - 1]; left > 0; left--) {
        faces.push(take());
        for (let size = stream[at - 1]; size > 0; size--) faces.push(take() - base);
      }
      addPolyhedron(cells, faces.values, start);
      continue;
    }
    const size = code > LAST_COUNTED ? fitting[0].toVtk.length : take();
    if (at + size > stream.length) throw cutShort();
    for (let k = 0; k < size; k++) cells.node(stream[at++] - base);
    cells.close(fitting[fitting[0].toVtk.length === size ? 0 : fitting.length - 1].type);
  }
  if (count !== undefined && count !== cells.count && count !== stream.length) {
    throw topology.error(`declares ${count} cells, but has ${cells.count}`);
  }
  return { ...cells.finish(), ...faces.length > 0 && { faces: faces.finish() } };
}
