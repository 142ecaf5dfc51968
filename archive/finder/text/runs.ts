// Groups lines into rows of one shape. A row has several lines where shapes repeat with a period.

import type { Tokens } from "./tokens.ts";

/** Rows of one shape that follow each other. */
export interface Run {
  /** The first line. */
  line: number;
  /** The lines in a row. */
  period: number;
  rows: number;
  /** The numbers in a row. */
  columns: number;
  shape: number;
}

const MAX_PERIOD = 16;
/** Fewer repeats of a pattern of lines than this may be chance. */
const LEAST_REPEATS = 12;

/** The run that starts at a line. */
export function runAt({ shapes, firsts }: Tokens, line: number): Run {
  const repeating = (period: number): number => {
    let end = line + period;
    while (end < shapes.length && shapes[end] === shapes[end - period]) end++;
    return Math.floor((end - line) / period);
  };
  let period = 1, rows = repeating(1);
  for (let longer = rows + 1; longer <= MAX_PERIOD && period === 1; longer++) {
    const count = repeating(longer);
    if (count >= LEAST_REPEATS) [period, rows] = [longer, count];
  }
  let shape = shapes[line];
  for (let i = 1; i < period; i++) {
    shape = (Math.imul(shape >> 1, 0x2c1b3c6d) << 1) + (shapes[line + i] & ~1) | shape & 1;
  }
  return { line, period, rows, columns: firsts[line + period] - firsts[line], shape };
}

/** The run without its first `count` rows. */
export function after(run: Run, count: number): Run {
  return { ...run, line: run.line + count * run.period, rows: run.rows - count };
}

/** Some rows of a run: the first few, then ever farther ones, up to the last. */
export function probesOf({ rows }: Run): number[] {
  const probes: number[] = [];
  for (let row = 0; row < rows - 1; row += 1 + (row >> 2)) probes.push(row);
  return [...probes, rows - 1];
}

/** The first lines of some rows with the run's shape: its own, and for a short run, those that come soon after. */
export function peersOf({ shapes }: Tokens, run: Run): number[] {
  const lines = probesOf(run).map((row) => run.line + row * run.period);
  const end = run.period > 1 ? 0 : Math.min(shapes.length, run.line + 1000);
  for (let line = run.line + run.rows; line < end && lines.length < 24; line++) {
    if (shapes[line] === run.shape) lines.push(line);
  }
  return lines;
}
