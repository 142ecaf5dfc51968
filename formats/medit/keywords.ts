import {
  CellType as T,
  elementOfPlaces,
  type ElementType,
  elementType,
  type Place,
  placesOfNodes,
} from "../../plugin.ts";
import { layoutOf } from "./layouts.ts";

/** The elements whose node order needs no table. It is VTK's in all of them. */
export const ELEMENTS = [
  elementType("Edges", T.line, 2),
  elementType("Triangles", T.triangle, 3),
  elementType("Quadrilaterals", T.quad, 4),
  elementType("Tetrahedra", T.tetra, 4),
  elementType("Hexahedra", T.hexahedron, 8),
  elementType("Prisms", T.wedge, 6),
  elementType("Pyramids", T.pyramid, 5),
  elementType("EdgesP2", T.line3, 3),
  elementType("TrianglesP2", T.triangle6, 6),
  elementType("QuadrilateralsQ2", T.quad9, 9),
  elementType("TetrahedraP2", T.tetra10, 10),
];

/** A keyword of elements of one shape and order. */
export interface Family {
  name: string;
  linear: number;
  order: number;
  /** The nodes of an element. */
  size: number;
  /** The keyword of the table that says where each node lies. */
  ordering: string;
}

/** The keywords of elements, which go up to fourth order. */
export const FAMILIES: readonly Family[] = [1, 2, 3, 4].flatMap((order) =>
  ELEMENTS.slice(0, 7).map(({ code, type: linear }) => {
    const full = code + (linear === T.quad || linear === T.hexahedron ? "Q" : "P") + order;
    const name = order === 1 ? code : full;
    return { name, linear, order, size: layoutOf(name)!.row.length - 1, ordering: full + "Ordering" };
  })
);

/** The axes along which a shape is a simplex. Its table then starts each row with the weight of the first corner. */
const SIMPLEX_AXES: Record<number, number> = { [T.triangle]: 2, [T.wedge]: 2, [T.tetra]: 3 };

/** The element that a table of node order describes, or undefined if it does not list each node once. */
export function orderedElement({ name, linear, order }: Family, rows: number[][]): ElementType<string> | undefined {
  const places = rows.map((row) => [...row.slice(SIMPLEX_AXES[linear] ? 1 : 0), 0, 0].slice(0, 3));
  return elementOfPlaces(name, linear, order, places);
}

/** The table for an element whose nodes are in VTK's order. */
export function orderingOf({ linear, order, size, ordering }: Family, type: number): number[][] {
  const axes = SIMPLEX_AXES[linear], width = layoutOf(ordering)!.row.length;
  return placesOfNodes(type, size).map((place: Place) => {
    const row = place.map((x) => Math.round(order * x));
    if (axes) row.unshift(row.slice(0, axes).reduce((rest, x) => rest - x, order));
    return row.slice(0, width);
  });
}

/** The elements that are written with a table. */
export const TABLED_ELEMENTS = [
  elementType("HexahedraQ2", T.hexahedron27, 27),
  elementType("PrismsP2", T.wedge18, 18),
  elementType("EdgesP3", T.line4, 4),
  ...FAMILIES.filter(({ name, order }) => name === "PyramidsP2" || (order > 2 && name !== "EdgesP3")).map((family) => {
    const shapes: number[] = [T.line, T.triangle, T.quad, T.tetra, T.hexahedron, T.wedge, T.pyramid];
    return elementType(family.name, T.lagrangeCurve + shapes.indexOf(family.linear), family.size);
  }),
];

/** A keyword that lists vertices, or elements of one type by their number among that type. It is a set of its name. */
export interface Listing {
  name: string;
  type?: number;
}

/** The keywords that list vertices or elements. */
export const LISTINGS: readonly Listing[] = [
  { name: "Corners" },
  { name: "RequiredVertices" },
  { name: "Ridges", type: T.line },
  ...ELEMENTS.slice(0, 4).map(({ code, type }) => ({ name: "Required" + code, type })),
];

/** The keywords that list vectors, each with the keyword that gives them to vertices. */
export const VECTORS = [
  { name: "Normals", atVertices: "NormalAtVertices", role: "normal" },
  { name: "Tangents", atVertices: "TangentAtVertices", role: "vector" },
] as const;

/** The keywords of solutions, each with the type of the cells that it has rows for. */
export const SOLUTIONS: readonly Listing[] = [
  { name: "SolAtVertices" },
  ...ELEMENTS.slice(0, 7).map(({ code, type }) => ({ name: "SolAt" + code, type })),
];

/** For each of xx, xy, yy, xz, yz and zz, which is a symmetric matrix in a file, its place in VTK's order. */
export const SYMMETRIC_ORDER = [0, 3, 1, 5, 4, 2];

/** The components of a symmetric matrix in the plane, for which VTK has no order. */
export const PLANE_SYMMETRIC = ["xx", "xy", "yy"];
