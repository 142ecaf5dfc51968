// The complete graph of section 3.2, in which an edge is as long as the bits of the differences between its ends.

/** Tuples are padded with zeros to a multiple of this, so that the common x, y, z and a scalar take no loop. */
const QUAD = 4;
/** More factors of 2^64 than this would overflow. */
export const MAX_COLUMNS = 15;

/**
 * The vertices of a cluster, each a tuple of whole numbers. The length of an edge is the paper's C(e), a sum of
 * logarithms; it is kept as the product of their arguments, which orders edges alike and is the same on every engine.
 */
export class ClusterGraph {
  readonly #columns: Float64Array[];
  readonly #width: number;
  readonly #tuples: Float64Array;
  size = 0;

  constructor(columns: Float64Array[], capacity: number) {
    this.#columns = columns;
    this.#width = QUAD * Math.ceil(columns.length / QUAD);
    this.#tuples = new Float64Array(capacity * this.#width);
  }

  /** Makes these rows of the columns the vertices 0, 1, 2, … */
  load(rows: Uint32Array): void {
    const tuples = this.#tuples, width = this.#width;
    this.#columns.forEach((column, k) => {
      for (let vertex = 0; vertex < rows.length; vertex++) tuples[vertex * width + k] = column[rows[vertex]];
    });
    this.size = rows.length;
  }

  /** Fills `lengths` with those of the edges from `vertex` to each of the first `count` of `others`. */
  measure(vertex: number, others: Uint32Array, count: number, lengths: Float64Array): void {
    const tuples = this.#tuples, width = this.#width;
    for (let k = 0; k < width; k += QUAD) {
      const own = vertex * width + k, a = tuples[own], b = tuples[own + 1], c = tuples[own + 2], d = tuples[own + 3];
      for (let i = 0; i < count; i++) {
        const at = others[i] * width + k | 0;
        const product = (Math.abs(tuples[at] - a) + 1) * (Math.abs(tuples[at + 1] - b) + 1) *
          ((Math.abs(tuples[at + 2] - c) + 1) * (Math.abs(tuples[at + 3] - d) + 1));
        lengths[i] = k === 0 ? product : product * lengths[i];
      }
    }
  }
}
