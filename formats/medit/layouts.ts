// A binary file names its sections by number and does not say what their rows hold, so both must be known.

/** What is under a keyword. */
export interface Layout {
  name: string;
  /** Its number in a binary file. */
  code: number;
  /** False if one row follows without a count. */
  isCounted: boolean;
  /**
   * A letter for each item of a row: `i` an integer, `r` a real, `d` a real for each dimension, `c` a line of text, and
   * `n` a count with that many integers. `s` is the reals of a solution, whose types follow the count of rows; `h` is
   * the same for each of an element's nodes.
   */
  row: string;
}

/** A keyword, then its row: `i3` is `iii`, and `!` marks that there is no count. A number sets the next code. */
const TABLE = `
  3 Dimension:!i Vertices:di Edges:i3 Triangles:i4 Quadrilaterals:i5 Tetrahedra:i5 Prisms:i7 Hexahedra:i9
  13 Corners:i Ridges:i Required{Vertices,Edges,Triangles,Quadrilaterals}:i TangentAtEdgeVertices:i3
  NormalAtVertices:i2 NormalAtTriangleVertices:i3 NormalAtQuadrilateralVertices:i4 AngleOfCornerBound:!r
  TrianglesP2:i7 EdgesP2:i4 SolAtPyramids:s QuadrilateralsQ2:i10 ISolAtPyramids:i5 SubDomainFromGeom:i3
  TetrahedraP2:i11 Fault_{NearTri,Inter}:i HexahedraQ2:i28
  ExtraVerticesAt{Edges,Triangles,Quadrilaterals,Tetrahedra,Prisms,Hexahedra}:in
  VerticesOnGeometricVertices:i2 VerticesOnGeometricEdges:i2r2 VerticesOnGeometric{Triangles,Quadrilaterals}:i2r3
  EdgesOnGeometricEdges:i2 Fault_FreeEdge:i Polyhedra:i33 Polygons:!i9 Fault_Overlap:i Pyramids:i6 BoundingBox:!d2
  52 PrivateTable:i Fault_BadShape:i End:! {Triangles,Quadrilaterals}OnGeometric{Triangles,Quadrilaterals}:i2
  {Tangents,Normals}:d TangentAtVertices:i2 SolAt{Vertices,Edges,Triangles,Quadrilaterals,Tetrahedra,Prisms,Hexahedra}:s
  DSolAtVertices:s ISolAtVertices:i ISolAtEdges:i2 ISolAtTriangles:i3 ISolAt{Quadrilaterals,Tetrahedra}:i4
  ISolAtPrisms:i6 ISolAtHexahedra:i8 Iterations:!i Time:!r Fault_SmallTri:i CoarseHexahedra:i Comments:c
  Periodic{Vertices,Edges,Triangles,Quadrilaterals}:i2 PrismsP2:i19 PyramidsP2:i15 QuadrilateralsQ3:i17
  QuadrilateralsQ4:i26 TrianglesP3:i11 TrianglesP4:i16 EdgesP3:i5 EdgesP4:i6 IRefGroups:ci3 DRefGroups:i3
  TetrahedraP3:i21 TetrahedraP4:i36 HexahedraQ3:i65 HexahedraQ4:i126 PyramidsP3:i31 PyramidsP4:i56 PrismsP3:i41
  PrismsP4:i76 HOSolAt{EdgesP,TrianglesP,QuadrilateralsQ,TetrahedraP,PyramidsP,PrismsP,HexahedraQ}{1,2,3}:h
  BezierBasis:!i ByteFlow:i
  EdgesP{2,3}Ordering:i TrianglesP{2,3}Ordering:i3 QuadrilateralsQ{2,3}Ordering:i2 TetrahedraP{2,3}Ordering:i4
  PyramidsP{2,3}Ordering:i3 PrismsP{2,3}Ordering:i4 HexahedraQ{2,3}Ordering:i3
  EdgesP{1,4}Ordering:i TrianglesP{1,4}Ordering:i3 QuadrilateralsQ{1,4}Ordering:i2 TetrahedraP{1,4}Ordering:i4
  PyramidsP{1,4}Ordering:i3 PrismsP{1,4}Ordering:i4 HexahedraQ{1,4}Ordering:i3
  FloatingPointPrecision:!i HOSolAt{EdgesP,TrianglesP,QuadrilateralsQ,TetrahedraP,PyramidsP,PrismsP,HexahedraQ}4:h
  HOSolAtEdgesP{1,2,3,4}NodesPositions:r2 HOSolAtTrianglesP{1,2,3,4}NodesPositions:r3
  HOSolAtQuadrilateralsQ{1,2,3,4}NodesPositions:r2 HOSolAtTetrahedraP{1,2,3,4}NodesPositions:r4
  HOSolAtPyramidsP{1,2,3,4}NodesPositions:r3 HOSolAtPrismsP{1,2,3,4}NodesPositions:r4
  HOSolAtHexahedraQ{1,2,3,4}NodesPositions:r3
  EdgesReferenceElement:!r2 TriangleReferenceElement:!r6 QuadrilateralReferenceElement:!r8
  TetrahedronReferenceElement:!r12 PyramidReferenceElement:!r15 PrismReferenceElement:!r18
  HexahedronReferenceElement:!r24 BoundaryLayers:i3 ReferenceStrings:i2c Prisms9:i10 Hexahedra12:i13 Quadrilaterals6:i7
  BoundaryPolygonHeaders:i2 BoundaryPolygonVertices:i InnerPolygonHeaders:i2 InnerPolygonVertices:i
  PolyhedraHeaders:i2 PolyhedraFaces:i Domains:!i2
  {Vertices,Edges,Triangles,Quadrilaterals,Tetrahedra,Pyramids,Prisms,Hexahedra}GID:i3`;

/** "a{b,c}" is "ab" and "ac". */
function expand(pattern: string): string[] {
  const [, before, choices, after] = /^(.*?)\{(.*?)\}(.*)$/.exec(pattern) ?? [];
  return choices ? choices.split(",").flatMap((choice) => expand(before + choice + after)) : [pattern];
}

function parse(table: string): Layout[] {
  let code = 0;
  return table.trim().split(/\s+/).flatMap((entry) => {
    const [names, items] = entry.split(":");
    if (items === undefined) code = Number(names);
    const row = items?.replace("!", "").replace(/([a-z])(\d+)/g, (_, letter, count) => letter.repeat(count));
    return row === undefined
      ? []
      : expand(names).map((name) => ({ name, code: code++, isCounted: items[0] !== "!", row }));
  });
}

/** The keywords of libMeshb. */
export const LAYOUTS: readonly Layout[] = parse(TABLE);

/** Other spellings, in lower case. */
const ALIASES: Record<string, string> = {
  hexaedra: "hexahedra",
  tetraedra: "tetrahedra",
  pentahedra: "prisms",
  quads: "quadrilaterals",
};

/** The layout under a keyword, in any case and spelling. */
export function layoutOf(word: string): Layout | undefined {
  const keyword = word.toLowerCase();
  return LAYOUTS.find(({ name }) => name.toLowerCase() === keyword || name.toLowerCase() === ALIASES[keyword]);
}

/** The numbers in a solution of type 1 to 4: a scalar, a vector, a symmetric matrix and a whole one. */
export function solutionSize(type: number, dimension: number): number | undefined {
  return [1, dimension, dimension * (dimension + 1) / 2, dimension * dimension][type - 1];
}
