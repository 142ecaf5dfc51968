import { CellType as T, type ElementType, elementType } from "../../plugin.ts";

/** What cannot be in the name of a group: readers trim blanks. */
export const UNSAFE = /\p{Cc}|^\s|\s$/u;

/** The greatest id that leaves a blank in its ten columns. */
export const MAX_ID = 999_999_999;

/** What a group says of each member. */
export const [NODE, ELEMENT] = [7, 8];

/** Each with the descriptor that a new file gives it. Nodes walk the bottom ring, then the sides, then the top ring. */
export const ELEMENTS: readonly ElementType[] = [
  elementType(111, T.tetra, 4),
  elementType(115, T.hexahedron, 8),
  elementType(91, T.triangle, 3),
  elementType(94, T.quad, 4),
  elementType(112, T.wedge, 6),
  elementType(312, T.pyramid, 5),
  elementType(21, T.line, 2),
  elementType(161, T.vertex, 1),
  elementType(24, T.line3, [0, 2, 1]),
  elementType(92, T.triangle6, [0, 2, 4, 1, 3, 5]),
  elementType(95, T.quad8, [0, 2, 4, 6, 1, 3, 5, 7]),
  elementType(118, T.tetra10, [0, 2, 4, 9, 1, 3, 5, 6, 7, 8]),
  elementType(113, T.wedge15, [0, 2, 4, 9, 11, 13, 1, 3, 5, 10, 12, 14, 6, 7, 8]),
  elementType(116, T.hexahedron20, [0, 2, 4, 6, 12, 14, 16, 18, 1, 3, 5, 7, 13, 15, 17, 19, 8, 9, 10, 11]),
];

/** Elements that single programs have added, and that only go back where they came from: libMesh's and Salome's. */
export const RARE_ELEMENTS: readonly ElementType[] = [
  elementType(300, T.quad9, [0, 2, 4, 6, 1, 3, 5, 7, 8]),
  elementType(114, T.pyramid13, [0, 2, 4, 6, 12, 1, 3, 5, 7, 8, 9, 10, 11]),
];

/** Whether an element has the record of a beam's orientation and sections. */
export function isBeam(descriptor: number): boolean {
  return descriptor >= 11 && descriptor <= 32;
}

/** The dimension of the elements of a descriptor. Rods, springs, dampers and gaps are lines, and masses points. */
export function dimensionOf(descriptor: number): number | undefined {
  if (isBeam(descriptor) || [121, 136, 137, 141, 151, 171, 172].includes(descriptor)) return 1;
  if ((descriptor >= 41 && descriptor <= 96) || descriptor === 300) return 2;
  if ((descriptor >= 101 && descriptor <= 119) || descriptor === 312) return 3;
  return [138, 139, 142, 152, 161].includes(descriptor) ? 0 : undefined;
}

/** The numbers beside each node's id, with what a new file gives them. */
export const NODE_COLUMNS = { "unv:export_system": 1, "unv:displacement_system": 1, "unv:color": 11 };

/** The same for each element. The last three are a beam's. */
export const ELEMENT_COLUMNS = {
  "unv:descriptor": 0,
  "property": 1,
  "material": 1,
  "unv:color": 7,
  "unv:orientation": 0,
  "unv:fore_section": 0,
  "unv:aft_section": 0,
};
