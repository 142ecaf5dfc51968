// A Value as bytes: a tag, then what the tag calls for. A short string is spelled once, and numbered after that.

import { bytesOf, fromBytes } from "../core/arrays/arrays.ts";
import { ByteReader, ByteWriter } from "../core/bytes/bytes.ts";
import { MeshError } from "../core/errors.ts";
import { MAX_NESTING } from "../core/limits.ts";
import { decodeText, encodeText } from "../core/text/text.ts";
import type { Value, ValueRecord } from "../core/mesh/value.ts";
import { SECOND_VOCABULARY, VOCABULARY } from "./vocabulary.ts";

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
  secondWord: 13,
  decimal: 14,
  relative: 15,
  /** From here on, the tag itself holds a whole number. */
  smallWhole: 16,
  /** From here on, the tag itself holds the number of a string. */
  smallWord: 80,
} as const;

/** Longer strings seldom come twice. */
const MAX_WORD_LENGTH = 64;

/** The powers of ten that a decimal may be divided by. Each is exact, so the quotient is rounded correctly. */
const POWERS = Array.from({ length: 16 }, (_, places) => Number(`1e${places}`));

/** Holds the last 32-bit integer under each name. Numbers that count up, as glTF's do, have equal differences. */
type Latest = Map<string, number>;

function isInt32(value: number): boolean {
  return Object.is(value | 0, value);
}

/** The digits, places and sign of a fraction in one number, if that is shorter than the float. */
function decimalOf(value: number): number | undefined {
  const size = Math.abs(value), limit = Math.fround(value) === value ? 1 << 16 : 1e13;
  const places = POWERS.findIndex((power) => size * power < limit && Math.round(size * power) / power === size);
  return places > 0 ? 32 * Math.round(size * POWERS[places]) + 2 * places + Number(value < 0) : undefined;
}

/** The bytes of a value. If it `isRelative`, integers are stored as differences from the last under the same name. */
export function encodeValue(root: Value, isRelative = false): Uint8Array {
  const writer = new ByteWriter(), words = new Map(VOCABULARY.map((word, number) => [word, number]));
  const latest: Latest = new Map();
  const tagged = (tag: number, count: number): void => {
    writer.byte(tag);
    writer.varint(count);
  };
  const block = (tag: number, bytes: Uint8Array): void => {
    writer.byte(tag);
    writer.block(bytes);
  };
  const difference = (value: number, name: string): number => {
    const last = latest.get(name) ?? 0;
    latest.set(name, value);
    return value - last | 0;
  };
  const number = (value: number): void => {
    if (Number.isSafeInteger(value) && !Object.is(value, -0)) {
      if (value >= 0 && value < Tag.smallWord - Tag.smallWhole) writer.byte(Tag.smallWhole + value);
      else tagged(value < 0 ? Tag.negative : Tag.whole, Math.abs(value));
      return;
    }
    const decimal = decimalOf(value);
    if (decimal !== undefined) tagged(Tag.decimal, decimal);
    else if (Math.fround(value) === value || Number.isNaN(value)) {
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
    if (SECOND_VOCABULARY.includes(value)) {
      writer.bytes(Uint8Array.of(Tag.secondWord, SECOND_VOCABULARY.indexOf(value)));
    } // UTF-8 cannot hold half of a surrogate pair.
    else if (value.isWellFormed()) block(Tag.utf8, encodeText(value));
    else block(Tag.utf16, bytesOf(Uint16Array.from(value.split(""), (unit) => unit.charCodeAt(0))));
  };
  const write = (value: Value | undefined, name: string, depth: number): void => {
    if (depth > MAX_NESTING) throw tooDeep();
    if (value === null || value === undefined) writer.byte(Tag.null);
    else if (typeof value === "boolean") writer.byte(value ? Tag.true : Tag.false);
    else if (typeof value === "number") number(isRelative && isInt32(value) ? difference(value, name) : value);
    else if (typeof value === "string") text(value);
    else if (value instanceof Uint8Array) block(Tag.bytes, value);
    else if (Array.isArray(value)) {
      tagged(Tag.list, value.length);
      for (const item of value) write(item, name, depth + 1);
    } else if (Object.prototype.toString.call(value) === "[object Object]") {
      const entries = Object.entries(value).filter(([, item]) => item !== undefined);
      tagged(Tag.record, entries.length);
      for (const [name, item] of entries) {
        write(name, "", depth + 1);
        write(item, name, depth + 1);
      }
    } else throw new MeshError("extras and attachments can hold only JSON and Uint8Arrays");
  };
  if (isRelative) writer.byte(Tag.relative);
  write(root, "", 0);
  return writer.finish();
}

/** Undoes {@linkcode encodeValue}. */
export function decodeValue(bytes: Uint8Array): Value {
  const isRelative = bytes[0] === Tag.relative, latest: Latest = new Map();
  const reader = new ByteReader(bytes.subarray(Number(isRelative))), words = [...VOCABULARY];
  const malformed = (): MeshError => new MeshError("a stored value is malformed");
  const spelled = (text: string): string => {
    if (text.length <= MAX_WORD_LENGTH) words.push(text);
    return text;
  };
  const word = (words: readonly string[], number: number): string => {
    if (number >= words.length) throw malformed();
    return words[number];
  };
  const count = (): number => {
    const length = reader.varint();
    if (length > reader.remaining) throw malformed();
    return length;
  };
  const whole = (value: number, name: string): number => {
    if (!isRelative || (value | 0) !== value) return value;
    latest.set(name, value = value + (latest.get(name) ?? 0) | 0);
    return value;
  };
  const list = (name: string, depth: number): Value[] => {
    const items: Value[] = [];
    for (let left = count(); left > 0; left--) items.push(read(name, depth));
    return items;
  };
  const record = (depth: number): ValueRecord => {
    let items: ValueRecord = {};
    for (let left = count(); left > 0; left--) {
      const name = read("", depth);
      if (typeof name !== "string") throw malformed();
      // An assignment to this name would set the prototype.
      if (name === "__proto__") items = { ...items, [name]: read(name, depth) };
      else items[name] = read(name, depth);
    }
    return items;
  };
  const read = (name: string, depth: number): Value => {
    if (depth > MAX_NESTING) throw tooDeep();
    const tag = reader.byte();
    if (tag >= Tag.smallWord) return word(words, tag - Tag.smallWord);
    if (tag >= Tag.smallWhole) return whole(tag - Tag.smallWhole, name);
    switch (tag) {
      case Tag.null:
        return null;
      case Tag.false:
      case Tag.true:
        return tag === Tag.true;
      case Tag.whole:
        return whole(reader.varint(), name);
      case Tag.negative:
        return whole(-reader.varint(), name);
      case Tag.decimal: {
        const decimal = reader.varint();
        return Math.floor(decimal / 32) / POWERS[decimal >> 1 & 15] * (decimal & 1 ? -1 : 1);
      }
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
        return list(name, depth + 1);
      case Tag.record:
        return record(depth + 1);
      case Tag.word:
        return word(words, reader.varint());
      case Tag.secondWord:
        return spelled(word(SECOND_VOCABULARY, reader.byte()));
    }
    throw malformed();
  };
  return read("", 0);
}

function tooDeep(): MeshError {
  return new MeshError(`a value is nested more than ${MAX_NESTING} deep`);
}
