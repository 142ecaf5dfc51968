import { decodeIndices, encodeIndices, MeshError } from "../../../gpu.ts";
import { assert } from "../../assert.ts";
import { seeded } from "../../random.ts";
import {
  buffers,
  extremes,
  goldenEncodings,
  meshError,
  optimized,
  sealed,
  shuffledSheet,
  windings,
} from "./buffers.ts";

Deno.test("encoding keeps the width, the order of triangles and their winding", () => {
  for (const indices of buffers()) {
    const result = decodeIndices(encodeIndices(indices));
    assert.equal(result.constructor, indices.constructor);
    assert.deepEqual(windings(result), windings(indices));
  }
});

Deno.test("exact encoding keeps every index", () => {
  for (const indices of [...buffers(), ...Object.values(extremes(70_000)).map(({ indices }) => indices)]) {
    assert.deepEqual(decodeIndices(encodeIndices(indices, { exact: true })), indices);
  }
});

Deno.test("what each version wrote decodes", () => {
  for (const { bytes, indices } of goldenEncodings()) assert.deepEqual(decodeIndices(bytes), indices);
});

Deno.test("copies of one part cost little more than the part", () => {
  const part = optimized(shuffledSheet(12)), count = 13 ** 2;
  const copies = Uint32Array.from(
    { length: 20 * part.length },
    (_, i) => part[i % part.length] + count * Math.floor(i / part.length),
  );
  assert(encodeIndices(copies).length < 2 * encodeIndices(part).length);
});

Deno.test("views into larger buffers encode and decode", () => {
  const indices = Uint16Array.of(9, 0, 1, 2, 9).subarray(1, 4);
  const bytes = Uint8Array.of(9, ...encodeIndices(indices), 9).subarray(1, -1);
  assert.deepEqual(decodeIndices(bytes), Uint16Array.of(0, 1, 2));
});

Deno.test("every cut and every flipped bit is refused", () => {
  const bytes = encodeIndices(optimized(shuffledSheet(6)));
  for (let at = 0; at < bytes.length; at++) {
    assert.throws(() => decodeIndices(bytes.subarray(0, at)), MeshError);
    for (let bit = 1; bit < 256; bit *= 2) {
      assert.throws(() => decodeIndices(bytes.with(at, bytes[at] ^ bit)), MeshError);
    }
  }
});

Deno.test("damage under a good checksum gives whole triangles or a MeshError", () => {
  const body = encodeIndices(optimized(shuffledSheet(12)), { exact: true }).subarray(0, -4), random = seeded(4);
  let refused = 0;
  for (let i = 0; i < 2000; i++) {
    const bytes = sealed(body.with(Math.floor(random() * body.length), 256 * random()));
    try {
      assert.equal(decodeIndices(bytes).length % 3, 0);
    } catch (error) {
      if (!(error instanceof MeshError)) throw error;
      refused++;
    }
  }
  assert(refused > 1000, `${refused}`);
});

Deno.test("a later version, a count that the bytes cannot hold, and other input are refused", () => {
  assert.throws(() => decodeIndices(sealed([3, 0, 0])), meshError(/version 3/));
  assert.throws(() => decodeIndices(sealed([1, 1, 255, 255, 255, 255, 127, 0, 128, 0, 0])), meshError(/damaged/));
  assert.throws(() => decodeIndices(new ArrayBuffer(20)), meshError(/must be a Uint8Array/));
});
