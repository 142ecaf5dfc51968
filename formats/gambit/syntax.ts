import { CellType as T, type ElementType, elementType, shapeOf } from "../../plugin.ts";

/** What cannot be in a name: readers trim blanks, and a slash starts a comment. */
export const UNSAFE = /\p{Cc}|^[\s/]|\s$/u;

/** The columns that a name has. */
export const NAME_WIDTH = 32;

/** What a group has unless its extras say otherwise: it is a fluid, with one solver flag. */
export const GROUP_DEFAULTS = { material: 2, flags: [0] };

/** From this id on, an id fills its eight columns and touches the one before. */
export const FUSED_ID = 10_000_000;

/** The greatest id that fits its columns. */
export const MAX_ID = 99_999_999;

/** An element type, with the place among its shape's faces of each of Gambit's faces. */
export interface GambitElement extends ElementType {
  faces: readonly number[];
}

/** For the codes from 1, the corners of Gambit's faces in VTK's order of nodes. An edge's two ends are our guess. */
const FACES = [
  "0 1",
  "01 12 23 03",
  "01 12 02",
  "0145 1256 2367 0347 0123 4567",
  "0134 1245 0235 012 345",
  "012 013 123 023",
  "0123 014 124 234 034",
];

/** Lines and surfaces walk their perimeter. Solids are numbered along their axes, so their corners do not come first. */
export const ELEMENTS: readonly GambitElement[] = [
  elementType(6, T.tetra, 4),
  elementType(4, T.hexahedron, [0, 1, 3, 2, 4, 5, 7, 6]),
  elementType(3, T.triangle, 3),
  elementType(2, T.quad, 4),
  elementType(5, T.wedge, 6),
  elementType(7, T.pyramid, [0, 1, 3, 2, 4]),
  elementType(1, T.line, 2),
  elementType(1, T.line3, [0, 2, 1]),
  elementType(2, T.quad8, [0, 2, 4, 6, 1, 3, 5, 7]),
  elementType(2, T.quad9, [0, 2, 4, 6, 1, 3, 5, 7, 8]),
  elementType(3, T.triangle6, [0, 2, 4, 1, 3, 5]),
  elementType(3, T.triangle7, [0, 2, 4, 1, 3, 5, 6]),
  elementType(4, T.hexahedron20, [0, 2, 7, 5, 12, 14, 19, 17, 1, 4, 6, 3, 13, 16, 18, 15, 8, 9, 11, 10]),
  // deno-fmt-ignore
  elementType(4, T.hexahedron27, [
    0, 2, 8, 6, 18, 20, 26, 24, 1, 5, 7, 3, 19, 23, 25, 21, 9, 11, 17, 15, 12, 14, 10, 16, 4, 22, 13,
  ]),
  elementType(5, T.wedge15, [0, 2, 5, 9, 11, 14, 1, 4, 3, 10, 13, 12, 6, 7, 8]),
  elementType(5, T.wedge18, [0, 2, 5, 12, 14, 17, 1, 4, 3, 13, 16, 15, 6, 8, 11, 7, 10, 9]),
  elementType(6, T.tetra10, [0, 2, 5, 9, 1, 4, 3, 6, 7, 8]),
  elementType(7, T.pyramid13, [0, 2, 7, 5, 12, 1, 4, 6, 3, 8, 9, 11, 10]),
  elementType(7, T.lagrangePyramid, [0, 2, 8, 6, 13, 1, 5, 7, 3, 9, 10, 12, 11, 4]),
].map((kind) => {
  const rings = shapeOf(kind.type)!.faces.map((ring) => ring.toSorted().join(""));
  return { ...kind, faces: FACES[kind.code - 1].split(" ").map((corners) => rings.indexOf(corners)) };
});
