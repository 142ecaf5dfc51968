// Which rows a row is predicted from. Each of them is a tap, as in a filter. A fixed rule gives each tap its weight,
// and ../model/learner.ts learns a correction to that rule.

import type { Graph } from "./edges.ts";

/** The most taps and groups that a row can have, and the number of kinds of row. */
export const MAX_TAPS = 96, MAX_GROUPS = 32, MAX_KINDS = 1024;

/** One over the size of a group, or 0 for an empty one. */
export const SHARES: Float64Array = Float64Array.from({ length: MAX_TAPS + 1 }, (_, size) => size && 1 / size);

/** An order for the rows of an array, and for each row some rows around it. */
export interface Neighbourhood {
  /** The rows in the order that they are coded. Absent if that is their own. */
  readonly order?: Uint32Array;
  /** Which rows are joined, if that is known of them all. */
  readonly graph?: Graph;
  /** Fills in the taps of a row. Rows are asked for in order, but any may be left out. */
  gather(row: number, taps: Taps): void;
}

/** The rows around one row, in groups whose members play the same part. */
export class Taps {
  /** Rows of one kind have the same groups, and share their weights. */
  kind = 0;
  /**
   * 1 for a mid-side node, which lies midway between its taps and so has errors of another size than theirs. Else 0.
   */
  family = 0;
  /** Whether the taps are simply the rows before, with no grid or cells to say that they are nearby. */
  isSequence = false;
  groupCount = 0;
  /** The rows that were coded earlier, and the group of each. The first `nearCount` are the direct neighbours. */
  readonly rows: Int32Array = new Int32Array(MAX_TAPS);
  readonly groups: Uint8Array = new Uint8Array(MAX_TAPS);
  /** The weight of each in the rule. They add up to 1. */
  readonly weights: Float64Array = new Float64Array(MAX_TAPS);
  count = 0;
  nearCount = 0;
  /** For each group: its size, and the weight of its mean in the rule. */
  readonly sizes: Int32Array = new Int32Array(MAX_GROUPS);
  readonly priors: Float64Array = new Float64Array(MAX_GROUPS);
  /** The offsets of rows on all sides, coded or not, for use in an earlier time step. */
  around: readonly number[] = [];

  /** Starts a row with empty groups. */
  clear(groupCount: number): void {
    this.groupCount = groupCount;
    this.count = this.nearCount = this.family = 0;
    for (let group = 0; group < groupCount; group++) this.sizes[group] = this.priors[group] = 0;
  }

  /** Adds a tap, if there is room. */
  add(row: number, group: number): void {
    if (this.count === MAX_TAPS) return;
    this.rows[this.count] = row;
    this.groups[this.count++] = group;
    this.sizes[group]++;
  }

  /** Ends a row: shares out the weight of each group. */
  weigh(): void {
    const { weights, priors, groups, sizes } = this;
    for (let k = 0; k < this.count; k++) weights[k] = priors[groups[k]] * SHARES[sizes[groups[k]]];
  }
}
