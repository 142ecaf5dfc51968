// Runs a recipe. It is not trusted: time and memory stay in proportion to the recipe and to the size that is stated.

import type { NumberArray } from "../../core/arrays/arrays.ts";
import { ByteReader, unzigzag } from "../../core/bytes/bytes.ts";
import { MAX_DEFLATE_RATIO } from "../../core/bytes/deflate.ts";
import { checkSize, type Limits } from "../../core/limits.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import { writeBase64 } from "./base64.ts";
import { type Deflater, loadDeflater, VARIANTS } from "./deflate.ts";
import {
  BINARY_TYPES,
  type BinaryStyle,
  type Column,
  FIRST_NOTATION,
  type Form,
  malformed,
  MAX_PRECISION,
  MAX_WRAPPING,
  NOTATIONS,
  Op,
  type Patch,
  STYLE_BYTES,
  SUPPLIES,
  type TextStyle,
} from "./language.ts";
import { Output } from "./output.ts";
import { writeRows } from "./rows.ts";
import { arrayOf, type Cursor, OPERANDS } from "./supplies.ts";

/** The `size` bytes that a recipe makes of a mesh's arrays. */
export function replay(
  recipe: Uint8Array,
  size: number,
  mesh: Mesh | undefined,
  limits: Limits,
  deflater?: Deflater,
): Promise<Uint8Array> {
  checkSize(size, "the file", limits);
  return new Player(new ByteReader(recipe), mesh, limits, deflater).play(size, 0);
}

class Player {
  readonly #reader: ByteReader;
  readonly #limits: Limits;
  readonly #cursors: Cursor[] = [];
  readonly #forms: Form<Cursor>[] = [];
  #deflater: Deflater | undefined;
  /** The bytes that all deflate streams have held so far. */
  #inflated = 0;

  constructor(reader: ByteReader, mesh: Mesh | undefined, limits: Limits, deflater: Deflater | undefined) {
    this.#reader = reader;
    this.#limits = limits;
    this.#deflater = deflater;
    const arrays: (NumberArray | undefined)[] = [];
    for (let count = reader.varint(), total = 0; arrays.length < count;) {
      const kind = SUPPLIES[reader.byte()];
      if (!kind) throw malformed("has an unknown kind of array");
      const operands = Array.from({ length: OPERANDS[kind] ?? 0 }, () => reader.varint());
      const array = kind === "counter" ? undefined : arrayOf({ kind, operands }, mesh, arrays, limits);
      checkSize((total += array?.byteLength ?? 0) / 4, "the arrays of the recipe", limits);
      arrays.push(array);
      this.#cursors.push({ array, position: 0 });
    }
  }

  /** Runs instructions up to the next `end`. */
  async play(size: number, depth: number): Promise<Uint8Array> {
    if (depth > MAX_WRAPPING) throw malformed("is nested too deeply");
    const reader = this.#reader, out = new Output(size);
    for (let op; (op = reader.varint()) !== Op.end;) {
      if (op >= Op.rows) this.#rows(out, op, []);
      else if (op === Op.literal) out.add(reader.block());
      else if (op === Op.form) this.#forms.push(this.#form());
      else if (op === Op.seek) this.#seek();
      else if (op === Op.patches) this.#patchedRows(out);
      else if (op === Op.base64) await this.#base64(out, depth);
      else if (op === Op.deflate) await this.#deflate(out, depth);
      else throw malformed("has an unknown instruction");
    }
    return out.finish();
  }

  #rows(out: Output, op: number, patches: readonly Patch[]): void {
    const form = this.#forms[op - Op.rows], count = this.#reader.varint();
    if (!form || count === 0) throw malformed("has a table without a form or without rows");
    writeRows(out, form, count, patches);
  }

  #patchedRows(out: Output): void {
    const reader = this.#reader, patches: Patch[] = [];
    for (let count = reader.varint(), at = -1; patches.length < count;) {
      patches.push({ at: at += reader.varint() + 1, text: reader.block() });
    }
    this.#rows(out, reader.varint(), patches);
  }

  #seek(): void {
    const cursor = this.#cursor(), distance = this.#reader.varint();
    cursor.position += distance % 2 ? -(distance + 1) / 2 : distance / 2;
    if (cursor.position < 0) throw malformed("reads before the start of an array");
  }

  async #base64(out: Output, depth: number): Promise<void> {
    const reader = this.#reader, size = reader.varint(), groups = reader.varint(), separator = reader.block();
    out.expect(size);
    writeBase64(out, await this.play(size, depth + 1), groups, separator);
  }

  async #deflate(out: Output, depth: number): Promise<void> {
    const reader = this.#reader, size = reader.varint(), blockSize = reader.varint() || size;
    const [level, memLevel, wrapped, variant] = reader.bytes(4);
    const deflation = { level, memLevel, isWrapped: wrapped === 1, variant: VARIANTS[variant] };
    out.expect(size / MAX_DEFLATE_RATIO);
    checkSize(this.#inflated += size, "the compressed parts of the file", this.#limits);
    const content = await this.play(size, depth + 1), deflate = this.#deflater ??= await loadDeflater();
    for (let at = 0; at < size; at += blockSize) {
      deflate(content.subarray(at, at + blockSize), deflation, (piece) => out.add(piece));
    }
  }

  #cursor(): Cursor {
    const cursor = this.#cursors[this.#reader.varint()];
    if (!cursor) throw malformed("uses an array that it does not declare");
    return cursor;
  }

  #form(): Form<Cursor> {
    const reader = this.#reader, columns: Column<Cursor>[] = [];
    for (const count = reader.varint(); columns.length < count;) {
      const before = reader.block(), supply = this.#cursor(), offset = reader.varint();
      columns.push({
        before,
        supply,
        offset,
        add: unzigzag(reader.varint()),
        step: reader.varint(),
        style: this.#style(),
      });
    }
    const kinds = new Set(columns.map(({ style }) => "type" in style));
    if (kinds.size !== 1) throw malformed("has a row with no numbers, or with both text and binary ones");
    return { columns, after: reader.block() };
  }

  #style(): BinaryStyle | TextStyle {
    const code = this.#reader.byte(), type = BINARY_TYPES[code >> 1], notation = NOTATIONS[code - FIRST_NOTATION];
    if (type) return { type, littleEndian: code % 2 === 0 };
    const [precision, flags, letter, exponentDigits, below, above, gap, width, tab] = this.#reader.bytes(
      STYLE_BYTES.length,
    );
    if (!notation || precision > MAX_PRECISION) throw malformed("has an unknown way to print a number");
    return { notation, precision, flags, letter, exponentDigits, below, above, gap, width, tab };
  }
}
