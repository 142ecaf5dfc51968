// Spells a recipe, in the order of the file's bytes.

import { concat } from "../../core/arrays/arrays.ts";
import { ByteWriter, zigzag } from "../../core/bytes/bytes.ts";
import { type Deflation, VARIANTS } from "../recipe/deflate.ts";
import {
  BINARY_TYPES,
  FIRST_NOTATION,
  type Form,
  NOTATIONS,
  Op,
  type Patch,
  STYLE_BYTES,
  SUPPLIES,
  type Supply,
} from "../recipe/language.ts";
import type { Stream } from "./stock.ts";

export class RecipeWriter {
  /** The streams that the recipe uses, in the order of their numbers. */
  readonly streams: Stream[] = [];
  readonly #out = new ByteWriter();
  readonly #literals: Uint8Array[] = [];
  readonly #forms = new Map<Form<Stream>, number>();
  readonly #spellings = new Map<string, number>();

  literal(bytes: Uint8Array): void {
    if (bytes.length > 0) this.#literals.push(bytes);
  }

  seek(stream: Stream, position: number): void {
    const distance = position - stream.position;
    if (distance === 0) return;
    this.#op(Op.seek, this.#numberOf(stream), distance < 0 ? -2 * distance - 1 : 2 * distance);
    stream.position = position;
  }

  /** Adds rows from where the form's streams stand, and moves those on. */
  rows(form: Form<Stream>, count: number, patches: readonly Patch[] = []): void {
    const number = this.#forms.get(form) ?? this.#define(form);
    if (patches.length > 0) this.#op(Op.patches, patches.length);
    patches.forEach(({ at, text }, i) => {
      this.#out.varint(i > 0 ? at - patches[i - 1].at - 1 : at);
      this.#out.block(text);
    });
    this.#op(Op.rows + number, count);
    const ends = form.columns.map(({ supply, step }) => supply.position + count * step);
    form.columns.forEach(({ supply }, i) => {
      supply.position = ends[i];
      supply.taken += count;
    });
  }

  /** What follows, up to `end`, makes `size` bytes, which are written as base64. */
  base64(size: number, groups: number, separator: Uint8Array): void {
    this.#op(Op.base64, size, groups);
    this.#out.block(separator);
  }

  /** What follows, up to `end`, makes `size` bytes, each block of which is deflated by itself. */
  deflate(size: number, blockSize: number, { level, memLevel, isWrapped, variant }: Deflation): void {
    const block = blockSize < size ? blockSize : 0;
    this.#op(Op.deflate, size, block, level, memLevel, Number(isWrapped), VARIANTS.indexOf(variant));
  }

  end(): void {
    this.#op(Op.end);
  }

  /** The recipe, given what each of `streams` is in the mesh that is stored. */
  finish(supplies: readonly Supply[] = []): Uint8Array {
    const head = new ByteWriter();
    head.varint(supplies.length);
    for (const { kind, operands } of supplies) for (const n of [SUPPLIES.indexOf(kind), ...operands]) head.varint(n);
    this.end();
    return concat("uint8", [head.finish(), this.#out.finish()]);
  }

  #op(...numbers: number[]): void {
    const out = this.#out;
    if (this.#literals.length > 0) {
      out.byte(Op.literal);
      out.varint(this.#literals.reduce((sum, bytes) => sum + bytes.length, 0));
      for (const bytes of this.#literals.splice(0)) out.bytes(bytes);
    }
    for (const number of numbers) out.varint(number);
  }

  #numberOf(stream: Stream): number {
    const number = this.streams.indexOf(stream);
    if (number >= 0) return number;
    for (const part of stream.parts ?? []) this.#numberOf(part);
    return this.streams.push(stream) - 1;
  }

  #define(form: Form<Stream>): number {
    const out = new ByteWriter();
    out.varint(form.columns.length);
    for (const { before, supply, offset, add, step, style } of form.columns) {
      out.block(before);
      for (const number of [this.#numberOf(supply), offset, zigzag(add), step]) out.varint(number);
      if ("type" in style) out.byte(2 * BINARY_TYPES.indexOf(style.type) + Number(!style.littleEndian));
      else {out.bytes(Uint8Array.of(
          FIRST_NOTATION + NOTATIONS.indexOf(style.notation),
          ...STYLE_BYTES.map((n) => style[n]),
        ));}
    }
    out.block(form.after);
    const spelling = out.finish().join();
    if (!this.#spellings.has(spelling)) {
      this.#spellings.set(spelling, this.#spellings.size);
      this.#op(Op.form);
      this.#out.bytes(out.finish());
    }
    this.#forms.set(form, this.#spellings.get(spelling)!);
    return this.#forms.get(form)!;
  }
}

/** The recipe that is just the bytes. */
export function plainRecipe(bytes: Uint8Array): Uint8Array {
  const writer = new RecipeWriter();
  writer.literal(bytes);
  return writer.finish();
}
