// Decides for each column of a run where its numbers come from, and how they are printed.

import type { TextStyle } from "../../recipe/language.ts";
import type { Known, Stock } from "../stock.ts";
import type { Match, Matcher } from "./match.ts";
import { peersOf, probesOf, type Run } from "./runs.ts";
import { findStyle, type Sample } from "./styles.ts";
import type { Tokens } from "./tokens.ts";

/** What is known of one column. It has a match, is constant, or else is loose: its numbers are stored as they are. */
export interface PlannedColumn {
  /** The text between the number before and this one's spaces. */
  before: Uint8Array;
  match?: Match;
  /** The text of a column that never changes, with its spaces. */
  constant?: Uint8Array;
  style?: TextStyle;
  isWhole: boolean;
}

export interface Plan {
  columns: PlannedColumn[];
  after: Uint8Array;
  /** How many columns are loose. */
  loose: number;
}

/** With fewer rows than this, only the first is matched, since a few rows fit many steps. */
const LEAST_ROWS = 4;
/** In a mesh file, a column that is constant or counts for this many rows is taken to be such. */
const LONG_STRETCH = 200;
/** The counter of this column is that of the last in any line. */
const LAST_COLUMN = 1000;
const SPACE = 32;

export class Planner {
  readonly #tokens: Tokens;
  readonly #stock: Stock;
  readonly #matcher: Matcher;

  constructor(tokens: Tokens, stock: Stock, matcher: Matcher) {
    this.#tokens = tokens;
    this.#stock = stock;
    this.#matcher = matcher;
  }

  /** Undefined if the run is better left as text. `misprinted` are lines that an earlier plan got wrong. */
  plan(run: Run, misprinted: readonly number[] = []): Plan | undefined {
    const { bytes, values, starts, ends, firsts, lineStarts } = this.#tokens, first = firsts[run.line];
    const peers = [...peersOf(this.#tokens, run), ...misprinted], rows = run.rows < LEAST_ROWS ? [0] : probesOf(run);
    if (peers.length * run.columns < 12) return undefined;
    const columns: PlannedColumn[] = [], matches: Match[] = [];
    for (let column = 0; column < run.columns; column++) {
      const from = column > 0 ? ends[first + column - 1] : lineStarts[run.line];
      let fieldStart = starts[first + column];
      while (fieldStart > from && bytes[fieldStart - 1] === SPACE) fieldStart--;
      const before = bytes.subarray(from, fieldStart),
        samples = peers.map((line) => this.#sample(line, column, before));
      const isWhole = samples.every(({ value }) => Number.isInteger(value));
      if (this.#isConstant(run, column, samples)) {
        columns.push({ before, isWhole, constant: bytes.subarray(fieldStart, ends[first + column]) });
        continue;
      }
      const probes = { rows, values: rows.map((row) => values[first + row * run.columns + column]) };
      let match = isWhole ? this.#counter(run, column) : undefined;
      match ??= this.#matcher.find(probes, run.columns, matches);
      // Where the column runs on into other things, those may be printed otherwise.
      if (match?.score && match.score < rows.length) samples.splice(match.score, rows.length - match.score);
      const isNarrow = (match?.stream as Known | undefined)?.numbers instanceof Float32Array,
        isHex = run.shape % 2 !== 0;
      let found = findStyle(bytes, isNarrow ? samples.map(narrowed) : samples, isHex);
      if (isNarrow && found.share < 0.8) {
        // The text has more digits than the mesh has kept.
        const wide = findStyle(bytes, samples, isHex);
        if (wide.share > found.share + 0.2) [found, match] = [wide, undefined];
      }
      if (!match && found.share < 0.6) return undefined;
      if (match) matches.push(match);
      columns.push({ before, isWhole, match, style: found.style });
    }
    this.#settleSteps(matches);
    const after = bytes.subarray(ends[first + run.columns - 1], lineStarts[run.line + run.period]);
    const loose = columns.filter(({ match, constant }) => !match && !constant).length;
    return matches.length + loose > 0 ? { columns, after, loose } : undefined;
  }

  #sample(line: number, column: number, before: Uint8Array): Sample {
    const { values, starts, ends, firsts, lineStarts } = this.#tokens, token = firsts[line] + column;
    const rowStart = lineStarts[line], fieldStart = (column > 0 ? ends[token - 1] : rowStart) + before.length;
    return { rowStart, fieldStart, start: starts[token], end: ends[token], value: values[token] };
  }

  /** How many rows from the first have the values `value, value + step, ...`, up to `most`. */
  #stretch(run: Run, column: number, step: number, most: number): number {
    const { values, firsts } = this.#tokens, first = firsts[run.line] + column;
    let row = 1;
    while (row < most && values[first + row * run.columns] === values[first] + row * step) row++;
    return row;
  }

  /** Without a mesh a column must stay as it is to the end, so that each time step gives arrays of the same length. */
  #enough({ rows }: Run): number {
    return this.#stock.known.length > 0 ? Math.min(rows, LONG_STRETCH) : rows;
  }

  #isConstant(run: Run, column: number, samples: readonly Sample[]): boolean {
    const [{ value, fieldStart, end }] = samples, enough = this.#enough(run);
    const isSame = (other: Sample): boolean =>
      other.value === value && other.end - other.fieldStart === end - fieldStart;
    return samples.length > 1 && samples.every(isSame) && this.#stretch(run, column, 0, enough) === enough;
  }

  #counter(run: Run, column: number): Match | undefined {
    const { values, firsts } = this.#tokens, start = values[firsts[run.line] + column];
    // Lines of different lengths may end with their number.
    if (column > 1 && column === run.columns - 1 && run.period === 1 && start >= 0 && start < 1e15) {
      const lasts = Array.from({ length: 8 }, (_, i) => values[firsts[run.line + i + 1] - 1] - i);
      if (lasts.every((last) => last === start)) {
        return { stream: this.#stock.counter(LAST_COLUMN), start, step: 1, add: 0 };
      }
    }
    const stream = this.#stock.counter(column), next = values[firsts[run.line + run.period] + column];
    const step = run.rows >= LEAST_ROWS ? next - start : 1;
    // The indices of a regular mesh count too, for a while, but they are seldom first in a row.
    const enough = column === 0 && step === 1 ? this.#enough(run) : run.rows;
    if (column > 0 && run.rows < LONG_STRETCH && this.#stock.known.length > 0 && step !== run.columns) return undefined;
    const counts = run.rows >= LEAST_ROWS
      ? step > 0 && this.#stretch(run, column, step, enough) === enough
      : column === 0 && (next === start + 1 || (stream.taken > 0 && stream.position === start));
    return counts && start >= 0 && start < 1e15 && step < 1e9 ? { stream, start, step, add: 0 } : undefined;
  }

  /** The step for a single row is the length of the row, or of the cell, that it has matched. */
  #settleSteps(matches: readonly Match[]): void {
    for (const match of matches.filter(({ step }) => step === 0)) {
      const starts = matches.filter(({ stream }) => stream === match.stream).map(({ start }) => start);
      const [first, last] = [Math.min(...starts), Math.max(...starts)].map((start) =>
        this.#stock.rowAt(match.stream as Known, start)
      );
      match.step = last.start + last.length - first.start;
    }
  }
}

function narrowed(sample: Sample): Sample {
  return { ...sample, value: Math.fround(sample.value) };
}
