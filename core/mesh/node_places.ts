// Where the nodes of a curved cell lie in its reference shape. Two numberings are matched by place, so that no order
// needs a table of its own.

import { CellType as T, lists, type NodeLists, shapeOf } from "./cell_types.ts";

/** A node's x, y and z in a shape whose corner 0 is the origin, and whose edges from there lie along the axes. */
export type Place = readonly number[];

const CORNERS: Record<number, NodeLists> = {
  [T.vertex]: lists("000"),
  [T.line]: lists("000 100"),
  [T.triangle]: lists("000 100 010"),
  [T.quad]: lists("000 100 110 010"),
  [T.tetra]: lists("000 100 010 001"),
  [T.hexahedron]: lists("000 100 110 010 001 101 111 011"),
  [T.wedge]: lists("000 100 010 001 101 011"),
  [T.pyramid]: lists("000 100 110 010 001"),
};

/** The edges in the order and direction in which VTK's Lagrange cells list their nodes. */
const EDGES: Record<number, string> = {
  [T.line]: "01",
  [T.triangle]: "01 12 20",
  [T.quad]: "01 12 32 03",
  [T.tetra]: "01 12 20 03 13 23",
  [T.hexahedron]: "01 12 32 03 45 56 76 47 04 15 26 37",
  [T.wedge]: "01 12 20 34 45 53 03 14 25",
  [T.pyramid]: "01 12 23 30 04 14 24 34",
};

/** Lagrange cells with a node in each face and one in the middle, by their size: the type that their first nodes make. */
const ENRICHED: Record<number, Record<number, number>> = {
  [T.lagrangeTriangle]: { 7: T.triangle7 },
  [T.lagrangeTetra]: { 15: T.tetra10 },
  [T.lagrangeWedge]: { 21: T.wedge15 },
};

/** No format has elements of a higher order, so the nodes of such a cell need not be found. */
const MAX_ORDER = 20;

/**
 * The places of a cell's nodes, from 0 to 1 along each axis. The list ends early where the others are not known, or
 * are control points, which do not lie in the cell. `degrees` are the orders along each axis, where those may differ.
 */
export function placesOfNodes(type: number, size: number, degrees?: readonly number[]): Place[] {
  const shape = shapeOf(ENRICHED[type]?.[size] ?? type), corners = shape && CORNERS[shape.linear];
  if (!corners || size < corners.length) return [];
  const { linear, between } = shape, isLagrange = type >= T.lagrangeCurve && type <= T.lagrangePyramid;
  if (shape.size > 0 || !isLagrange) {
    const centre = (ends: readonly number[]): Place =>
      [0, 1, 2].map((axis) => ends.reduce((sum, end) => sum + corners[end][axis], 0) / ends.length);
    return [...corners, ...between.map(centre)];
  }
  const isUneven = degrees !== undefined && [T.quad, T.hexahedron, T.wedge].some((type) => type === linear);
  let places: Place[] = [...corners];
  for (let order = 1; order <= (isUneven ? 1 : MAX_ORDER); order++) {
    const orders = [0, 1, 2].map((axis) => isUneven && axis < shape.dimension ? degrees[axis] : order);
    if (!orders.every((order) => Number.isInteger(order) && order >= 1 && order <= MAX_ORDER)) break;
    const scaled = (lattice: Place[]): Place[] => lattice.map((place) => place.map((x, axis) => x / orders[axis]));
    const outer = outerPlaces(linear, orders, EDGES[linear]), inner = innerNodes(linear, orders);
    if (outer.length + inner.length === size) return scaled([...outer, ...inner]);
    // VTK has no type for Gmsh's incomplete cells, whose nodes are all on their edges. They pass as Lagrange cells
    // that end early. One that would have the size of a whole cell of a lower order lists its first node again.
    if (outer.length === size) places = scaled(outer);
    if (outer.length + 1 === size && shape.dimension === 2 && order > 3) places = scaled([...outer, outer[0]]);
    if (outer.length >= size) break;
  }
  return places;
}

/** The types with this shape that may have `size` nodes: those of a fixed size, then the Lagrange cell. */
export function typesOfShape(linear: number, size: number): number[] {
  return Object.values(T).filter((type) => {
    const shape = shapeOf(type);
    return shape?.linear === linear && (shape.size || size) === size && type <= T.lagrangePyramid;
  });
}

/** For each wanted place, which of `places` it is. Undefined if one is missing. */
export function matchPlaces(wanted: readonly Place[], places: readonly Place[]): number[] | undefined {
  const keyOf = (place: Place): number => place.reduce((key, x) => key * 0x10000 + Math.round(x * 5040), 0);
  const numbers = new Map(places.map((place, k) => [keyOf(place), k] as const).reverse());
  const found = wanted.map((place) => numbers.get(keyOf(place)) ?? -1);
  return found.includes(-1) ? undefined : found;
}

/** The place in the mirror image of a surface or a volume, which has the other hand. */
export function mirrorPlace([x, y, z]: Place): Place {
  return [y, x, z];
}

/** On a lattice of so many steps along each axis: the corners, then the nodes inside each of `edges`, as "01 12". */
export function outerPlaces(linear: number, orders: readonly number[], edges: string): Place[] {
  const corners = CORNERS[linear].map((corner) => corner.map((x, axis) => x * orders[axis]));
  return [...corners, ...lists(edges).flatMap(([from, to]) => grid(corners[from], corners[to]))];
}

/**
 * Moves the places of a smaller shape to the inside of a face or a body. `frame` is the corner for their origin, then
 * those that their axes point to.
 */
export function innerPlaces(places: readonly Place[], [origin, ...ends]: readonly Place[]): Place[] {
  return places.map((place) =>
    origin.map((start, axis) => ends.reduce((x, end, k) => x + (place[k] + 1) * Math.sign(end[axis] - start), start))
  );
}

/** The lattice inside the box that goes from `origin` toward each of `ends`, with the first running fastest. */
function grid(origin: Place, ...ends: Place[]): Place[] {
  const [nx, ny = 1, nz = 1] = ends.map((end) => Math.max(...end.map((x, axis) => Math.abs(x - origin[axis]))) - 1);
  const places = Array.from({ length: nx * ny * nz }, (_, i) => [i % nx, (i / nx | 0) % ny, i / nx / ny | 0]);
  return innerPlaces(places, [origin, ...ends]);
}

/** The nodes of a Lagrange cell that are on no edge. */
function innerNodes(linear: number, orders: readonly number[]): Place[] {
  const [order] = orders, corners = outerPlaces(linear, orders, EDGES[linear]);
  const frames = (text: string): Place[][] => lists(text).map((frame) => frame.map((corner) => corners[corner]));
  const grids = (text: string): Place[] => frames(text).flatMap(([origin, ...ends]) => grid(origin, ...ends));
  const nested = (shape: number, order: number, text: string): Place[] =>
    frames(text).flatMap((frame) => innerPlaces(simplex(shape, order), frame));
  const inTriangle = ([x, y]: Place): boolean => x + y < order;
  switch (linear) {
    case T.triangle:
      return nested(T.triangle, order - 3, "012");
    case T.quad:
      return grids("013");
    case T.tetra:
      return [...nested(T.triangle, order - 3, "013 231 032 021"), ...nested(T.tetra, order - 4, "0123")];
    case T.hexahedron:
      return grids("034 125 014 327 013 457 0134");
    case T.wedge:
      return [...grids("012 345").filter(inTriangle), ...grids("013 124 205"), ...grids("0123").filter(inTriangle)];
    case T.pyramid:
      // VTK has a number for this cell, but no code and no order of nodes. Ours is the base, the sides, the body.
      return [
        ...grids("013"),
        ...nested(T.triangle, order - 3, "014 124 234 304"),
        ...grids("0134").filter(([x, y, z]) => Math.max(x, y) + z < order),
      ];
    default:
      return [];
  }
}

function simplex(linear: number, order: number): Place[] {
  if (order <= 0) return order === 0 ? [[0, 0, 0]] : [];
  const orders = [order, order, order];
  return [...outerPlaces(linear, orders, EDGES[linear]), ...innerNodes(linear, orders)];
}
