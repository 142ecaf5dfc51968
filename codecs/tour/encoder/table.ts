// An array as the encoder sees it: rows that move as a whole, and what is known of the numbers in each column.

import { gather, isFloat, type PlainArray } from "../../../core/arrays/arrays.ts";
import { fitCodebook, isPlainFloat32 } from "../../shared/numbers/encoder/fit_codebook.ts";
import type { Codebook } from "../../shared/numbers/codebook.ts";
import { type Column, loadColumn } from "../decoder/columns.ts";

export interface Table {
  values: PlainArray;
  components: number;
  /** For each column of floats that are really decimals or shorter numbers, their codebook. */
  codebooks: (Codebook | undefined)[];
}

/** Differences of differences of ranks must be exact. */
const MAX_RANK = Number.MAX_SAFE_INTEGER / 8;

export function tableOf(values: PlainArray, components: number): Table {
  const isFloat32 = values instanceof Float32Array;
  const codebooks = Array.from({ length: components }, (_, component) => {
    const codebook = isFloat(values) ? fitCodebook(values, components, component, isFloat32) : undefined;
    if (!codebook || codebook.hasTails || codebook.last > MAX_RANK) return undefined;
    return isFloat32 && isPlainFloat32(codebook.shape) ? undefined : codebook;
  });
  return { values, components, codebooks };
}

export function rowsOf(table: Table, rows: Uint32Array): Table {
  return { ...table, values: gather(table.values, rows, table.components) };
}

export function columnsOf({ values, components, codebooks }: Table): Column[] {
  return codebooks.map((codebook, component) => loadColumn(values, components, component, codebook));
}
