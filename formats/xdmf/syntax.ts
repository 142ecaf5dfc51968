// The words of XDMF, after "XDMF Model and Format" and the tables of its library.

import { CellType as T, type ElementType, elementType, type FieldRole } from "../../plugin.ts";

/** A topology. Its code is its number in a mixed one, and its nodes are in VTK's order. */
export interface Topology extends ElementType {
  name: string;
}

/** Where two have one name, the one with a fixed size comes first. */
export const TOPOLOGIES: readonly Topology[] = ([
  ["Triangle", 4, T.triangle, 3],
  ["Quadrilateral", 5, T.quad, 4],
  ["Tetrahedron", 6, T.tetra, 4],
  ["Pyramid", 7, T.pyramid, 5],
  ["Wedge", 8, T.wedge, 6],
  ["Hexahedron", 9, T.hexahedron, 8],
  ["Polyvertex", 1, T.vertex, 1],
  ["Polyvertex", 1, T.polyVertex, 0],
  ["Polyline", 2, T.line, 2],
  ["Polyline", 2, T.polyLine, 0],
  ["Polygon", 3, T.polygon, 0],
  ["Polyhedron", 16, T.polyhedron, 0],
  ["Edge_3", 34, T.line3, 3],
  ["Quadrilateral_9", 35, T.quad9, 9],
  ["Triangle_6", 36, T.triangle6, 6],
  ["Quadrilateral_8", 37, T.quad8, 8],
  ["Tetrahedron_10", 38, T.tetra10, 10],
  ["Pyramid_13", 39, T.pyramid13, 13],
  ["Wedge_15", 40, T.wedge15, 15],
  ["Wedge_18", 41, T.wedge18, 18],
  ["Hexahedron_20", 48, T.hexahedron20, 20],
  ["Hexahedron_24", 49, T.hexahedron24, 24],
  ["Hexahedron_27", 50, T.hexahedron27, 27],
] as const).map(([name, code, type, size]) => ({ name, ...elementType<number>(code, type, size) }));

/** In a mixed topology, the codes up to this one are followed by a number of nodes. */
export const LAST_COUNTED = 3;

/** The code of a polyhedron, which is followed by its faces. */
export const POLYHEDRON = 16;

/** The components of a `Tensor6`, whose order is not VTK's. */
export const TENSOR6 = ["XX", "XY", "XZ", "YY", "YZ", "ZZ"];

/** The types of attribute that stand for a role, with their numbers of components. */
export const TYPED_ROLES: readonly [type: string, role: FieldRole, components: number][] = [
  ["Vector", "vector", 3],
  ["Tensor", "tensor", 9],
  ["GlobalID", "id", 1],
];
