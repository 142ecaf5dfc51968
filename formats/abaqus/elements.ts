// Abaqus has hundreds of elements, whose names tell their shape.

import { CellType as T, type ElementType, elementType, sequence, shapeOf } from "../../plugin.ts";

/** The cell field that names each cell's element, where one shape has several. */
export const ELEMENT_FIELD = "abaqus:element";

/** The shapes, each with the element that a mesh in space is given. A line's middle node comes second. */
export const ELEMENTS: readonly ElementType<string>[] = [
  elementType("C3D4", T.tetra, 4),
  elementType("C3D8", T.hexahedron, 8),
  elementType("S3", T.triangle, 3),
  elementType("S4", T.quad, 4),
  elementType("C3D10", T.tetra10, 10),
  elementType("C3D20", T.hexahedron20, 20),
  elementType("C3D6", T.wedge, 6),
  elementType("C3D15", T.wedge15, 15),
  elementType("C3D5", T.pyramid, 5),
  elementType("C3D27", T.hexahedron27, [...sequence(20), 26, 24, 23, 25, 21, 22, 20]),
  elementType("STRI65", T.triangle6, 6),
  elementType("S8R", T.quad8, 8),
  elementType("S9R5", T.quad9, 9),
  elementType("T3D2", T.line, 2),
  elementType("T3D3", T.line3, [0, 2, 1]),
  elementType("MASS", T.vertex, 1),
];

/** The elements that a mesh in the plane is given instead. */
export const PLANE_ELEMENTS: readonly string[] = ["CPS3", "CPS4", "CPS6", "CPS8"];

const SHELL = /^(?:S|DS|STRI|M3D|SFM3D|R3D)(\d)/;

/** Families by dimension. The pattern captures the number of nodes, or else that follows it. */
const FAMILIES: readonly (readonly [dimension: number, pattern: RegExp, size?: number])[] = [
  [3, /^(?:C3D|DC3D|DCC3D|AC3D|EC3D|FC3D|F3D|Q3D|QC3D|EMC3D|COH3D|GK3D|SC|CSS)(\d+)(?![\dL])/],
  [
    2,
    /^(?:CPS|CPE|CPEG|CAX|CGAX|DC2D|DCC2D|DCAX|DCCAX|AC2D|ACAX|COH2D|COHAX|WARP2D|EMC2D|GKPS|GKPE|GKAX)([3468])(?!\d)/,
  ],
  [2, SHELL],
  [1, /^(?:T[23]D|R2D|RAX|RB[23]D|CONN[23]D|DC1D|DCC1D|AC1D)(\d)/],
  [1, /^((B|PIPE)[23]2|ELBOW32|(D?SAX|MG?AX|SFMG?AX)2|D$)/, 3],
  [1, /^((B|PIPE)[23][13]|ELBOW31|(D?SAX|MG?AX|SFMG?AX)1|FRAME[23]D|(SPRING|DASHPOT)[A2]|D?GAP|JOINTC)/, 2],
  [0, /^(MASS|ROTARYI|HEATCAP|(SPRING|DASHPOT)1|DCOUP[23]D)$/, 1],
];

/** The element of this name in upper case, or undefined if no cell has its shape. */
export function elementNamed(name: string): ElementType<string> | undefined {
  if (!/^\w+$/.test(name)) return undefined;
  for (const [dimension, pattern, size] of FAMILIES) {
    const match = pattern.exec(name);
    if (!match) continue;
    const shape = ELEMENTS.find(({ type, toVtk }) =>
      toVtk.length === (size ?? Number(match[1])) && shapeOf(type)!.dimension === dimension
    );
    return shape && { ...shape, code: name };
  }
  return undefined;
}

/** Whether an element is a surface with two sides, as opposed to a slice of a solid. */
export function isShell(name: string): boolean {
  return SHELL.test(name);
}

/** For each linear shape, the place among its faces of S1, S2 and so on. */
export const FACES: Readonly<Record<number, readonly number[]>> = Object.fromEntries(
  ([
    [T.tetra, "012 013 123 023"],
    [T.hexahedron, "0123 4567 0145 1256 2367 0347"],
    [T.wedge, "012 345 0134 1245 0235"],
    [T.pyramid, "0123 014 124 234 034"],
    [T.triangle, "01 12 02"],
    [T.quad, "01 12 23 03"],
  ] as const).map(([type, faces]) => {
    const rings = shapeOf(type)!.faces.map((ring) => ring.toSorted().join(""));
    return [type, faces.split(" ").map((corners) => rings.indexOf(corners))];
  }),
);
