// Numbers and tables as text.

import { bytes } from "../core/text/amounts.ts";

export { bytes, grouped } from "../core/text/amounts.ts";

/** Rows in aligned columns. `alignment` has an `r` for each column that is aligned right. */
export function table(rows: readonly (readonly string[])[], alignment = "", indent = "  "): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => widths[i] = Math.max(widths[i] ?? 0, cell.length));
  const pad = (cell: string, i: number): string =>
    alignment[i] === "r" ? cell.padStart(widths[i]) : cell.padEnd(widths[i]);
  return rows.map((row) => (indent + row.map(pad).join("  ")).trimEnd()).join("\n");
}

/** Two sizes and their ratio. */
export function comparison(before: number, after: number): string {
  const ratio = before > 0 && after > 0 ? `, ratio ${(before / after).toFixed(2)}` : "";
  return `${bytes(before)} -> ${bytes(after)}${ratio}`;
}

/** The time since `start`. */
export function seconds(start: number): string {
  return `${((Date.now() - start) / 1000).toFixed(2)} s`;
}

/** Sorts names with the numbers in them by value, so that step 2 comes before step 10, in every locale alike. */
export function naturalOrder(a: string, b: string): number {
  // The digits after a decimal point are in order as they stand.
  const key = (name: string): string =>
    name.replace(/(\d+)(\.\d+)?/g, (_, whole: string, fraction = "") => whole.padStart(24, "0") + fraction);
  return key(a) < key(b) ? -1 : key(a) > key(b) ? 1 : 0;
}
