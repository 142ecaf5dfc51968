import { sequence } from "../../../core/arrays/arrays.ts";
import type { Trial } from "./plan.ts";
import { rowsOf } from "./table.ts";
import { writeRows } from "./write_rows.ts";

/** The bytes of the points along their tour, and on top of that what the fields lose by leaving the order they have. */
export function estimateTour({ plan: { tables, clustered }, rows, sizes }: Trial): number {
  const first = clustered.length - rows.length >> 1, unmoved = sequence(rows.length).map((row) => first + row);
  const losses = tables.map((table, i) => i && sizes[i] - writeRows(rowsOf(table, unmoved), "fast").data.length);
  return (sizes[0] + Math.max(0, losses.reduce((sum, loss) => sum + loss))) * clustered.length / rows.length;
}
