// A Value as bytes: a tag, then what the tag calls for. A short string is spelled once, and numbered after that.

import { bytesOf, fromBytes } from "../core/arrays/arrays.ts";
import { ByteReader, ByteWriter } from "../core/bytes/bytes.ts";
import { MeshError } from "../core/errors.ts";
import { MAX_NESTING } from "../core/limits.ts";
import { decodeText, encodeText } from "../core/text/text.ts";
import type { Value } from "../core/mesh/value.ts";
import { VOCABULARY } from "./vocabulary.ts";

const Tag = {
  null: 0,
  false: 1,
  true: 2,
  whole: 3,
  negative: 4,
  float32: 5,
  float64: 6,
  utf8: 7,
  utf16: 8,
  bytes: 9,
  list: 10,
  record: 11,
  word: 12,
  /** From here on, the tag itself holds a whole number. */
  smallWhole: 16,
  /** From here on, the tag itself holds the number of a string. */
  smallWord: 80,
} as const;

/** Longer strings seldom come twice. */
const MAX_WORD_LENGTH = 64;

/** The bytes of a value. */
export function encodeValue(root: Value): Uint8Array {
  const writer = new ByteWriter(), words = new Map(VOCABULARY.map((word, number) => [word, number]));
  const tagged = (tag: number, count: number): void => {
    writer.byte(tag);
    writer.varint(count);
  };
  const block = (tag: number, bytes: Uint8Array): void => {
    writer.byte(tag);
    writer.block(bytes);
  };
  const number = (value: number): void => {
    if (Number.isSafeInteger(value) && !Object.is(value, -0)) {
      if (value >= 0 && value < Tag.smallWord - Tag.smallWhole) writer.byte(Tag.smallWhole + value);
      else tagged(value < 0 ? Tag.negative : Tag.whole, Math.abs(value));
    } else if (Math.fround(value) === value || Number.isNaN(value)) {
      writer.byte(Tag.float32);
      writer.bytes(bytesOf(Number.isNaN(value) ? Uint32Array.of(0x7fc00000) : Float32Array.of(value)));
    } else {
      writer.byte(Tag.float64);
      writer.bytes(bytesOf(Float64Array.of(value)));
    }
  };
  const text = (value: string): void => {
    const word = words.get(value);
    if (word !== undefined) {
      return Tag.smallWord + word < 256 ? writer.byte(Tag.smallWord + word) : tagged(Tag.word, word);
    }
    if (value.length <= MAX_WORD_LENGTH) words.set(value, words.size);
    // UTF-8 cannot hold half of a surrogate pair.
    if (value.isWellFormed()) block(Tag.utf8, encodeText(value));
    else block(Tag.utf16, bytesOf(Uint16Array.from(value.split(""), (unit) => unit.charCodeAt(0))));
  };
  const write = (value: Value | undefined, depth: number): void => {
    if (depth > MAX_NESTING) throw tooDeep();
    if (value === null || value === undefined) writer.byte(Tag.null);
    else if (typeof value === "boolean") writer.byte(value ? Tag.true : Tag.false);
    else if (typeof value === "number") number(value);
    else if (typeof value === "string") text(value);
    else if (value instanceof Uint8Array) block(Tag.bytes, value);
    else if (Array.isArray(value)) {
      tagged(Tag.list, value.length);
      for (const item of value) write(item, depth + 1);
    } else if (Object.prototype.toString.call(value) === "[object Object]") {
      const entries = Object.entries(value).filter(([, item]) => item !== undefined);
      tagged(Tag.record, entries.length);
      for (const item of entries.flat()) write(item, depth + 1);
    } else throw new MeshError("extras and attachments can hold only JSON and Uint8Arrays");
  };
  write(root, 0);
  return writer.finish();
}

/** Undoes {@linkcode encodeValue}. */
export function decodeValue(bytes: Uint8Array): Value {
  const reader = new ByteReader(bytes), words = [...VOCABULARY];
  const malformed = (): MeshError => new MeshError("a stored value is malformed");
  const spelled = (text: string): string => {
    if (text.length <= MAX_WORD_LENGTH) words.push(text);
    return text;
  };
  const word = (number: number): string => {
    if (number >= words.length) throw malformed();
    return words[number];
  };
  const repeated = <T>(item: () => T): T[] => {
    const length = reader.varint();
    if (length > reader.remaining) throw malformed();
    return Array.from({ length }, item);
  };
  const read = (depth: number): Value => {
    if (depth > MAX_NESTING) throw tooDeep();
    const tag = reader.byte();
    if (tag >= Tag.smallWord) return word(tag - Tag.smallWord);
    if (tag >= Tag.smallWhole) return tag - Tag.smallWhole;
    switch (tag) {
      case Tag.null:
        return null;
      case Tag.false:
      case Tag.true:
        return tag === Tag.true;
      case Tag.whole:
        return reader.varint();
      case Tag.negative:
        return -reader.varint();
      case Tag.float32:
        return fromBytes("float32", reader.bytes(4))[0];
      case Tag.float64:
        return fromBytes("float64", reader.bytes(8))[0];
      case Tag.utf8:
        return spelled(decodeText(reader.block()));
      case Tag.utf16: {
        const units = reader.block();
        if (units.length % 2) throw malformed();
        return spelled(Array.from(fromBytes("uint16", units), (unit) => String.fromCharCode(unit)).join(""));
      }
      case Tag.bytes:
        return reader.block().slice();
      case Tag.list:
        return repeated(() => read(depth + 1));
      case Tag.record:
        return Object.fromEntries(repeated(() => {
          const name = read(depth + 1);
          if (typeof name !== "string") throw malformed();
          return [name, read(depth + 1)];
        }));
      case Tag.word:
        return word(reader.varint());
    }
    throw malformed();
  };
  return read(0);
}

function tooDeep(): MeshError {
  return new MeshError(`a value is nested more than ${MAX_NESTING} deep`);
}
