// The elements of CGNS, after "Unstructured Grid Element Numbering Conventions" in its standard, the SIDS.

import { CellType as T, type ElementType, elementType, sequence, shapeOf } from "../../plugin.ts";

/** An element, which may have more nodes than its cell takes. */
export interface Element extends ElementType {
  size: number;
}

/** The types of section that are not one element. */
export const [MIXED, NGON, NFACE] = [20, 22, 23];

const HEX20 = [...sequence(12), 16, 17, 18, 19, 12, 13, 14, 15];
const WEDGE15 = [...sequence(9), 12, 13, 14, 9, 10, 11];

const WHOLE = [
  elementType(2, T.vertex, 1),
  elementType(3, T.line, 2),
  elementType(4, T.line3, 3),
  elementType(5, T.triangle, 3),
  elementType(6, T.triangle6, 6),
  elementType(7, T.quad, 4),
  elementType(8, T.quad8, 8),
  elementType(9, T.quad9, 9),
  elementType(10, T.tetra, 4),
  elementType(11, T.tetra10, 10),
  elementType(12, T.pyramid, 5),
  elementType(13, T.lagrangePyramid, 14),
  elementType(14, T.wedge, 6),
  elementType(15, T.wedge15, WEDGE15),
  elementType(16, T.wedge18, [...WEDGE15, 15, 16, 17]),
  elementType(17, T.hexahedron, 8),
  elementType(18, T.hexahedron20, HEX20),
  elementType(19, T.hexahedron27, [...HEX20, 24, 22, 21, 23, 20, 25, 26]),
  elementType(21, T.pyramid13, 13),
  elementType(24, T.line4, 4),
];

/** The cubic and quartic elements, whose codes run on from 25: each shape, with its numbers of nodes. */
const HIGHER: readonly (readonly [type: number, ...sizes: number[]])[] = [
  [T.triangle, 9, 10],
  [T.quad, 12, 16],
  [T.tetra, 16, 20],
  [T.pyramid, 21, 29, 30],
  [T.wedge, 24, 38, 40],
  [T.hexahedron, 32, 56, 64],
  [T.line, 5],
  [T.triangle, 12, 15],
  [T.quad, 16, 25],
  [T.tetra, 22, 34, 35],
  [T.pyramid, 29, 50, 55],
  [T.wedge, 33, 66, 75],
  [T.hexahedron, 44, 98, 125],
];

/** The elements by code. Those above second order give only their corners. */
export const ELEMENTS: ReadonlyMap<number, Element> = new Map([
  ...WHOLE.map((element) => ({ ...element, size: element.toVtk.length })),
  ...HIGHER.flatMap(([type, ...sizes]) => sizes.map((size) => ({ type, size })))
    .map(({ type, size }, i) => ({ ...elementType(25 + i, type, shapeOf(type)!.size), size })),
].map((element): [number, Element] => [element.code, element]));

/** Today's code for one in a file. Version 3.0 alone had the pyramid of 13 nodes among the others. */
export function currentCode(code: number, version: number): number {
  if (version < 2.999 || version > 3.099 || code < 13 || code >= NGON) return code;
  return code === 13 ? 21 : code - 1;
}
