import { CellType, elementType } from "../../plugin.ts";

/** The element keywords. Medit's node order is VTK's in all of them. */
export const ELEMENTS = [
  elementType("Edges", CellType.line, 2),
  elementType("Triangles", CellType.triangle, 3),
  elementType("Quadrilaterals", CellType.quad, 4),
  elementType("Tetrahedra", CellType.tetra, 4),
  elementType("Hexahedra", CellType.hexahedron, 8),
  elementType("Prisms", CellType.wedge, 6),
  elementType("Pyramids", CellType.pyramid, 5),
  elementType("EdgesP2", CellType.line3, 3),
  elementType("TrianglesP2", CellType.triangle6, 6),
  elementType("QuadrilateralsQ2", CellType.quad9, 9),
  elementType("TetrahedraP2", CellType.tetra10, 10),
];

/** Other spellings, in lower case. */
export const ALIASES: ReadonlyMap<string, string> = new Map([
  ["hexaedra", "hexahedra"],
  ["tetraedra", "tetrahedra"],
  ["pentahedra", "prisms"],
  ["quads", "quadrilaterals"],
]);

/** A keyword that lists vertices, or elements of one type by their number among that type. It is a set of its name. */
export interface Listing {
  name: string;
  type?: number;
}

/** The keywords that list vertices or elements. */
export const LISTINGS: readonly Listing[] = [
  { name: "Corners" },
  { name: "RequiredVertices" },
  { name: "Ridges", type: CellType.line },
  ...ELEMENTS.slice(0, 4).map(({ code, type }) => ({ name: "Required" + code, type })),
];

/** The keywords that list vectors, each with the keyword that gives them to vertices. */
export const VECTORS = [
  { name: "Normals", atVertices: "NormalAtVertices", role: "normal" },
  { name: "Tangents", atVertices: "TangentAtVertices", role: "vector" },
] as const;
