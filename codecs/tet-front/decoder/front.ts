// The advancing front of Sukov, "A compression method for a topology of tetrahedral meshes" (2018), section 2.1.
// Triangles are linked to their points, not to each other, so an edge with many of them is no special case.

/** Searches give up after this many triangles. A triangle that is missed costs a symbol, and nothing else. */
export const SEARCH_LIMIT = 48;

// A triangle takes 16 numbers, one cache line: three corners of five, and a flag. A corner is named by its offset.
const NEXT = 0, PREVIOUS = 1, AFTER = 2, BEFORE = 3, SHARE = 4, CORNER = 5, FLIPPED = 15, TRIANGLE = 16;

/** The next corner of the same triangle. */
export function turn(corner: number): number {
  return (corner & 15) === 2 * CORNER ? corner - 2 * CORNER : corner + CORNER;
}

/** The triangles between the coded cells and the others, wound to face the others. Corner 0 stands for none. */
export class Front {
  /** The newest corner at each point. */
  readonly firsts: Int32Array;
  /** The number of triangles at each point. */
  readonly degrees: Int32Array;
  #slots = new Int32Array(64 * TRIANGLE);
  #end = TRIANGLE;
  #free = 0;

  constructor(pointCount: number) {
    this.firsts = new Int32Array(pointCount);
    this.degrees = new Int32Array(pointCount);
  }

  /** The next older corner at the same point. */
  next(corner: number): number {
    return this.#slots[corner + NEXT];
  }

  /** The point that follows the corner in its triangle. */
  after(corner: number): number {
    return this.#slots[corner + AFTER];
  }

  /** The point that precedes the corner in its triangle. */
  before(corner: number): number {
    return this.#slots[corner + BEFORE];
  }

  /**
   * The number of cells around an edge is split between the two triangles of the front on that edge, so that either can
   * be updated without finding the other. This is the part for the edge that leaves the corner.
   */
  share(corner: number): number {
    return this.#slots[corner + SHARE];
  }

  /** 1 if the cell behind the triangle is listed against the winding of the front. */
  flipped(corner: number): number {
    return this.#slots[corner | FLIPPED];
  }

  /** Adds the triangle a, b, c with the shares of its edges, and returns its corner at `a`. */
  add(a: number, b: number, c: number, ab: number, bc: number, ca: number, flipped: number): number {
    let at = this.#free;
    if (at) this.#free = this.#slots[at];
    else {
      at = this.#end;
      if ((this.#end += TRIANGLE) > this.#slots.length) {
        const larger = new Int32Array(2 * at);
        larger.set(this.#slots);
        this.#slots = larger;
      }
    }
    this.#link(at, a, b, c, ab);
    this.#link(at + CORNER, b, c, a, bc);
    this.#link(at + 2 * CORNER, c, a, b, ca);
    this.#slots[at + FLIPPED] = flipped;
    return at;
  }

  /** Removes the triangle that has this corner. */
  remove(corner: number): void {
    const slots = this.#slots, at = corner & -TRIANGLE;
    this.#unlink(at, slots[at + CORNER + BEFORE]);
    this.#unlink(at + CORNER, slots[at + AFTER]);
    this.#unlink(at + 2 * CORNER, slots[at + BEFORE]);
    slots[at] = this.#free;
    this.#free = at;
  }

  #link(corner: number, point: number, after: number, before: number, share: number): void {
    const slots = this.#slots, next = this.firsts[point];
    slots[corner + NEXT] = next;
    slots[corner + PREVIOUS] = 0;
    slots[corner + AFTER] = after;
    slots[corner + BEFORE] = before;
    slots[corner + SHARE] = share;
    slots[next + PREVIOUS] = this.firsts[point] = corner;
    this.degrees[point]++;
  }

  #unlink(corner: number, point: number): void {
    const slots = this.#slots, next = slots[corner + NEXT], previous = slots[corner + PREVIOUS];
    if (previous) slots[previous + NEXT] = next;
    else this.firsts[point] = next;
    slots[next + PREVIOUS] = previous;
    this.degrees[point]--;
  }
}
