// A plan at work: it checks rows against its arrays, and writes those that fit.

import { concat } from "../../../core/arrays/arrays.ts";
import type { List } from "../../../core/arrays/list.ts";
import type { Column, Patch, TextStyle } from "../../recipe/language.ts";
import type { RecipeWriter } from "../recipe_writer.ts";
import type { Known, Loose, Stream } from "../stock.ts";
import { equals } from "./match.ts";
import type { Plan } from "./plan.ts";
import type { Run } from "./runs.ts";
import { prints } from "./styles.ts";
import type { Tokens } from "./tokens.ts";

/** Gives the array for `count` loose columns, the first of which is `column`. */
export type LooseFor = (column: number, count: number) => Loose;

/** A column of the form, its place in the text's row, and how much of its `before` is in that place. */
interface Placed extends Column<Stream> {
  style: TextStyle;
  place: number;
  lead: number;
}

export class Table {
  readonly loose: number;
  /** Where each matched stream stood for the first row of the plan. */
  readonly starts = new Map<Stream, number>();
  readonly #tokens: Tokens;
  readonly #form: { columns: Placed[]; after: Uint8Array };
  readonly #matched: Placed[] = [];
  readonly #constants: { place: number; lead: number; text: Uint8Array }[] = [];

  constructor(tokens: Tokens, plan: Plan, looseFor: LooseFor) {
    this.#tokens = tokens;
    this.loose = plan.loose;
    for (const { match } of plan.columns) {
      if (match) this.starts.set(match.stream, Math.min(match.start, this.starts.get(match.stream) ?? Infinity));
    }
    const columns: Placed[] = [];
    let text: Uint8Array[] = [], group: { stream: Loose; place: number } | undefined;
    plan.columns.forEach(({ before, match, constant, style, isWhole }, place) => {
      const lead = before.length;
      text.push(before);
      if (constant) {
        text.push(constant);
        this.#constants.push({ place, lead, text: constant });
        return;
      }
      if (!match && (!group || place >= group.place + group.stream.components)) {
        // Loose neighbours of one kind are the components of one array.
        const others = plan.columns.slice(place).findIndex((next) =>
          next.match || next.constant || next.isWhole !== isWhole
        );
        group = { stream: looseFor(place, others < 0 ? plan.columns.length - place : others), place };
      }
      const { stream: supply, step, add } = match ?? { ...group!, step: group!.stream.components, add: 0 };
      const offset = match ? match.start - this.starts.get(supply)! : place - group!.place;
      columns.push({ before: concat("uint8", text), supply, offset, add, step, style: style!, place, lead });
      if (match) this.#matched.push(columns.at(-1)!);
      text = [];
    });
    this.#form = { columns, after: concat("uint8", [...text, plan.after]) };
  }

  /** How many rows from the start of the run fit, from where the streams stand. A rare wrong value will be patched. */
  fitting(run: Run): number {
    for (let row = 0, lastMiss = -Infinity; row < run.rows; row++) {
      const misses = this.#misses(run, row);
      if (misses === 0) continue;
      const isSlip = misses === 1 && row > 0 && row - lastMiss > 2 && row + 1 < run.rows && !this.#misses(run, row + 1);
      if (!isSlip) return row;
      lastMiss = row;
    }
    return run.rows;
  }

  /** The numbers in the first `count` rows that do not print as they stand. */
  patches(run: Run, count: number): Patch[] {
    const { bytes, values, ends, firsts, lineStarts } = this.#tokens, { columns } = this.#form, patches: Patch[] = [];
    const arrays = columns.map(({ supply }) => (supply as Known).numbers);
    for (let row = 0, at = 0; row < count; row++) {
      const line = run.line + row * run.period, first = firsts[line], rowStart = lineStarts[line];
      for (let i = 0; i < columns.length; i++, at++) {
        const { supply, offset, add, step, style, place, lead } = columns[i],
          index = supply.position + offset + row * step;
        const start = (place > 0 ? ends[first + place - 1] : rowStart) + lead, end = ends[first + place];
        const stored = arrays[i] ? arrays[i][index] : supply.kind === "counter" ? index : values[first + place];
        if (prints(bytes, start, end, start - rowStart, add === 0 ? stored : stored + add, style)) continue;
        patches.push({ at, text: bytes.subarray(start, end) });
      }
    }
    return patches;
  }

  rowOf({ at }: Patch): number {
    return Math.floor(at / this.#form.columns.length);
  }

  write(writer: RecipeWriter, run: Run, count: number, patches: readonly Patch[]): void {
    const { values, firsts } = this.#tokens;
    const loose = this.#form.columns.filter(({ supply }) => "values" in supply);
    const lists = loose.map(({ supply }) => (supply as Loose).values as List<"float64">);
    for (let row = 0, first = firsts[run.line]; row < count && loose.length > 0; row++, first += run.columns) {
      for (let i = 0; i < loose.length; i++) lists[i].push(values[first + loose[i].place]);
    }
    writer.rows(this.#form, count, patches);
  }

  /** How many of a row's numbers differ from their arrays: Infinity if patches cannot mend it. */
  #misses(run: Run, row: number): number {
    const { bytes, values, ends, firsts, lineStarts } = this.#tokens;
    const line = run.line + row * run.period, first = firsts[line];
    for (const { place, lead, text } of this.#constants) {
      const start = (place > 0 ? ends[first + place - 1] : lineStarts[line]) + lead;
      if (ends[first + place] - start !== text.length) return Infinity;
      for (let i = 0; i < text.length; i++) if (bytes[start + i] !== text[i]) return Infinity;
    }
    let misses = 0;
    for (const { supply, offset, add, step, place } of this.#matched) {
      const index = supply.position + offset + row * step, value = values[first + place];
      if (supply.kind === "counter") misses += Number(index !== value);
      else if (index >= (supply as Known).numbers.length) return Infinity;
      else if (!equals(supply as Known, index, add, value)) misses++;
    }
    return misses;
  }
}
