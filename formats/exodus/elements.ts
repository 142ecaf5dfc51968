// The elements of Exodus, with the node order and side numbers of the library's own tables.

import { CellType as T, type ElementType, elementType, sequence, shapeOf } from "../../plugin.ts";

const HEX20 = [...sequence(12), 16, 17, 18, 19, 12, 13, 14, 15];
const WEDGE15 = [...sequence(9), 12, 13, 14, 9, 10, 11];

/** The elements that are cells, under the names that are written. meshio fails on `TETRA4` and `WEDGE6`. */
export const ELEMENTS: readonly ElementType<string>[] = [
  elementType("HEX8", T.hexahedron, 8),
  elementType("TETRA", T.tetra, 4),
  elementType("TRI3", T.triangle, 3),
  elementType("QUAD4", T.quad, 4),
  elementType("WEDGE", T.wedge, 6),
  elementType("PYRAMID", T.pyramid, 5),
  elementType("BAR2", T.line, 2),
  elementType("SPHERE", T.vertex, 1),
  elementType("HEX20", T.hexahedron20, HEX20),
  elementType("HEX27", T.hexahedron27, [...HEX20, 23, 24, 25, 26, 21, 22, 20]),
  elementType("TETRA10", T.tetra10, 10),
  elementType("TRI6", T.triangle6, 6),
  elementType("TRI7", T.triangle7, 7),
  elementType("QUAD8", T.quad8, 8),
  elementType("QUAD9", T.quad9, 9),
  elementType("WEDGE12", T.wedge12, 12),
  elementType("WEDGE15", T.wedge15, WEDGE15),
  elementType("WEDGE18", T.wedge18, [...WEDGE15, 15, 16, 17]),
  elementType("PYRAMID13", T.pyramid13, 13),
  elementType("PYRAMID14", T.lagrangePyramid, 14),
  elementType("BAR3", T.line3, 3),
  elementType("BAR4", T.line4, 4),
  elementType("NSIDED", T.polygon, 0),
  elementType("NFACED", T.polyhedron, 0),
];

/** As in the library, the first letters of a name give the shape, and the number of nodes gives the rest. */
const SHAPES: readonly [RegExp, number][] = [
  [/^HEX/i, T.hexahedron],
  [/^TET/i, T.tetra],
  [/^WED/i, T.wedge],
  [/^PYR/i, T.pyramid],
  [/^TRI/i, T.triangle],
  [/^(QUA|SHE)/i, T.quad],
  [/^(BAR|BEA|TRU|EDG|ROD|STR)/i, T.line],
  [/^(SPH|CIR|POI|NOD|PAR)/i, T.vertex],
  [/^NSI/i, T.polygon],
  [/^NFA/i, T.polyhedron],
];

/** The element with this name and number of nodes, or else the largest whose nodes are the first of those. */
export function elementNamed(name: string, size: number, dimension: number): ElementType<string> | undefined {
  let shape = SHAPES.find(([pattern]) => pattern.test(name))?.[1];
  if (/^SHE/i.test(name) && size < 4) shape = size === 3 && dimension === 3 ? T.triangle : T.line;
  const alike = ELEMENTS.filter(({ type }) => shapeOf(type)!.linear === shape);
  // WEDGE20 and WEDGE21 have the centres of their faces in another order than WEDGE18.
  const fitting = alike.filter(({ code, toVtk }) => code === "WEDGE18" ? size === 18 : toVtk.length <= size);
  return fitting.at(-1);
}

/** For each side of a solid, its place among the cell's faces. Other cells have theirs in the same order. */
const FACE_OF_SIDE: Readonly<Record<number, readonly number[]>> = {
  [T.hexahedron]: [2, 1, 3, 0, 4, 5],
  [T.wedge]: [2, 3, 4, 0, 1],
  [T.pyramid]: [1, 2, 3, 4, 0],
};

/** The sides 1 and 2 of a shell or a beam are the whole element, from the front and from the back. Its edges follow. */
export const WHOLE_SIDES = 2;

/** The face that a side is. It is negative for the whole of a shell, and may be one that the cell lacks. */
export function faceOfSide(type: number, side: number, isShell: boolean): number {
  return FACE_OF_SIDE[shapeOf(type)!.linear]?.[side - 1] ?? side - 1 - (isShell ? WHOLE_SIDES : 0);
}

/** Undoes {@linkcode faceOfSide}. */
export function sideOfFace(type: number, face: number, isShell: boolean): number {
  return 1 + (FACE_OF_SIDE[shapeOf(type)!.linear]?.indexOf(face) ?? face + (isShell ? WHOLE_SIDES : 0));
}

/** The number of nodes on a face of a cell, or in the whole cell for a negative face. */
export function nodesOnFace(type: number, size: number, face: number): number {
  const { faces, between } = shapeOf(type)!, ring = faces[face];
  if (face < 0) return size;
  if (type === T.lagrangePyramid) return ring.length === 4 ? 9 : 6;
  return ring ? ring.length + between.filter((ends) => ends.every((end) => ring.includes(end))).length : 2;
}

/** Whether elements of this name have {@linkcode WHOLE_SIDES}. */
export function isShellName(name: string, type: number, dimension: number): boolean {
  const own = shapeOf(type)!.dimension;
  if (own === 1) return dimension > 1 && !/^EDG/i.test(name);
  return own === 2 && (/SHE/i.test(name) || (/^TRI/i.test(name) && dimension === 3));
}
