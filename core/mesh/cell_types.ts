/** VTK's numbers for the cell types that have a name here. A mesh may hold any other number from 0 to 255 too. */
export const CellType = {
  empty: 0,
  vertex: 1,
  polyVertex: 2,
  line: 3,
  polyLine: 4,
  triangle: 5,
  triangleStrip: 6,
  polygon: 7,
  pixel: 8,
  quad: 9,
  tetra: 10,
  voxel: 11,
  hexahedron: 12,
  wedge: 13,
  pyramid: 14,
  pentagonalPrism: 15,
  hexagonalPrism: 16,
  line3: 21,
  triangle6: 22,
  quad8: 23,
  tetra10: 24,
  hexahedron20: 25,
  wedge15: 26,
  pyramid13: 27,
  quad9: 28,
  hexahedron27: 29,
  quad6: 30,
  wedge12: 31,
  wedge18: 32,
  hexahedron24: 33,
  triangle7: 34,
  line4: 35,
  quadraticPolygon: 36,
  pyramid19: 37,
  convexPointSet: 41,
  polyhedron: 42,
  lagrangeCurve: 68,
  lagrangeTriangle: 69,
  lagrangeQuad: 70,
  lagrangeTetra: 71,
  lagrangeHexahedron: 72,
  lagrangeWedge: 73,
  lagrangePyramid: 74,
  bezierCurve: 75,
  bezierTriangle: 76,
  bezierQuad: 77,
  bezierTetra: 78,
  bezierHexahedron: 79,
  bezierWedge: 80,
  bezierPyramid: 81,
} as const;

/** The name of a cell type. */
export type CellTypeName = keyof typeof CellType;

/** Lists of a cell's nodes, by their place in the cell. */
export type NodeLists = readonly (readonly number[])[];

/** What all cells of one type have in common. */
export interface Shape {
  /** 0 for points, 1 for lines, 2 for surfaces, 3 for volumes. */
  dimension: number;
  /** The number of nodes, or 0 if it varies. */
  size: number;
  /** The type that the corners alone make. Corners come first among the nodes. */
  linear: number;
  /** The number of corners, or 0 if it varies. */
  corners: number;
  /** The corners of each face, in VTK's order of faces, as a ring wound outward. A surface's faces are its edges. */
  faces: NodeLists;
  /** For each node after the corners, the corners whose centre it is in a straight cell. */
  between: NodeLists;
}

/** "01 12" is [[0, 1], [1, 2]]. */
export function lists(text: string): NodeLists {
  return text.split(" ").map((word) => [...word].map((digit) => parseInt(digit, 16)));
}

const SHAPES: (Shape | undefined)[] = [];

function linear(type: number, dimension: number, size: number, faces?: string): void {
  SHAPES[type] = { dimension, size, linear: type, corners: size, faces: faces ? lists(faces) : [], between: [] };
}

function curved(type: number, base: number, nodes: string): void {
  const shape = SHAPES[base]!, between = [...shape.between, ...lists(nodes)];
  SHAPES[type] = { ...shape, size: shape.corners + between.length, between };
}

const T = CellType;
linear(T.vertex, 0, 1);
linear(T.polyVertex, 0, 0);
linear(T.line, 1, 2, "0 1");
linear(T.polyLine, 1, 0);
linear(T.triangle, 2, 3, "01 12 20");
linear(T.triangleStrip, 2, 0);
linear(T.polygon, 2, 0);
linear(T.quadraticPolygon, 2, 0);
linear(T.pixel, 2, 4, "01 13 32 20");
linear(T.quad, 2, 4, "01 12 23 30");
linear(T.tetra, 3, 4, "013 123 203 021");
linear(T.voxel, 3, 8, "0462 1375 0154 2673 0231 4576");
linear(T.hexahedron, 3, 8, "0473 1265 0154 3762 0321 4567");
// Wedges of both hands exist. These faces are outward when the normal of 0, 1, 2 points toward 3, 4, 5.
linear(T.wedge, 3, 6, "021 345 0143 1254 2035");
linear(T.pyramid, 3, 5, "0321 014 124 234 304");
linear(T.pentagonalPrism, 3, 10, "04321 56789 0165 1276 2387 3498 4059");
linear(T.hexagonalPrism, 3, 12, "054321 6789ab 0176 1287 2398 34a9 45ba 506b");
linear(T.convexPointSet, 3, 0);
linear(T.polyhedron, 3, 0);
curved(T.line3, T.line, "01");
curved(T.line4, T.line, "001 011");
curved(T.triangle6, T.triangle, "01 12 20");
curved(T.triangle7, T.triangle6, "012");
curved(T.quad6, T.quad, "01 23");
curved(T.quad8, T.quad, "01 12 23 30");
curved(T.quad9, T.quad8, "0123");
curved(T.tetra10, T.tetra, "01 12 20 03 13 23");
curved(T.hexahedron20, T.hexahedron, "01 12 23 30 45 56 67 74 04 15 26 37");
curved(T.hexahedron24, T.hexahedron20, "0473 1265 0154 3762");
curved(T.hexahedron27, T.hexahedron24, "0321 4567 01234567");
curved(T.wedge12, T.wedge, "01 12 20 34 45 53");
curved(T.wedge15, T.wedge12, "03 14 25");
curved(T.wedge18, T.wedge15, "0143 1254 2035");
curved(T.pyramid13, T.pyramid, "01 12 23 30 04 14 24 34");
curved(T.pyramid19, T.pyramid13, "0123 014 124 234 304 01234");
[T.line, T.triangle, T.quad, T.tetra, T.hexahedron, T.wedge, T.pyramid].forEach((base, i) => {
  SHAPES[T.lagrangeCurve + i] = SHAPES[T.bezierCurve + i] = { ...SHAPES[base]!, size: 0 };
});

/** The shape of a cell type, or undefined for the empty cell and for a type that is only passed through. */
export function shapeOf(type: number): Shape | undefined {
  return SHAPES[type];
}

/** The name of a cell type, for messages. */
export function cellTypeName(type: number): string {
  return Object.keys(CellType).find((name) => CellType[name as CellTypeName] === type) ?? `type ${type}`;
}

/** The type of a polygon with `size` corners: triangle, quad or polygon. */
export function polygonType(size: number): number {
  return size === 3 ? T.triangle : size === 4 ? T.quad : T.polygon;
}

/** Whether the cell's nodes are simply the ring of a polygon. */
export function isPolygon(type: number): boolean {
  return type === T.triangle || type === T.quad || type === T.polygon;
}

/** Whether cells of this type have three dimensions. */
export function isVolume(type: number): boolean {
  return shapeOf(type)?.dimension === 3;
}
