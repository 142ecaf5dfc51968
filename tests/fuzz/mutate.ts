// Small random changes to bytes and to values.

import { concat, viewOf } from "../../core/arrays/arrays.ts";
import { below, pick } from "../random.ts";

const COUNTS = [0, 1, 2, 3, 4, 7, 8, 42, 127, 128, 255, 256, 65535, 65536, 1e6, 1e8, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1];
const NUMBERS = [...COUNTS, -1, -2, -(2 ** 31), 2 ** 32, 1e11, 2 ** 53, 1e30, 0.5, NaN, Infinity];
const WORDS = ["", "-", "1,5", "1e999", "__proto__", "constructor", "%", "\0", '"', "../x", "\xff\xfe", "null", "[]"];

/** A number that is near the given one, or at an edge. */
function otherNumber(number, random) {
  return random() < 0.5 ? number + pick(random, [-3, -1, 1, 3, number, -number / 2]) : pick(random, NUMBERS);
}

function spliced(bytes, start, end, insert = []) {
  return concat("uint8", [bytes.subarray(0, start), Uint8Array.from(insert), bytes.subarray(end)]);
}

/** Replaces one match of a pattern, given all of them. */
function replacing(pattern, replace) {
  return (bytes, _, random) => {
    let text = "";
    for (const byte of bytes) text += String.fromCharCode(byte);
    const matches = [...text.matchAll(pattern)], match = pick(random, matches);
    if (!match) return bytes;
    const insert = Array.from(replace(match[0], pick(random, matches)[0], random), (c) => c.charCodeAt(0));
    return spliced(bytes, match.index, match.index + match[0].length, insert);
  };
}

const ON_BYTES = [
  (bytes, at, random) => spliced(bytes, at, at + 1, [bytes[at] ^ 1 << below(random, 8)]),
  (bytes, at, random) => spliced(bytes, at, at + 1, [pick(random, [0, 1, 0x7f, 0x80, 0xff, below(random, 256)])]),
  (bytes, at, random) => spliced(bytes, at, at + 1, [bytes[at] + pick(random, [-1, 1])]),
  (bytes, at, random) => {
    const word = new Uint8Array(4);
    viewOf(word).setUint32(0, pick(random, COUNTS), random() < 0.5);
    return spliced(bytes, at, at + 4, word);
  },
  // A long varint, or a run that drives a range decoder to one end.
  (bytes, at, random) => spliced(bytes, at, at + 1, Array(1 + below(random, 8)).fill(pick(random, [0, 0xff]))),
  (bytes, at, random) => bytes.map((byte, i) => i < at ? byte : below(random, 256)),
  (bytes, at, random) => spliced(bytes, at, at + 1 + below(random, 16)),
  (bytes, at, random) => spliced(bytes, at, at, bytes.subarray(below(random, bytes.length)).subarray(0, 16)),
  (bytes, at) => bytes.slice(0, at),
];

const onNumber = replacing(/-?\d+(\.\d+)?/g, (number, _, random) => String(otherNumber(Number(number), random)));
const ON_TEXT = [
  onNumber,
  onNumber,
  replacing(/[\w$]+/g, (_, other, random) => random() < 0.7 ? other : pick(random, WORDS)),
  replacing(/"[^"]*"/g, (_, other, random) => random() < 0.7 ? other : pick(random, WORDS)),
  replacing(/.*\n/g, (line, other, random) => pick(random, ["", line + line, other, other + line])),
];

/** The bytes after one change or a few. With `isText`, most are to numbers, words and lines. */
export function mutateBytes(bytes, random, isText = false) {
  do {
    // Headers are short, and decide most.
    const at = below(random, random() < 0.25 ? Math.min(bytes.length, 12) : bytes.length);
    bytes = pick(random, isText && random() < 0.6 ? ON_TEXT : ON_BYTES)(bytes, at, random);
  } while (random() < 0.35);
  return bytes;
}

/** Changes one place, however deep, in a value of lists and records. A string may become one of `words`. */
export function mutateValue(root, random, words = WORDS) {
  const placesIn = (value) =>
    typeof value !== "object" || value === null || ArrayBuffer.isView(value)
      ? []
      : Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])]);
  const places = placesIn(root);
  if (places.length === 0) return;
  const [owner, key] = pick(random, places), old = owner[key], choice = random();
  const [otherOwner, otherKey] = pick(random, places);
  if (choice < 0.1) Array.isArray(owner) ? owner.splice(key, 1) : delete owner[key];
  else if (choice < 0.7 && typeof old === "number") owner[key] = otherNumber(old, random);
  else if (choice < 0.7 && typeof old === "string") owner[key] = pick(random, words);
  else if (choice < 0.7 && old instanceof Uint8Array) owner[key] = mutateBytes(old, random, true);
  else owner[key] = structuredClone(otherOwner[otherKey]);
}
