import { CellType, type NodeLists, type Shape, shapeOf } from "../mesh/cell_types.ts";

const known: (NodeLists | undefined)[] = [];

/**
 * The ways to list a cell's nodes that keep its shape and its orientation: 3 for a triangle, 12 for a tetrahedron,
 * 24 for a hexahedron. Under rotation `r`, node `k` is the old node `rotations[r][k]`. They are sorted, so rotation 0
 * changes nothing, and rotation `r` of a triangle or quad starts at its corner `r`.
 *
 * A type of varying size has none listed; see {@linkcode rotatedNode}.
 */
export function rotationsOf(type: number): NodeLists {
  // The nodes of a pixel or a voxel follow the axes.
  const isFixed = type === CellType.pixel || type === CellType.voxel;
  return known[type] ??= findRotations(shapeOf(type)).slice(0, isFixed ? 1 : undefined);
}

/** How many rotations a cell has. */
export function rotationCount(type: number, size: number): number {
  return Math.max(1, type === CellType.polygon ? size : rotationsOf(type).length);
}

/** The old place of the node that a rotation puts at place `k`. */
export function rotatedNode(type: number, size: number, rotation: number, k: number): number {
  if (rotation === 0) return k;
  return type === CellType.polygon ? (k + rotation) % size : rotationsOf(type)[rotation][k];
}

/** The place in the shape's `faces` that an old face has after a rotation. */
export function rotatedFace(type: number, size: number, rotation: number, face: number): number {
  if (rotation === 0) return face;
  if (type === CellType.polygon) return (face + size - rotation) % size;
  const { faces } = shapeOf(type)!, nodes = rotationsOf(type)[rotation];
  return faces.findIndex((ring) => ring.every((k) => faces[face].includes(nodes[k])));
}

function findRotations(shape: Shape | undefined): NodeLists {
  if (!shape || shape.size === 0) return [];
  if (shape.dimension < 2) return [Array.from({ length: shape.size }, (_, k) => k)];
  const rings = shape.dimension === 2 ? [shape.faces.map((edge) => edge[0])] : shape.faces;
  const rotations: number[][] = [];
  // A rotation is fixed by where it takes one directed edge.
  for (const ring of rings) {
    for (let start = 0; start < ring.length; start++) {
      const corners = followEdges(rings, ring[start], ring[(start + 1) % ring.length]);
      const nodes = corners && withCurvedNodes(shape, corners);
      if (nodes) rotations.push(nodes);
    }
  }
  return rotations.sort((a, b) => a.reduce((order, node, k) => order || node - b[k], 0));
}

/** The ring that holds the edge from `a` to `b`, starting at `a`. */
function ringFrom(rings: NodeLists, a: number, b: number): number[] | undefined {
  const ring = rings.find((ring) => ring.includes(a) && ring[(ring.indexOf(a) + 1) % ring.length] === b);
  return ring?.map((_, k) => ring[(ring.indexOf(a) + k) % ring.length]);
}

/** Maps the first edge onto the edge from `a` to `b`, and the rest face by face. Undefined if the faces do not match. */
function followEdges(rings: NodeLists, a: number, b: number): number[] | undefined {
  const map: number[] = [];
  map[rings[0][0]] = a;
  map[rings[0][1]] = b;
  const edges = [[rings[0][0], rings[0][1]]], seen = new Set<number>();
  for (const [p, q] of edges) {
    const from = ringFrom(rings, p, q), to = ringFrom(rings, map[p], map[q]);
    if (!from || seen.has(16 * p + q)) continue;
    seen.add(16 * p + q);
    if (from.length !== to?.length || from.some((node, k) => (map[node] ??= to[k]) !== to[k])) return undefined;
    from.forEach((node, k) => edges.push([from[(k + 1) % from.length], node]));
  }
  return map;
}

function withCurvedNodes(shape: Shape, corners: number[]): number[] | undefined {
  const key = (nodes: readonly number[]): string => nodes.toSorted().join();
  const keys = shape.between.map(key);
  const places = shape.between.map((nodes) => keys.indexOf(key(nodes.map((k) => corners[k]))));
  return places.includes(-1) ? undefined : [...corners, ...places.map((place) => shape.corners + place)];
}
