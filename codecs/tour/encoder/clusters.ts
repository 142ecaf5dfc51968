// Step 2 of the paper (section 3.3): clusters small enough for a tour of each to be found in quadratic time.

import { sequence } from "../../../core/arrays/arrays.ts";
import { finiteCopy, sortSpatially } from "../../shared/spatial_order.ts";
import type { Column } from "../decoder/columns.ts";
import { DIGITS, sortByDigit } from "./sorting.ts";
import type { Table } from "./table.ts";

/** In an order of the rows, each run of this many is a cluster. */
export const CLUSTER_SIZE = 128;

/**
 * The paper's clusters: K^(1/3) groups by the mantissa of x, as many within each by that of y, and then by z. Points
 * that mirror each other have the same mantissas, and so come together.
 */
export function clusterByMantissa(coordinates: Column[]): Uint32Array {
  const rows = coordinates[0].mantissas.length, order = new Uint32Array(rows), keys = new Uint32Array(rows);
  const all = sequence(rows), sorted = new Uint32Array(rows);
  let side = 1;
  while (side * side * side * CLUSTER_SIZE < rows) side++;
  const groups = new Uint32Array(rows), columnSize = Math.ceil(rows / CLUSTER_SIZE / side / side) * CLUSTER_SIZE;
  const sizes = [rows, side * columnSize, columnSize, 1];
  coordinates.forEach(({ mantissas, parts }, axis) => {
    const scale = DIGITS / parts!.mantissas, size = sizes[axis], smaller = sizes[axis + 1];
    for (let row = 0; row < rows; row++) keys[row] = mantissas[row] * scale;
    // The leading bits are enough, and one sort serves all groups: each takes its own rows as they come.
    sortByDigit(keys, 0, all, sorted);
    const filled = new Uint32Array(Math.ceil(rows / size));
    for (let i = 0; i < rows; i++) {
      const row = sorted[i], place = groups[row] * size + filled[groups[row]]++;
      order[place] = row;
      groups[row] = place / smaller;
    }
  });
  return order;
}

/** Clusters in space: the leaves of a k-d tree. They follow a scanned surface, which mantissas alone tear apart. */
export function clusterInSpace({ values }: Table): Uint32Array {
  return sortSpatially(finiteCopy(values), CLUSTER_SIZE);
}
