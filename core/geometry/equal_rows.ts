import { gather, type NumberArray, wordsOf } from "../arrays/arrays.ts";
import type { MeshSet } from "../mesh/mesh.ts";

/** For each of `count` rows, the first row that equals it in every bit of every column. Columns may be of any width. */
export function firstEqualRows(columns: readonly (NumberArray | string[])[], count: number): Uint32Array {
  const words = columns.map((values) => Array.isArray(values) ? numberStrings(values) : wordsOf(values));
  const hashes = new Int32Array(count);
  for (const column of words) addHashes(hashes, column, column.length / count);

  // Open addressing, at most half full. A slot holds a row plus one.
  const shift = Math.max(1, Math.clz32(count) - 1), slots = new Uint32Array(2 ** (32 - shift)), mask = slots.length - 1;
  const widths = words.map((column) => column.length / count), firsts = new Uint32Array(count);
  for (let row = 0; row < count; row++) {
    let slot = hashes[row] >>> shift & mask;
    for (let step = 1; slots[slot] !== 0; slot = slot + step++ & mask) {
      const other = slots[slot] - 1;
      if (hashes[other] === hashes[row] && areEqual(words, widths, row, other)) break;
    }
    firsts[row] = (slots[slot] ||= row + 1) - 1;
  }
  return firsts;
}

/** A column that is equal for points or cells in the same sets with the same values, or none if there are no sets. */
export function membership(sets: readonly MeshSet[], count: number): Uint32Array[] {
  if (sets.length === 0) return [];
  const classes = new Uint32Array(count);
  let next = 1;
  for (const { members, values } of sets) {
    const firsts = firstEqualRows([gather(classes, members), ...values ? [values] : []], members.length);
    for (let i = 0; i < members.length; i++) classes[members[i]] = next + firsts[i];
    next += members.length;
  }
  return [classes];
}

/** Stirs the bits of a word. No two words give the same result. */
export function stir(word: number): number {
  word = Math.imul(word ^ word >>> 16, 0x85ebca6b);
  return Math.imul(word ^ word >>> 13, 0xc2b2ae35);
}

type Words = ReturnType<typeof wordsOf>;

function addHashes(hashes: Int32Array, words: Words, width: number): void {
  for (let row = 0, at = 0; row < hashes.length; row++) {
    let hash = hashes[row];
    for (let k = 0; k < width; k++) hash = stir(hash + words[at++] | 0);
    hashes[row] = hash;
  }
}

function areEqual(columns: Words[], widths: number[], a: number, b: number): boolean {
  for (let i = 0; i < columns.length; i++) {
    const words = columns[i], width = widths[i];
    for (let k = 0; k < width; k++) if (words[a * width + k] !== words[b * width + k]) return false;
  }
  return true;
}

function numberStrings(strings: string[]): Uint32Array {
  const numbers = new Map<string, number>();
  return Uint32Array.from(strings, (text) => numbers.get(text) ?? numbers.set(text, numbers.size).size - 1);
}
