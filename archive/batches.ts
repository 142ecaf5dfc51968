// Lays packed files out as records. Arrays are written at once. The recipes and the names of a batch of files wait,
// so that they are compressed together.

import { RecordWriter } from "../container/record_writer.ts";
import { sameBits } from "../core/arrays/arrays.ts";
import { ByteWriter } from "../core/bytes/bytes.ts";
import { MeshError } from "../core/errors.ts";
import type { Level } from "../core/plugins/codec.ts";
import { LEAST_RECORD_LIMIT } from "./contents.ts";
import { loadExpander, squeeze } from "./general.ts";
import { ARRAYS, encodeListing, type Listed, LISTING, type Piece, RECIPES } from "./listing.ts";
import type { Packed } from "./packer.ts";

/** A longer batch compresses better, and a shorter one loses less where an archive is cut. */
const MAX_RECIPE_BYTES = LEAST_RECORD_LIMIT / 4;
const MAX_MEMBERS = 4096;
/** A batch also ends once its arrays take this many bytes, and this share of the archive so far. */
const ARRAY_BYTES = 96 << 10, ARRAY_SHARE = 1 / 32;
/** A record that several members need is stored twice, if it takes at most this share of their arrays. */
const COPY_SHARE = 1 / 40;

export class Batches {
  readonly #writer: RecordWriter;
  readonly #level: Level;
  #recipes = new ByteWriter();
  #place = { address: 0 };
  #pieces: { piece: Piece; recipeBytes: number }[] = [];
  #members: Listed[] = [];
  #arrayBytes = 0;
  #address = 0;

  /** Starts an archive, or goes on from the end of one. */
  constructor(level: Level, existing?: { end: number }) {
    this.#writer = new RecordWriter(existing ?? "archive");
    this.#level = level;
  }

  addPiece({ method, recipe, encoded }: Packed, size: number, hash: Uint8Array): Piece {
    const piece: Piece = { size, hash, method, recipes: this.#place, index: this.#pieces.length, stored: 0 };
    const start = this.#recipes.length, steps = encoded?.own ?? [];
    this.#recipes.varint(steps.length);
    for (const { description } of steps) this.#recipes.block(description);
    this.#recipes.block(recipe);
    this.#pieces.push({ piece, recipeBytes: this.#recipes.length - start });
    if (encoded) {
      const address = this.#address = this.#writer.add(ARRAYS, steps.map(({ payloads }) => payloads));
      this.#arrayBytes += piece.stored = steps.reduce((sum, { payloads }) => sum + payloads.length, 0);
      piece.arrays = { run: encoded.run.address ||= address, step: encoded.step, count: steps.length, address };
    }
    return piece;
  }

  addMember(member: Listed): void {
    this.#members.push(member);
  }

  /** The bytes that are ready. */
  async take(): Promise<Uint8Array[]> {
    const isFull = this.#recipes.length >= MAX_RECIPE_BYTES || this.#members.length >= MAX_MEMBERS ||
      this.#arrayBytes >= Math.max(ARRAY_BYTES, ARRAY_SHARE * this.#address);
    if (isFull) await this.#flush();
    return this.#writer.take();
  }

  async finish(): Promise<Uint8Array[]> {
    await this.#flush();
    return this.#writer.finish();
  }

  async #flush(): Promise<void> {
    if (this.#pieces.length > 0) {
      const { address, size } = await this.#add(RECIPES, this.#recipes.finish());
      this.#place.address = address;
      for (const { piece, recipeBytes } of this.#pieces) {
        piece.stored += Math.ceil(size * recipeBytes / this.#recipes.length);
      }
    }
    if (this.#members.length > 0) await this.#add(LISTING, encodeListing(this.#members));
    this.#recipes = new ByteWriter();
    this.#place = { address: 0 };
    this.#pieces = [];
    this.#members = [];
    this.#arrayBytes = 0;
  }

  async #add(kind: number, bytes: Uint8Array): Promise<{ address: number; size: number }> {
    const body = await squeeze(bytes, this.#level), expand = await loadExpander({ maxBytes: Infinity });
    if (!sameBits(expand(body), bytes)) throw new MeshError("the general compressor does not give back what it took");
    const address = this.#writer.add(kind, body);
    if (this.#members.length > 1 && body.length <= COPY_SHARE * this.#arrayBytes) {
      this.#writer.repeat(address, kind, body);
    }
    return { address, size: body.length };
  }
}
