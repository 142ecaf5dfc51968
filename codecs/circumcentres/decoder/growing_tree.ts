// A k-d tree that points are added to one by one.

/** A leaf is split when it has this many points, unless it is too deep. Then it takes no more. */
const LEAF_SIZE = 24, MAX_DEPTH = 64;
/** A search looks at no more leaves than this, however the points lie. */
const MAX_LEAVES = 64;

type Node = { points: number[]; axis: number; cut: number; below?: Node; above?: Node };

const leafOf = (points: number[]): Node => ({ points, axis: 0, cut: 0, below: undefined, above: undefined });

export class GrowingTree {
  readonly #xyz: Float64Array;
  readonly #root = leafOf([]);

  constructor(xyz: Float64Array) {
    this.#xyz = xyz;
  }

  /** Adds points that may be sorted, as those of a surface are, in an order that keeps the tree shallow. */
  addAll(points: readonly number[]): void {
    for (let stride = 1 << 30; stride > 0; stride >>= 1) {
      for (let i = stride - 1; i < points.length; i += 2 * stride) this.add(points[i]);
    }
  }

  add(point: number): void {
    const xyz = this.#xyz;
    let node = this.#root, depth = 0;
    for (; node.below; depth++) node = xyz[3 * point + node.axis] < node.cut ? node.below : node.above!;
    const { points } = node;
    if (points.length === LEAF_SIZE || points.push(point) < LEAF_SIZE || depth === MAX_DEPTH) return;
    let widest = 0;
    for (let axis = 0; axis < 3; axis++) {
      const column = points.map((point) => xyz[3 * point + axis]);
      const least = Math.min(...column), width = Math.max(...column) - least;
      if (width > widest) [widest, node.axis, node.cut] = [width, axis, least + width / 2];
    }
    if (widest === 0) return;
    const isBelow = (point: number): boolean => xyz[3 * point + node.axis] < node.cut;
    node.below = leafOf(points.filter(isBelow));
    node.above = leafOf(points.filter((point) => !isBelow(point)));
    node.points = [];
  }

  /** Up to `count` other points, the nearest to `point` first. */
  nearest(point: number, count: number): number[] {
    const xyz = this.#xyz, x = xyz[3 * point], y = xyz[3 * point + 1], z = xyz[3 * point + 2];
    const found: number[] = [], distances: number[] = [];
    let leaves = MAX_LEAVES, reach = Infinity;
    const visit = ({ points, axis, cut, below, above }: Node): void => {
      if (below) {
        const gap = xyz[3 * point + axis] - cut;
        visit(gap < 0 ? below : above!);
        if (gap * gap < reach && leaves > 0) visit(gap < 0 ? above! : below);
        return;
      }
      leaves--;
      for (const other of points) {
        const dx = xyz[3 * other] - x, dy = xyz[3 * other + 1] - y, dz = xyz[3 * other + 2] - z;
        const distance = dx * dx + dy * dy + dz * dz;
        if (!(distance < reach) || other === point) continue;
        let at = Math.min(found.length, count - 1);
        for (; at > 0 && distances[at - 1] > distance; at--) {
          found[at] = found[at - 1];
          distances[at] = distances[at - 1];
        }
        found[at] = other;
        distances[at] = distance;
        if (found.length === count) reach = distances[count - 1];
      }
    };
    visit(this.#root);
    return found;
  }
}
