// The points that could be the apex of a gate, and how likely each is. Mesh generators mostly keep to Delaunay's rule:
// the apex is the first point that a sphere through the gate's corners meets as its centre moves forward. A point's
// swell measures how far the sphere must move to meet it. A degenerate gate or an overflow gives NaN, which fails every
// comparison and falls in bucket 0 on every engine.

import type { Front } from "./front.ts";
import type { Gate } from "./gate.ts";
import type { PointTree } from "./point_tree.ts";

const MAX_CANDIDATES = 64;
/** The `swell` of a point that is not in front of the gate, or has been ruled out. Any other is from -1 to 1. */
export const OUT = 2;
/** The points that are looked up at a time, besides those that the front joins to the focus. */
const LOOKED_UP = 16;
/** How far they may be, as a multiple of the squared length of the longest edge there. */
const REACH = 3;

export class Candidates {
  readonly points = new Int32Array(MAX_CANDIDATES);
  /** How far the sphere swells to meet each candidate; the least is Delaunay's choice. */
  readonly swells = new Float64Array(MAX_CANDIDATES);
  count = 0;
  readonly #tree: PointTree;
  /** For each candidate, its x, y and z from the focus, and the square of that distance. */
  readonly #offsets = new Float64Array(4 * MAX_CANDIDATES);
  /** For each point, one more than the last focus that it was a candidate for, and its slot then. */
  readonly #marks: Int32Array;
  readonly #slots: Uint8Array;
  /** The slots of the gate's points, with the first repeated at the end. */
  readonly #gate = new Int32Array(4);
  /** The gate's unit normal, twice its area, and the sum of its squared edges. */
  readonly #plane = new Float64Array(5);
  /** The diameter of the gate's circle that starts at the focus: its x, y, z and length. */
  readonly #diameter = new Float64Array(4);
  #focus = 0;
  #isWide = false;

  constructor(tree: PointTree) {
    this.#tree = tree;
    this.#marks = new Int32Array(tree.xyz.length / 3);
    this.#slots = new Uint8Array(tree.xyz.length / 3);
  }

  /** Gathers the points around a new focus. The focus itself has slot 0. */
  gather(focus: number, front: Front): void {
    this.#focus = focus;
    this.count = 0;
    this.slotOf(focus);
    for (let at = front.firsts[focus]; at && this.count < MAX_CANDIDATES / 3; at = front.next(at)) {
      this.slotOf(front.after(at));
      this.slotOf(front.before(at));
    }
    this.#lookUp(LOOKED_UP);
    this.#isWide = false;
  }

  /** Looks further afield, once for each focus, and returns whether it did. */
  widen(): boolean {
    if (this.#isWide) return false;
    const first = this.count;
    this.#lookUp(Math.min(LOOKED_UP, MAX_CANDIDATES - first));
    this.#swell(first);
    return this.#isWide = true;
  }

  #lookUp(wanted: number): void {
    let longest = 0;
    for (let slot = 1; slot < this.count; slot++) longest = Math.max(longest, this.#offsets[4 * slot + 3]);
    const found = wanted && this.#tree.search(this.#focus, wanted, REACH * longest, this.#marks, this.#focus + 1);
    for (let i = 0; i < found; i++) this.slotOf(this.#tree.nearest[i]);
  }

  /** The slot of a point, which becomes a candidate if it is none. */
  slotOf(point: number): number {
    if (this.#marks[point] === this.#focus + 1) return this.#slots[point];
    const slot = this.count++, { xyz } = this.#tree, offsets = this.#offsets, from = 3 * this.#focus;
    const x = xyz[3 * point] - xyz[from], y = xyz[3 * point + 1] - xyz[from + 1];
    const z = xyz[3 * point + 2] - xyz[from + 2];
    offsets[4 * slot] = x;
    offsets[4 * slot + 1] = y;
    offsets[4 * slot + 2] = z;
    offsets[4 * slot + 3] = x * x + y * y + z * z;
    this.points[slot] = point;
    this.#marks[point] = this.#focus + 1;
    return this.#slots[point] = slot;
  }

  /** Finds the `swells` for a gate. Its tips become candidates. */
  measure({ points, tips, wingCount }: Gate): void {
    while (this.count + wingCount + 2 > MAX_CANDIDATES) this.#marks[this.points[--this.count]] = 0;
    for (let wing = 0; wing < wingCount; wing++) this.slotOf(tips[wing]);
    const b = this.#gate[1] = this.slotOf(points[1]), c = this.#gate[2] = this.slotOf(points[2]);
    const offsets = this.#offsets, plane = this.#plane, diameter = this.#diameter, { swells } = this;
    const bx = offsets[4 * b], by = offsets[4 * b + 1], bz = offsets[4 * b + 2], bb = offsets[4 * b + 3];
    const cx = offsets[4 * c], cy = offsets[4 * c + 1], cz = offsets[4 * c + 2], cc = offsets[4 * c + 3];
    let nx = by * cz - bz * cy, ny = bz * cx - bx * cz, nz = bx * cy - by * cx;
    const area = plane[3] = Math.sqrt(nx * nx + ny * ny + nz * nz), scale = 1 / area;
    plane[0] = nx *= scale;
    plane[1] = ny *= scale;
    plane[2] = nz *= scale;
    plane[4] = 2 * (bb + cc - bx * cx - by * cy - bz * cz);
    const ux = (bb * cx - cc * bx) * scale, uy = (bb * cy - cc * by) * scale, uz = (bb * cz - cc * bz) * scale;
    const dx = diameter[0] = uy * nz - uz * ny, dy = diameter[1] = uz * nx - ux * nz;
    const dz = diameter[2] = ux * ny - uy * nx;
    diameter[3] = Math.sqrt(dx * dx + dy * dy + dz * dz);
    this.#swell(1);
    swells[0] = swells[b] = swells[c] = OUT;
  }

  #swell(first: number): void {
    const offsets = this.#offsets, plane = this.#plane, diameter = this.#diameter, { swells, count } = this;
    const nx = plane[0], ny = plane[1], nz = plane[2];
    const dx = diameter[0], dy = diameter[1], dz = diameter[2], length = diameter[3], flat = 1e-6 * length;
    for (let slot = first; slot < count; slot++) {
      const x = offsets[4 * slot], y = offsets[4 * slot + 1], z = offsets[4 * slot + 2];
      const height = x * nx + y * ny + z * nz, power = offsets[4 * slot + 3] - x * dx - y * dy - z * dz;
      swells[slot] = height > flat ? power / (height * length + Math.abs(power)) : OUT;
    }
  }

  /** The slot with the least swell, the first of equals, or 0 if all are out. */
  best(): number {
    const { swells } = this;
    let best = 0;
    for (let slot = 1, least = OUT; slot < this.count; slot++) {
      if (swells[slot] < least) least = swells[best = slot];
    }
    return best;
  }

  /** A number from 0 to 1023 that rises with the dihedral angle, from 0 to 180 degrees, of a candidate at an edge. */
  angle(slot: number, edge: number): number {
    const offsets = this.#offsets, plane = this.#plane, from = 4 * this.#gate[edge], to = 4 * this.#gate[edge + 1];
    const ox = offsets[from], oy = offsets[from + 1], oz = offsets[from + 2];
    const ex = offsets[to] - ox, ey = offsets[to + 1] - oy, ez = offsets[to + 2] - oz;
    const x = offsets[4 * slot] - ox, y = offsets[4 * slot + 1] - oy, z = offsets[4 * slot + 2] - oz;
    const inward = plane[0] * (ey * z - ez * y) + plane[1] * (ez * x - ex * z) + plane[2] * (ex * y - ey * x);
    const upward = (x * plane[0] + y * plane[1] + z * plane[2]) * Math.sqrt(ex * ex + ey * ey + ez * ez);
    return 511.9 * (1 - inward / (Math.abs(inward) + Math.abs(upward))) & 1023;
  }

  /** The shape of the cell that a candidate would make, from 0 for a sliver to 15 for a regular one. */
  quality(slot: number): number {
    const offsets = this.#offsets, plane = this.#plane, b = 4 * this.#gate[1], c = 4 * this.#gate[2];
    const x = offsets[4 * slot], y = offsets[4 * slot + 1], z = offsets[4 * slot + 2];
    const along = x * (offsets[b] + offsets[c]) + y * (offsets[b + 1] + offsets[c + 1]) +
      z * (offsets[b + 2] + offsets[c + 2]);
    const squares = plane[4] + 3 * offsets[4 * slot + 3] + offsets[b + 3] + offsets[c + 3] - 2 * along;
    const volume = (x * plane[0] + y * plane[1] + z * plane[2]) * plane[3];
    // The volume of a regular tetrahedron is 1 / 20.79 of this power of its squared edges.
    return Math.min(15, 20 * 20.79 * volume / (squares * Math.sqrt(squares))) & 15;
  }
}
