import { bytesOf, typeOf } from "../core/arrays/arrays.ts";
import { read, write } from "../mod.ts";
import { assert } from "./assert.ts";

/** Reads text as a file. Any warning fails the test, unless `onWarning` is given. */
export function readText(text, options = {}) {
  return read(new TextEncoder().encode(text), { onWarning: assert.fail, ...options });
}

/** Writes a mesh in memory, and returns the bytes, the same as text, and the warnings. */
export async function written(mesh, options) {
  const warnings = [], stream = write(mesh, { onWarning: (message) => warnings.push(message), ...options });
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  return {
    bytes,
    warnings,
    get text() {
      return new TextDecoder().decode(bytes);
    },
  };
}

/** The value with each typed array replaced by its type and bytes, and without undefined properties. */
function bitsOf(value) {
  if (ArrayBuffer.isView(value)) return { type: typeOf(value), bytes: new Uint8Array(bytesOf(value)) };
  if (Array.isArray(value)) return value.map(bitsOf);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).filter(([, v]) => v !== undefined).map(([k, v]) => [k, bitsOf(v)]));
}

/** Asserts that two meshes, or parts of meshes, are equal in every bit. */
export function assertSameBits(actual, expected, message = undefined) {
  assert.deepEqual(bitsOf(actual), bitsOf(expected), ...message ? [message] : []);
}
