import { CellType as T, type ElementType, elementType, sequence, shapeOf } from "../../plugin.ts";
import { GMSH_ELEMENTS, higherGmshElements } from "../shared/gmsh_elements.ts";

/** The cell field that has each cell's card, with blanks for the id, the property and the nodes: `CBAR,,,,,0.,0.,1.` */
export const CARD_FIELD = "nastran:card";

/** The numbers of a GRID beside its id and its place: CP, CD, PS and SEID. */
export const GRID_COLUMNS: readonly string[] = ["nastran:cp", "nastran:cd", "nastran:ps", "nastran:seid"];

/** The shapes, each with the card that a new deck gives it. A solid's upright edges come before those of its top. */
export const ELEMENTS: readonly ElementType<string>[] = [
  elementType("CTETRA", T.tetra, 4),
  elementType("CHEXA", T.hexahedron, 8),
  elementType("CTRIA3", T.triangle, 3),
  elementType("CQUAD4", T.quad, 4),
  elementType("CPENTA", T.wedge, 6),
  elementType("CPYRAM", T.pyramid, 5),
  elementType("CROD", T.line, 2),
  elementType("CTETRA", T.tetra10, 10),
  elementType("CHEXA", T.hexahedron20, [...sequence(12), 16, 17, 18, 19, 12, 13, 14, 15]),
  elementType("CPENTA", T.wedge15, [...sequence(9), 12, 13, 14, 9, 10, 11]),
  elementType("CPYRAM", T.pyramid13, 13),
  elementType("CTRIA6", T.triangle6, 6),
  elementType("CQUAD8", T.quad8, 8),
  elementType("CQUAD", T.quad9, 9),
  elementType("CBEAM3", T.line3, 3),
];

/** One way in which a card is a cell. */
export interface Form {
  type: number;
  /** The field of each node, in VTK's order. */
  slots: readonly number[];
  hasProperty: boolean;
}

function formOf(type: number): Form {
  return { type, slots: ELEMENTS.find((element) => element.type === type)!.toVtk.map((k) => 2 + k), hasProperty: true };
}

const FAMILIES: [names: string, ...types: number[]][] = [
  ["CROD CTUBE CBAR CBEAM CBEND CBUSH CBUSH1D CGAP CVISC", T.line],
  ["CBEAM3", T.line3, T.line],
  ["CTRIA3 CTRIAR CTRAX3 CPLSTN3 CPLSTS3", T.triangle],
  ["CTRIA6 CTRAX6 CTRIAX CPLSTN6 CPLSTS6", T.triangle6, T.triangle],
  ["CQUAD4 CQUADR CSHEAR CQUADX4 CPLSTN4 CPLSTS4", T.quad],
  ["CQUAD8 CQUADX8 CPLSTN8 CPLSTS8", T.quad8, T.quad],
  ["CQUAD CQUADX CQUAD9", T.quad9, T.quad8, T.quad],
  ["CTETRA", T.tetra10, T.tetra],
  ["CPYRAM CPYRA", T.pyramid13, T.pyramid],
  ["CPENTA", T.wedge15, T.wedge],
  ["CHEXA", T.hexahedron20, T.hexahedron],
];

/** The forms of each card, with the most nodes first. Any middle node may be left out. */
export const FORMS: ReadonlyMap<string, readonly Form[]> = new Map([
  ...FAMILIES.flatMap(([names, ...types]) => names.split(" ").map((name) => [name, types.map(formOf)] as const)),
  ["CONROD", [{ type: T.line, slots: [1, 2], hasProperty: false }]],
  ["CTRIAX6", [{ ...formOf(T.triangle6), slots: [2, 4, 6, 3, 5, 7] }, { ...formOf(T.triangle), slots: [2, 4, 6] }]],
]);

/** Gmsh writes a solid that has more nodes than Nastran allows with all of them, in its own order. */
export function gmshForm(fields: readonly string[], [fullest]: readonly Form[]): Form | undefined {
  if (!fields[2 + fullest.slots.length]) return undefined;
  const { dimension, linear } = shapeOf(fullest.type)!, nodes = fields.slice(2).filter(Boolean);
  if (dimension < 3 || nodes.length <= fullest.slots.length || !nodes.every(Number)) return undefined;
  const element = [...GMSH_ELEMENTS, ...higherGmshElements(linear)].find(({ type, toFile }) =>
    shapeOf(type)!.linear === linear && toFile.length === nodes.length
  );
  return element && { type: element.type, slots: element.toVtk.map((k) => 2 + k), hasProperty: true };
}
