// Gmsh's element types. They are here because Gmsh keeps their node order in the Gambit files that it writes too.

import { CellType as T, type ElementType, elementType } from "../../plugin.ts";

const HEXAHEDRON20 = [0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15];
const WEDGE15 = [0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11];
const PYRAMID13 = [0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12];

/** The element types of Gmsh that have a place among VTK's. */
export const GMSH_ELEMENTS: readonly ElementType[] = [
  elementType(4, T.tetra, 4),
  elementType(2, T.triangle, 3),
  elementType(5, T.hexahedron, 8),
  elementType(3, T.quad, 4),
  elementType(6, T.wedge, 6),
  elementType(7, T.pyramid, 5),
  elementType(1, T.line, 2),
  elementType(15, T.vertex, 1),
  elementType(8, T.line3, 3),
  elementType(9, T.triangle6, 6),
  elementType(16, T.quad8, 8),
  elementType(10, T.quad9, 9),
  elementType(11, T.tetra10, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]),
  elementType(17, T.hexahedron20, HEXAHEDRON20),
  elementType(12, T.hexahedron27, [...HEXAHEDRON20, 22, 23, 21, 24, 20, 25, 26]),
  elementType(18, T.wedge15, WEDGE15),
  elementType(13, T.wedge18, [...WEDGE15, 15, 17, 16]),
  elementType(19, T.pyramid13, PYRAMID13),
  // VTK has a number for this pyramid, but no code. Its last node is the centre of the base.
  elementType(14, T.lagrangePyramid, [...PYRAMID13, 13]),
  elementType(26, T.line4, 4),
  elementType(27, T.lagrangeCurve, 5),
  elementType(28, T.lagrangeCurve, 6),
  elementType(21, T.lagrangeTriangle, 10),
  elementType(23, T.lagrangeTriangle, 15),
  elementType(25, T.lagrangeTriangle, 21),
  elementType(36, T.lagrangeQuad, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8, 11, 10, 12, 13, 15, 14]),
  elementType(29, T.lagrangeTetra, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 10, 15, 14, 13, 12, 17, 19, 18, 16]),
];
