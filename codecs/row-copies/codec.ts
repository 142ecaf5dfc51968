// `row-copies`: takes out the rows that repeat, the component that the others imply and the values that repeat, each
// where that pays, and hands what is left to `delta-ans`.

import { type NumberArray, type PlainArray, typeOf, viewAs, widthOf } from "../../core/arrays/arrays.ts";
import { ByteWriter } from "../../core/bytes/bytes.ts";
import type { Codec, EncodeContext, Encoding, Level, Part } from "../../core/plugins/codec.ts";
import { deltaAns } from "../delta-ans/codec.ts";
import { type Copies, Token } from "./decoder/copies.ts";
import { decodeRowCopies } from "./decoder/decode.ts";
import { type Guide, guideOf } from "./decoder/guide.ts";
import {
  COMPLETED,
  GUIDED,
  listPart,
  numbersOf,
  ROW_COPIES,
  type Rows,
  scaleOf,
  VALUE_COPIES,
} from "./decoder/rows.ts";
import { findCopies } from "./encoder/find_copies.ts";
import { leaveOut, ruleOf } from "./encoder/leave_out.ts";

/** The codec for the vertices and the animations of a scene. Other meshes have it only when it is named. */
export const rowCopies: Codec = {
  name: "row-copies",
  description: "the vertices and tracks of a scene: rows that repeat or mirror each other, unit vectors and weights",
  levels: [],
  accepts: ({ kind, type, components, length }) =>
    kind !== "indices" && widthOf(type) <= 4 && components * widthOf(type) > 1 && length <= MAX_LENGTH,
  encode,
  decode: decodeRowCopies,
};

/** The lists of a longer array would not fit the memory of a kernel. */
const MAX_LENGTH = 1 << 26;
/** A stage takes time to decode, so it must bring the size below this share. */
const MARGINS: Record<Level, number> = { fast: 0.95, default: 0.985, max: 1 };

/** Some stages, and their bytes. */
interface Coded {
  stages: number;
  parts: Uint8Array[];
}

function encode(values: NumberArray, part: Part, { points, level }: EncodeContext): Encoding {
  const scale = scaleOf(part.type), count = part.length / part.components;
  const words = scale.isFloat ? viewAs("int32", values) : new Int32Array(values as PlainArray);
  const isOnPoints = part.kind === "field" && points instanceof Float32Array && count % (points.length / 3) === 0;
  const rows = { ...scale, words, width: part.components };
  const { stages, parts } = new Search(level).withCopies(rows, isOnPoints ? guideOf(points) : undefined);
  const writer = new ByteWriter();
  writer.byte(stages);
  for (const bytes of parts) writer.bytes(bytes);
  return { data: writer.finish(), uses: { points: (stages & GUIDED) !== 0 } };
}

/** Each method tries one stage, with the best of the later ones behind it. */
class Search {
  readonly #level: Level;

  constructor(level: Level) {
    this.#level = level;
  }

  withCopies(rows: Rows, guide?: Guide): Coded {
    let best = this.#withCompletion(rows), left = rows.words.length;
    for (const mayFlip of [false, true]) {
      const { copies, fresh } = findCopies(rows, mayFlip, guide);
      if (fresh.words.length >= MARGINS[this.#level] * left) continue;
      const stages = ROW_COPIES | (copies.tokens.some((token) => token >= Token.twin) ? GUIDED : 0);
      best = this.#better(best, stages, this.#copies(copies, fresh), this.#withCompletion(fresh));
      left = fresh.words.length;
    }
    return best;
  }

  #withCompletion(rows: Rows): Coded {
    const plain = this.#withValueCopies(rows), rule = ruleOf(rows);
    if (rule === undefined) return plain;
    const { completion: { places, errors }, rest } = leaveOut(rows, rule);
    const parts = [Uint8Array.of(rule), this.#list(places), this.#list(errors)];
    return this.#better(plain, COMPLETED, parts, this.#withValueCopies(rest));
  }

  #withValueCopies(rows: Rows): Coded {
    const plain = this.#plain(rows);
    const { copies, fresh } = findCopies({ ...rows, words: columnsOf(rows), width: 1 }, true);
    if (fresh.words.length >= MARGINS[this.#level] * rows.words.length) return plain;
    return this.#better(plain, VALUE_COPIES, this.#copies(copies, fresh), this.#plain(fresh));
  }

  #plain(rows: Rows): Coded {
    return { stages: 0, parts: [this.#list(numbersOf(rows), rows.width)] };
  }

  #copies({ tokens, distances, steps, flips }: Copies, { words, width }: Rows): Uint8Array[] {
    const head = new ByteWriter();
    for (const count of [words.length / width, distances.length, steps.length, Math.sign(flips.length)]) {
      head.varint(count);
    }
    return [head.finish(), ...[tokens, distances, steps, flips].map((list) => this.#list(list))];
  }

  #list(values: NumberArray, components = 1): Uint8Array {
    const writer = new ByteWriter(), context = { level: this.#level, pointCount: 0, previous: [], cache: new Map() };
    const part = listPart(typeOf(values), values.length, components);
    if (values.length > 0) writer.block(deltaAns.encode(values, part, context)!.data);
    return writer.finish();
  }

  /** `plain`, unless a stage with these bytes and with `rest` behind it is smaller by the margin. */
  #better(plain: Coded, stages: number, parts: Uint8Array[], rest: Coded): Coded {
    const staged = { stages: stages | rest.stages, parts: [...parts, ...rest.parts] };
    return sizeOf(staged) < MARGINS[this.#level] * sizeOf(plain) ? staged : plain;
  }
}

function columnsOf({ words, width }: Rows): Int32Array {
  const columns = new Int32Array(words.length);
  for (let k = 0, to = 0; k < width; k++) for (let at = k; at < words.length; at += width) columns[to++] = words[at];
  return columns;
}

function sizeOf({ parts }: Coded): number {
  return parts.reduce((sum, { length }) => sum + length, 0);
}
