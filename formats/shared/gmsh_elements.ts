// Gmsh's element types. They are shared because Gmsh keeps their node order in its Gambit and Medit files too.

import {
  CellType as T,
  elementOfPlaces,
  type ElementType,
  elementType,
  innerPlaces,
  outerPlaces,
  type Place,
} from "../../plugin.ts";

const HEXAHEDRON20 = [0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15];
const WEDGE15 = [0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11];
const PYRAMID13 = [0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12];

/** The element types of Gmsh up to second order. */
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
];

/** How Gmsh numbers the elements of one shape. Nodes come by corner, by edge, by face, then inside. */
interface Family {
  /** The codes from third order up. */
  whole: number[];
  /** The same for the elements that have nodes on their edges alone. */
  incomplete: number[];
  edges: string;
  /** For each face: the corner where its nodes start, those that its axes point to, and any fourth. */
  faces?: string;
}

const from = (first: number, count: number): number[] => Array.from({ length: count }, (_, k) => first + k);

const FAMILIES: Record<number, Family> = {
  [T.line]: { whole: [26, 27, 28, ...from(62, 5)], incomplete: [], edges: "01" },
  [T.triangle]: {
    whole: [21, 23, 25, ...from(42, 5)],
    incomplete: [20, 22, 24, ...from(52, 5)],
    edges: "01 12 20",
    faces: "012",
  },
  [T.quad]: {
    whole: [36, 37, 38, ...from(47, 5)],
    incomplete: [39, 40, 41, ...from(57, 5)],
    edges: "01 12 23 30",
    faces: "0132",
  },
  [T.tetra]: {
    whole: [29, 30, 31, ...from(71, 5)],
    incomplete: [137, 32, 33, ...from(79, 5)],
    edges: "01 12 20 30 32 31",
    faces: "021 013 032 312",
  },
  [T.hexahedron]: {
    whole: from(92, 7),
    incomplete: from(99, 7),
    edges: "01 03 04 12 15 23 26 37 45 47 56 67",
    faces: "0312 0145 0437 1256 2367 4576",
  },
  [T.wedge]: {
    whole: [90, 91, ...from(106, 5)],
    incomplete: from(111, 7),
    edges: "01 02 03 12 14 25 34 35 45",
    faces: "021 345 0134 0325 1245",
  },
  [T.pyramid]: {
    whole: from(118, 7),
    incomplete: from(125, 7),
    edges: "01 03 04 12 14 23 24 34",
    faces: "014 304 124 234 0312",
  },
};

const built = new Map<number, ElementType | undefined>();

/** The element type with this number. Those above second order are worked out when they are first asked for. */
export function gmshElement(code: number): ElementType | undefined {
  if (!built.has(code)) built.set(code, GMSH_ELEMENTS.find((element) => element.code === code) ?? build(code));
  return built.get(code);
}

/** The element types of third order and above that have the `linear` shape. */
export function higherGmshElements(linear: number): ElementType[] {
  const { whole = [], incomplete = [] } = FAMILIES[linear] ?? {};
  return [...whole, ...incomplete].map((code) => gmshElement(code)!);
}

function build(code: number): ElementType | undefined {
  for (const [key, { whole, incomplete, edges }] of Object.entries(FAMILIES)) {
    const linear = Number(key), order = 3 + Math.max(whole.indexOf(code), incomplete.indexOf(code));
    if (order < 3) continue;
    const places = whole.includes(code) ? lattice(linear, order) : outerPlaces(linear, [order, order, order], edges);
    return elementOfPlaces(code, linear, order, places);
  }
  return undefined;
}

/** The nodes of a whole element. Those inside a face or a body are numbered as a smaller element is. */
function lattice(linear: number, order: number): Place[] {
  if (order <= 0) return order === 0 ? [[0, 0, 0]] : [];
  const { edges, faces } = FAMILIES[linear], outer = outerPlaces(linear, [order, order, order], edges);
  const inFaces = (faces?.split(" ") ?? []).flatMap((face) => {
    const places = face.length === 3 ? lattice(T.triangle, order - 3) : lattice(T.quad, order - 2);
    return innerPlaces(places, [...face.slice(0, 3)].map((corner) => outer[Number(corner)]));
  });
  return [...outer, ...inFaces, ...body(linear, order).map((place) => place.map((x) => x + 1))];
}

function body(linear: number, order: number): Place[] {
  switch (linear) {
    case T.tetra:
      return lattice(linear, order - 4);
    case T.pyramid:
      return lattice(linear, order - 3);
    case T.hexahedron:
      return lattice(linear, order - 2);
    case T.wedge:
      return lattice(T.triangle, order - 3).flatMap(([x, y]) => lattice(T.line, order - 2).map(([z]) => [x, y, z]));
    default:
      return [];
  }
}
