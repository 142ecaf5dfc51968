// From the bytes of a file to a recipe and the arrays that it needs. Nothing here is frozen, and nothing need be right:
// the packer replays every recipe, and takes a plainer one if the bytes differ.

import { fromBytes, widthOf } from "../../core/arrays/arrays.ts";
import type { Limits } from "../../core/limits.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import type { Placement } from "./binary/encodings.ts";
import { countedLists, type Guessed, plausibleArrays } from "./binary/guess.ts";
import { Needles } from "./binary/needles.ts";
import { chooseRecords, completed, writeRecords } from "./binary/records.ts";
import { wholeArray } from "./binary/whole.ts";
import type { Layer } from "./layers.ts";
import { RecipeWriter } from "./recipe_writer.ts";
import { Stock } from "./stock.ts";
import { Matcher } from "./text/match.ts";
import { writeTables } from "./text/tables.ts";
import { isText } from "./text/tokens.ts";

export interface Found {
  recipe: Uint8Array;
  /** The arrays that the recipe uses, as steps of a run. There may be none. */
  steps: Mesh[];
  /** Whether some of them are the reader's. */
  usesReader: boolean;
}

/** A way to explain bytes. It hands what it cannot explain, in order, to `rest`. */
type Stage = (bytes: Uint8Array, rest: (bytes: Uint8Array) => void) => void;

const LEAST_BYTES = 16;
const MAX_GUESSED_ARRAYS = 400;

/** `steps` is what a reader has made of the file, if one could. Else `host` may be the mesh of its folder. */
export function findRecipe(layers: readonly Layer[], steps: readonly Mesh[], limits: Limits, host?: Mesh): Found {
  const size = sizeOf(layers), stock = new Stock(steps, size, limits, host);
  let writer = new Finder(stock, size).write(layers);
  for (let round = 0; round < 2 && stock.withdrawWasteful(); round++) writer = new Finder(stock, size).write(layers);
  const settled = stock.settle(writer.streams);
  const usesReader = stock.known.some(({ taken }) => taken > 0) || stock.isOnHost(writer.streams);
  return { recipe: writer.finish(settled.supplies), steps: settled.steps, usesReader };
}

function sizeOf(layers: readonly Layer[]): number {
  return layers.reduce((sum, layer) => sum + (layer instanceof Uint8Array ? layer.length : sizeOf(layer.inside)), 0);
}

/** Whether the bytes are one number over and over, but for a few words. The general compressor does well on those. */
function isMonotonous(bytes: Uint8Array): boolean {
  let changes = 0;
  for (let at = 8; at < bytes.length && changes < 256; at++) if (bytes[at] !== bytes[at - 8]) changes++;
  return changes < Math.min(256, bytes.length / 16);
}

class Finder {
  readonly #stock: Stock;
  readonly #matcher: Matcher;
  readonly #writer = new RecipeWriter();
  readonly #stages: Stage[];
  /** A field of bytes, such as a bright image, passes for text, so it is searched for first. */
  readonly #firstTextStage: number;

  constructor(stock: Stock, size: number) {
    this.#stock = stock;
    this.#matcher = new Matcher(stock, size);
    const guessing = [this.#guessing(countedLists), this.#guessing(plausibleArrays)];
    const matching = [this.#searching(false), this.#searching(true)];
    this.#stages = stock.known.length > 0 ? [...matching, ...guessing] : guessing;
    this.#firstTextStage = Number(stock.known.some(({ field, array }) => field && array.BYTES_PER_ELEMENT === 1));
  }

  write(layers: readonly Layer[]): RecipeWriter {
    const writer = this.#writer;
    for (const layer of layers) {
      if (layer instanceof Uint8Array) {
        const whole = layers.length === 1 && layer.length >= LEAST_BYTES ? wholeArray(layer, this.#stock) : undefined;
        if (whole) this.#place(layer, [whole], (header) => writer.literal(header));
        else this.#explain(layer, 0);
      } else {
        if ("deflation" in layer) writer.deflate(layer.size, layer.blockSize, layer.deflation);
        else writer.base64(layer.size, layer.groups, layer.separator);
        this.write(layer.inside).end();
      }
    }
    return writer;
  }

  #explain(bytes: Uint8Array, stage: number): void {
    if (bytes.length < LEAST_BYTES) this.#writer.literal(bytes);
    else if (stage >= this.#firstTextStage && isText(bytes)) {
      writeTables(bytes, this.#stock, this.#matcher, this.#writer);
    } else if (isMonotonous(bytes)) this.#writer.literal(bytes);
    else if (stage < this.#stages.length) this.#stages[stage](bytes, (rest) => this.#explain(rest, stage + 1));
    else this.#writer.literal(bytes);
  }

  #searching(inRecords: boolean): Stage {
    let needles: Needles | undefined;
    return (bytes, rest) => {
      if (inRecords && bytes.length < 256) return rest(bytes);
      needles ??= new Needles(this.#stock, inRecords);
      // The first search takes only what is plainly an array, and leaves the pieces to the second.
      const found = needles.search(bytes).filter(({ count, stream }) =>
        inRecords || count > 256 || count === stream.array.length
      );
      this.#place(bytes, found, rest);
    };
  }

  #place(bytes: Uint8Array, found: readonly Placement[], rest: (bytes: Uint8Array) => void): void {
    let done = 0;
    for (const records of chooseRecords(found, bytes)) {
      rest(bytes.subarray(done, records.at));
      writeRecords(bytes, completed(records, bytes, this.#stock), this.#stock, this.#writer);
      done = records.at + records.count * records.stride;
    }
    rest(bytes.subarray(done));
  }

  #guessing(guess: (bytes: Uint8Array) => Iterable<Guessed>): Stage {
    return (bytes, rest) => {
      let done = 0;
      for (const { at, length, components, style } of guess(bytes)) {
        if (this.#stock.looseCount >= MAX_GUESSED_ARRAYS) break;
        rest(bytes.subarray(done, at));
        done = at + length * widthOf(style.type);
        const supply = this.#stock.loose(
          fromBytes(style.type, bytes.subarray(at, done), style.littleEndian),
          components,
        );
        const none = bytes.subarray(0, 0);
        this.#writer.rows(
          { columns: [{ before: none, supply, offset: 0, add: 0, step: 1, style }], after: none },
          length,
        );
      }
      rest(bytes.subarray(done));
    };
  }
}
