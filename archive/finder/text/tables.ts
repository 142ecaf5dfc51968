// Goes through a text run by run, and writes each as a table or leaves it as it stands.

import { List } from "../../../core/arrays/list.ts";
import type { Patch } from "../../recipe/language.ts";
import type { RecipeWriter } from "../recipe_writer.ts";
import type { Loose, Stock } from "../stock.ts";
import type { Matcher } from "./match.ts";
import { type Plan, Planner } from "./plan.ts";
import { after, peersOf, type Run, runAt } from "./runs.ts";
import { Table } from "./table.ts";
import { tokenize, type Tokens } from "./tokens.ts";

/** What is remembered of the rows of one shape. */
interface Memory {
  /** The tables that such rows were written with, the latest first. */
  tables: Table[];
  /** The arrays that take their loose numbers, by first column and number of columns. */
  loose: Map<string, Loose>;
  /** How many plans in a row were of no use, and how many short runs go by before the next is made. */
  failures: number;
  wait: number;
}

const REMEMBERED_TABLES = 6;
/** A run with this many numbers is worth a plan of its own, and its own arrays. */
const LONG_RUN = 96;
const MAX_LOOSE_ARRAYS = 200;
/** A table with more patches than this is planned again, with this many of them among its samples. */
const RESAMPLED = 12;

export function writeTables(bytes: Uint8Array, stock: Stock, matcher: Matcher, writer: RecipeWriter): void {
  new TableFinder(tokenize(bytes), stock, matcher, writer).run();
}

class TableFinder {
  readonly #tokens: Tokens;
  readonly #stock: Stock;
  readonly #planner: Planner;
  readonly #writer: RecipeWriter;
  readonly #memories = new Map<number, Memory>();
  /** The lines before this one are in the recipe. */
  #written = 0;

  constructor(tokens: Tokens, stock: Stock, matcher: Matcher, writer: RecipeWriter) {
    this.#tokens = tokens;
    this.#stock = stock;
    this.#planner = new Planner(tokens, stock, matcher);
    this.#writer = writer;
  }

  run(): void {
    const lines = this.#tokens.shapes.length;
    for (let line = 0; line < lines;) {
      let run = runAt(this.#tokens, line);
      line += run.rows * run.period;
      while (run.columns > 0 && run.rows > 0) run = after(run, this.#take(run));
    }
    this.#writeTextUpTo(lines);
  }

  /** Deals with some rows from the start of the run, and returns their number. */
  #take(run: Run): number {
    if (!this.#memories.has(run.shape)) {
      this.#memories.set(run.shape, { tables: [], loose: new Map(), failures: 0, wait: 0 });
    }
    const memory = this.#memories.get(run.shape)!, isLong = run.rows * run.columns >= LONG_RUN;
    const reuse = (test: (table: Table) => boolean): number => {
      for (const table of memory.tables) {
        const count = test(table) ? this.#reuse(table, run, memory) : 0;
        if (count > 0) return count;
      }
      return 0;
    };
    const known = reuse((table) => table.loose === 0);
    if (known > 0) return known;

    const isDue = (isLong && memory.failures < 12) || memory.wait-- <= 0;
    const plan = isDue ? this.#planner.plan(run) : undefined;
    // A heading often has the shape of the rows under it.
    if (isLong && plan?.loose && this.#stock.known.length > 0 && memory.failures < 4) {
      if ((this.#planner.plan(after(run, 1))?.loose ?? Infinity) < plan.loose) return 1;
    }
    const isFresh = isLong && run.line > this.#written;
    let count = isFresh ? 0 : reuse((table) => table.loose > 0 && table.loose <= (plan?.loose ?? Infinity));
    let isUseful = false;
    if (count === 0 && plan && (plan.loose === 0 || isLong || peersOf(this.#tokens, run).length >= 24)) {
      count = this.#start(plan, run, memory, isFresh);
      isUseful = count === run.rows || count * run.columns >= LONG_RUN;
    }
    if (isDue) memory.failures = isUseful ? 0 : memory.failures + 1;
    if (isDue) memory.wait = memory.failures < 4 ? 0 : 1 << Math.min(memory.failures - 4, 8);
    return count || (isLong && isDue && !plan ? Math.ceil(run.rows / 4) : 1);
  }

  /** With `rival`, the plan is a second one, and is taken only if it needs fewer patches than that. */
  #start(plan: Plan, run: Run, memory: Memory, isFresh: boolean, rival?: number): number {
    if (isFresh && this.#stock.looseCount < MAX_LOOSE_ARRAYS) memory.loose.clear();
    const table = new Table(this.#tokens, plan, (column, count) => {
      const key = `${column} ${count} ${plan.columns[column].isWhole}`;
      if (!memory.loose.has(key)) memory.loose.set(key, this.#stock.loose(new List("float64"), count));
      return memory.loose.get(key)!;
    });
    for (const [stream, start] of table.starts) this.#writer.seek(stream, start);
    const count = table.fitting(run), patches = table.patches(run, count);
    if (rival === undefined && patches.length > RESAMPLED) {
      // The samples may have missed a kind of number, such as the positive ones or those with an exponent.
      const rows = Array.from(
        { length: RESAMPLED },
        (_, i) => table.rowOf(patches[Math.floor(i * patches.length / RESAMPLED)]),
      );
      const next = this.#planner.plan(run, rows.map((row) => run.line + row * run.period));
      const written = next ? this.#start(next, run, memory, false, patches.length) : 0;
      if (written > 0) return written;
      for (const [stream, start] of table.starts) this.#writer.seek(stream, start);
    }
    return patches.length < (rival ?? Infinity) ? this.#write(table, run, memory, count, patches) : 0;
  }

  #reuse(table: Table, run: Run, memory: Memory): number {
    const count = table.fitting(run), patches = table.patches(run, count);
    return patches.length > count * run.columns / 8 ? 0 : this.#write(table, run, memory, count, patches);
  }

  #write(table: Table, run: Run, memory: Memory, count: number, patches: readonly Patch[]): number {
    if (count === 0) return 0;
    this.#writeTextUpTo(run.line);
    table.write(this.#writer, run, count, patches);
    this.#written = run.line + count * run.period;
    if (memory.tables[0] !== table) {
      memory.tables = [table, ...memory.tables.filter((other) => other !== table)].slice(0, REMEMBERED_TABLES);
    }
    // Later rows of the same shape must not lengthen a field of the mesh.
    if (this.#stock.fillsHost(count)) this.#memories.delete(run.shape);
    return count;
  }

  #writeTextUpTo(line: number): void {
    const { bytes, lineStarts } = this.#tokens;
    if (line > this.#written) this.#writer.literal(bytes.subarray(lineStarts[this.#written], lineStarts[line]));
  }
}
