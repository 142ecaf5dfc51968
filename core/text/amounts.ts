// Sizes and counts as text, alike in every locale.

/** A size with three digits and a decimal unit. */
export function bytes(count: number): string {
  if (count < 1000) return `${count} B`;
  let unit = 0;
  for (count /= 1000; count >= 999.5 && unit < 3; count /= 1000) unit++;
  return `${count.toPrecision(3)} ${"kMGT"[unit]}B`;
}

/** A whole number with commas. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
