// Finds the nearest points whose cells are not all coded yet, in a tree of bounding boxes over points that are sorted
// in space.

const LEAF_BITS = 3;
/** The points in a leaf. */
export const LEAF_SIZE = 1 << LEAF_BITS;
/** A search looks at no more nodes than this, however the points lie. */
const NODE_LIMIT = 160;

/** Node 1 is the root, and node `n` has the children `2n` and `2n + 1`. Any order of points is valid, if slow. */
export class PointTree {
  readonly xyz: Float64Array;
  /** What `search` found, the nearest first. */
  readonly nearest = new Int32Array(16);
  readonly #distances = new Float64Array(16);
  readonly #firstLeaf: number;
  /** The least and the greatest x, then y, then z of each node. */
  readonly #boxes: Float64Array;
  /** For a leaf, a bit for each point that is left; for another node, not 0 if any is. */
  readonly #left: Uint8Array;
  readonly #stack = new Int32Array(64);

  constructor(xyz: Float64Array) {
    const count = xyz.length / 3, firstLeaf = this.#firstLeaf = 1 << 32 - Math.clz32(count - 1 >> LEAF_BITS);
    const boxes = this.#boxes = new Float64Array(12 * firstLeaf), left = this.#left = new Uint8Array(2 * firstLeaf);
    this.xyz = xyz;
    for (let at = 0; at < boxes.length; at++) boxes[at] = at & 1 ? -Infinity : Infinity;
    for (let point = 0; point < count; point++) {
      const leaf = firstLeaf + (point >> LEAF_BITS);
      left[leaf] |= 1 << point % LEAF_SIZE;
      for (let k = 0; k < 3; k++) this.#widen(6 * leaf + 2 * k, xyz[3 * point + k], xyz[3 * point + k]);
    }
    for (let node = 2 * firstLeaf - 1; node > 1; node--) {
      left[node >> 1] |= left[node];
      for (let k = 0; k < 6; k += 2) this.#widen(6 * (node >> 1) + k, boxes[6 * node + k], boxes[6 * node + k + 1]);
    }
  }

  remove(point: number): void {
    const left = this.#left;
    let node = this.#firstLeaf + (point >> LEAF_BITS);
    left[node] &= ~(1 << point % LEAF_SIZE);
    for (; node > 1 && !left[node] && !left[node ^ 1]; node >>= 1) left[node >> 1] = 0;
  }

  /**
   * Finds up to `wanted` points whose squared distance from `centre` is below `reach`, and returns how many.
   * It passes over those whose entry in `marks` is `mark`.
   */
  search(centre: number, wanted: number, reach: number, marks: Int32Array, mark: number): number {
    const { xyz, nearest } = this, distances = this.#distances, boxes = this.#boxes, left = this.#left;
    const x = xyz[3 * centre], y = xyz[3 * centre + 1], z = xyz[3 * centre + 2];
    const stack = this.#stack, firstLeaf = this.#firstLeaf;
    // From the centre's own leaf upward, so that the reach shrinks early.
    let found = 0, height = 1, ancestor = stack[0] = firstLeaf + (centre >> LEAF_BITS);
    for (let budget = NODE_LIMIT; budget > 0 && (height > 0 || ancestor > 1); budget--) {
      let node = ancestor ^ 1;
      if (height > 0) node = stack[--height];
      else ancestor >>= 1;
      if (!left[node]) continue;
      const at = 6 * node;
      const gapX = gap(x, boxes[at], boxes[at + 1]), gapY = gap(y, boxes[at + 2], boxes[at + 3]);
      const gapZ = gap(z, boxes[at + 4], boxes[at + 5]);
      if (!(gapX * gapX + gapY * gapY + gapZ * gapZ < reach)) continue;
      if (node < firstLeaf) {
        stack[height++] = 2 * node;
        stack[height++] = 2 * node + 1;
        continue;
      }
      for (let bits = left[node]; bits; bits &= bits - 1) {
        const point = (node - firstLeaf << LEAF_BITS) + 31 - Math.clz32(bits & -bits);
        const dx = xyz[3 * point] - x, dy = xyz[3 * point + 1] - y, dz = xyz[3 * point + 2] - z;
        const distance = dx * dx + dy * dy + dz * dz;
        if (!(distance < reach) || marks[point] === mark) continue;
        let place = found < wanted ? found++ : wanted - 1;
        for (; place > 0 && distances[place - 1] > distance; place--) {
          distances[place] = distances[place - 1];
          nearest[place] = nearest[place - 1];
        }
        distances[place] = distance;
        nearest[place] = point;
        if (found === wanted) reach = distances[wanted - 1];
      }
    }
    return found;
  }

  #widen(at: number, least: number, most: number): void {
    if (least < this.#boxes[at]) this.#boxes[at] = least;
    if (most > this.#boxes[at + 1]) this.#boxes[at + 1] = most;
  }
}

/** How far a value lies outside a range. Without a branch, which could not be predicted. */
function gap(value: number, least: number, most: number): number {
  const below = least - value, above = value - most;
  return (below + Math.abs(below) + above + Math.abs(above)) / 2;
}
