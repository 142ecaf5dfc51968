// The points of a mesh as a graph.

import { CellType, type Shape, shapeOf } from "../../../../core/mesh/cell_types.ts";
import type { Cells } from "../../../../core/mesh/mesh.ts";

/**
 * The most neighbours that a point keeps: among quads and hexahedra, on a surface, and in any other volume. The limit
 * keeps the time linear where very many cells meet at a point.
 */
const BOX_VALENCE = 8, SURFACE_VALENCE = 12;
export const MAX_VALENCE = 20;

/** The edges of cells. Point `p` has `valences[p]` neighbours, from `links[p * width]` on. */
export class Graph {
  readonly width: number;
  /** Whether the cells are all quads and hexahedra. */
  readonly isBoxy: boolean;
  readonly links: Int32Array;
  readonly valences: Uint8Array;
  /** 1 for a mid-side node or the like. Its links are the corners that it lies between; nothing links to it. */
  readonly isMidway: Uint8Array;

  /** An index of `count` or more is passed over. */
  constructor(cells: Cells, count: number) {
    const { types, offsets, indices } = cells, edges: (Int32Array | undefined)[] = new Array(256).fill(undefined);
    let width = BOX_VALENCE, hasMidway = false;
    for (let cell = 0; cell < types.length; cell++) {
      if (edges[types[cell]]) continue;
      const shape = shapeOf(types[cell]);
      edges[types[cell]] = edgesOf(shape);
      width = Math.max(width, valenceOf(shape));
      hasMidway ||= Boolean(shape?.between.length);
    }
    this.width = width;
    this.isBoxy = width === BOX_VALENCE;
    this.links = new Int32Array(count * width);
    this.valences = new Uint8Array(count);
    this.isMidway = new Uint8Array(count);
    for (let cell = 0; cell < types.length; cell++) {
      const pairs = edges[types[cell]]!, start = offsets[cell];
      if (pairs.length === 0) this.#joinChain(types[cell], indices, start, offsets[cell + 1]);
      for (let k = 0; k < pairs.length; k += 2) this.#join(indices[start + pairs[k]], indices[start + pairs[k + 1]]);
    }
    if (hasMidway) this.#addMidway(cells);
  }

  #join(a: number, b: number): void {
    const { links, valences, width } = this;
    if (a === b || !(a < valences.length && b < valences.length)) return;
    const end = a * width + valences[a];
    for (let at = a * width; at < end; at++) if (links[at] === b) return;
    if (valences[a] === width || valences[b] === width) return;
    links[end] = b;
    links[b * width + valences[b]++] = a;
    valences[a]++;
  }

  #joinChain(type: number, indices: Uint32Array, start: number, end: number): void {
    if (shapeOf(type)?.dimension === 0) return;
    for (let at = start + 1; at < end; at++) {
      this.#join(indices[at - 1], indices[at]);
      if (type === CellType.triangleStrip && at > start + 1) this.#join(indices[at - 2], indices[at]);
    }
    if (type === CellType.polygon && end > start) this.#join(indices[end - 1], indices[start]);
  }

  #addMidway({ types, offsets, indices }: Cells): void {
    const { links, valences, width } = this;
    for (let cell = 0; cell < types.length; cell++) {
      const shape = shapeOf(types[cell]), start = offsets[cell];
      for (let k = 0; shape && k < shape.between.length; k++) {
        const point = indices[start + shape.corners + k];
        if (valences[point] !== 0) continue;
        this.isMidway[point] = 1;
        for (const node of shape.between[k]) {
          if (indices[start + node] < valences.length) links[point * width + valences[point]++] = indices[start + node];
        }
      }
    }
  }
}

/** The edges of a shape as pairs of nodes, or none if the nodes are to be taken as a chain. */
function edgesOf(shape: Shape | undefined): Int32Array {
  if (!shape?.corners) return new Int32Array(0);
  if (shape.dimension < 3) return Int32Array.from(shape.dimension === 1 ? [0, 1] : shape.faces.flat());
  const sides = shape.faces.flatMap((ring) => ring.map((node, k) => [node, ring[(k + 1) % ring.length]]));
  return Int32Array.from(sides.filter(([a, b]) => a < b).flat());
}

function valenceOf(shape: Shape | undefined): number {
  if (!shape || shape.dimension < 2 || shape.corners === 4 * (shape.dimension - 1)) return BOX_VALENCE;
  return shape.dimension === 2 ? SURFACE_VALENCE : MAX_VALENCE;
}
