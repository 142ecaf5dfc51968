// The edges of the cells so far. A node often shares a known edge with an earlier node of its own cell. It can then be
// named among the few neighbours of that node, however far apart the file lists the two cells.

import { CellType, type Shape, shapeOf } from "../../../core/mesh/cell_types.ts";
import { LINK } from "./tokens.ts";

/** A corner's parents are up to this many earlier corners of its cell that share an edge with it. */
const MAX_PARENTS = 3;
const RANK_BITS = 4;
/** No link, or no node. */
export const NONE = -1;

/** The edges of one kind of cell. */
interface Plan {
  /** The two corners of each edge: in winding order on a surface, and in a volume the earlier corner first. */
  edges: Int32Array;
  /** For each node, the distances back to its parents, padded with 0. */
  parents: Int32Array;
}

function planOf(type: number, size: number): Plan {
  const shape = shapeOf(type), corners = Math.min(size, shape?.corners || size);
  const parents = new Int32Array(size * MAX_PARENTS), edges: number[] = [];
  if (shape?.dimension === 2 && corners > 2) {
    for (let k = 0; k < corners; k++) edges.push(k, (k + 1) % corners);
    for (let k = 1; k < corners; k++) parents[k * MAX_PARENTS] = 1;
    parents[(corners - 1) * MAX_PARENTS + 1] = corners - 1;
  } else if (shape?.dimension === 3 && shape.size > 0) {
    for (let k = 1; k < corners; k++) {
      const rings = shape.faces.filter((ring) => ring.includes(k));
      const distances = rings.map((ring) => k - ring.at(ring.indexOf(k) - 1)!).filter((distance) => distance > 0);
      for (const distance of distances.sort((a, b) => a - b)) edges.push(k - distance, k);
      parents.set(distances.slice(0, MAX_PARENTS), k * MAX_PARENTS);
    }
  }
  return { edges: Int32Array.from(edges), parents };
}

/**
 * A list of neighbours for each point, the latest first. A link to a corner is a parent, and a rank in its list.
 * The extra node of a curved cell has one link: to the node that was last seen between the same corners.
 *
 * An edge of a surface is met twice, once in each direction. So there a point has one list of the nodes that should
 * follow it and one of those that should precede it, and an edge leaves the lists when it is met again.
 */
export class Links {
  readonly #indices: Int32Array;
  /** The entries are points plus 1, and a list ends at a 0 or when it is full. */
  readonly #lists: Int32Array;
  readonly #shift: number;
  /** The extra nodes plus 1, by a hash of their corners. */
  #middles = new Int32Array(0);
  readonly #known = new Map<number, Plan>();
  #parents: Int32Array = new Int32Array(0);
  #edges: Int32Array = new Int32Array(0);
  #between: Shape["between"] = [];
  #corners = 0;
  #isSurface = false;
  #width = 0;

  constructor(indices: Int32Array, types: Uint8Array, pointCount: number) {
    this.#indices = indices;
    // Tetrahedra have about 14 edges at a point, unless they hardly share any. Other cells have about 6.
    const hasTetrahedra = types.includes(CellType.tetra) || types.includes(CellType.tetra10);
    this.#shift = hasTetrahedra && indices.length > 4 * pointCount ? RANK_BITS : 3;
    this.#lists = new Int32Array(pointCount << this.#shift);
  }

  /** Prepares for cells of one type and size. */
  start(type: number, size: number): void {
    const kind = 256 * size + type, shape = shapeOf(type);
    if (!this.#known.has(kind)) this.#known.set(kind, planOf(type, size));
    ({ parents: this.#parents, edges: this.#edges } = this.#known.get(kind)!);
    this.#between = shape?.size ? shape.between : [];
    this.#corners = size - this.#between.length;
    this.#isSurface = shape?.dimension === 2;
    this.#width = 1 << this.#shift - (this.#isSurface ? 1 : 0);
    if (this.#corners < size && this.#middles.length === 0) {
      this.#middles = new Int32Array(4 << 32 - Math.clz32(this.#lists.length >> this.#shift));
    }
  }

  /** The token of the link to the node at `at`, which is node `k` of its cell, or NONE. */
  find(at: number, k: number): number {
    const wanted = this.#indices[at] + 1, lists = this.#lists;
    if (k >= this.#corners) return this.#middles[this.#middleSlot(at - k, k)] === wanted ? LINK : NONE;
    let token = NONE;
    for (let parent = 0, least = this.#width; parent < MAX_PARENTS; parent++) {
      const start = this.#listOf(at, k, parent);
      for (let rank = 0; start !== NONE && rank < least; rank++) {
        if (lists[start + rank] === wanted) token = LINK + (parent << RANK_BITS | (least = rank));
      }
    }
    return token;
  }

  /** The node that a link leads to, or NONE. */
  follow(at: number, k: number, token: number): number {
    if (k >= this.#corners) return this.#middles[this.#middleSlot(at - k, k)] - 1;
    const parent = token - LINK >> RANK_BITS, start = parent < MAX_PARENTS ? this.#listOf(at, k, parent) : NONE;
    return start === NONE ? NONE : this.#lists[start + (token - LINK & this.#width - 1)] - 1;
  }

  /** Adds the edges of the cell that starts at `first`. */
  add(first: number, size: number): void {
    const indices = this.#indices, edges = this.#edges, shift = this.#shift, width = this.#width;
    for (let i = 0; i < edges.length; i += 2) {
      const from = indices[first + edges[i]], to = indices[first + edges[i + 1]];
      if (!this.#isSurface) {
        // An edge that is known keeps its rank at its later end, which saves time and costs next to nothing.
        if (this.#promote(from << shift, to + 1)) this.#promote(to << shift, from + 1);
      } else if (this.#remove(from << shift, to + 1)) this.#remove((to << shift) + width, from + 1);
      else {
        this.#promote(to << shift, from + 1);
        this.#promote((from << shift) + width, to + 1);
      }
    }
    for (let k = this.#corners; k < size; k++) this.#middles[this.#middleSlot(first, k)] = indices[first + k] + 1;
  }

  /** Where the list of a parent starts, or NONE if the corner has no such parent. */
  #listOf(at: number, k: number, parent: number): number {
    const distance = this.#parents[k * MAX_PARENTS + parent];
    if (!distance) return NONE;
    return (this.#indices[at - distance] << this.#shift) + (this.#isSurface ? parent * this.#width : 0);
  }

  #middleSlot(first: number, k: number): number {
    const corners = this.#between[k - this.#corners];
    let hash = 0;
    for (let i = 0; i < corners.length; i++) {
      const mixed = Math.imul(this.#indices[first + corners[i]], 0x9e3779b1);
      hash = hash + Math.imul(mixed ^ mixed >>> 15, 0x2c1b3c6d) | 0;
    }
    return hash >>> Math.clz32(this.#middles.length - 1);
  }

  /** Puts an entry first in a list. Returns whether it is new there. */
  #promote(start: number, entry: number): boolean {
    const lists = this.#lists;
    for (let i = start, end = start + this.#width, carried = entry; i < end; i++) {
      const next = lists[i];
      lists[i] = carried;
      if (next === entry) return false;
      if (next === 0) break;
      carried = next;
    }
    return true;
  }

  /** Takes an entry off a list, and returns whether it was there. */
  #remove(start: number, entry: number): boolean {
    const lists = this.#lists, last = start + this.#width - 1;
    let i = start;
    for (; lists[i] !== entry; i++) if (i === last || lists[i] === 0) return false;
    for (; i < last; i++) lists[i] = lists[i + 1];
    lists[last] = 0;
    return true;
  }
}
