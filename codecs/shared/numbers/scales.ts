// How the kernels turn each column of an array into whole keys, and the columns as assembly/column.ts sees them.

import { NUMBER_TYPES, type NumberType, widthOf } from "../../../core/arrays/arrays.ts";
import type { ByteReader } from "../../../core/bytes/bytes.ts";
import { MeshError } from "../../../core/errors.ts";
import type { Part } from "../../../core/plugins/codec.ts";
import type { Machine } from "../kernels/kernel.ts";
import type { Codebook } from "./codebook.ts";
import { readCodebook } from "./stored_codebook.ts";

/** A key is the value's own bits, those of the nearest float32, or a rank in a codebook. */
export type Scale = typeof WORDS | typeof SINGLES | Codebook;
export const WORDS = 0, SINGLES = 1, CODEBOOK = 2;

const MAX_COLUMNS = 64, MIN_ROWS = 8;
/** The 32-bit words of a `Column`, and the bytes before the first stage of a codebook. */
const COLUMN_WORDS = 6, CODEBOOK_HEAD = 32;

/** Columns are described one by one, so an array with very many or very short ones is taken as a single column. */
export function countColumns({ length, components }: Pick<Part, "length" | "components">): number {
  return components <= MAX_COLUMNS && length >= MIN_ROWS * components ? components : 1;
}

export function readScales(reader: ByteReader, part: Part): Scale[] {
  return Array.from({ length: countColumns(part) }, () => {
    const kind = part.type.startsWith("float") ? reader.byte() : WORDS;
    if (kind > CODEBOOK) throw new MeshError("a column has an unknown scale");
    return kind === CODEBOOK ? readCodebook(reader) : kind as Scale;
  });
}

/** Describes the columns of the array at `data`, and returns the address of the first description. */
export function putColumns(machine: Machine<unknown>, data: number, type: NumberType, scales: Scale[]): number {
  const width = widthOf(type), columns = new Uint32Array(COLUMN_WORDS * scales.length);
  scales.forEach((scale, i) => {
    const codebook = typeof scale === "number" ? 0 : machine.put(scale.toTable());
    const kind = typeof scale === "number" ? scale : CODEBOOK;
    columns.set(
      [data + i * width, scales.length * width, NUMBER_TYPES.indexOf(type), kind, codebook, codebook + CODEBOOK_HEAD],
      COLUMN_WORDS * i,
    );
  });
  return machine.put(columns);
}
