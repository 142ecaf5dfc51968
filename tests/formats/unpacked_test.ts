import { concat } from "../../core/arrays/arrays.ts";
import { compareMeshes, createMesh, read, readSeries } from "../../mod.ts";
import { randomMesh } from "../arbitrary.ts";
import { assert } from "../assert.ts";
import { written } from "../io.ts";

const encode = (text) => new TextEncoder().encode(text), word = (n) => new Uint8Array(Uint32Array.of(n).buffer);

/** A file of one point, laid out as the manual says. */
function byHand(changes = {}, arrays = [["float32", 3], ["uint8", 0], ["uint32", 1], ["uint32", 0]]) {
  const cells = { types: { $array: 1 }, offsets: { $array: 2 }, indices: { $array: 3 } };
  const mesh = { points: { $array: 0 }, cells, fields: [], sets: [], attachments: [], extras: {}, ...changes };
  const json = encode(JSON.stringify({ arrays, mesh })), points = new Uint8Array(Float32Array.of(1, 2, 3).buffer);
  return concat("uint8", [encode("meshpack unpacked 1\n"), word(json.length), json, points, word(0), word(0)]);
}

Deno.test("any series comes back unpacked, with the values that JSON lacks", async () => {
  const extras = { $array: 1, $$: [NaN, -0, -Infinity, { $number: "NaN" }], bytes: Uint8Array.of(1, 2) };
  const steps = [createMesh({ points: [], extras }), ...Array.from({ length: 30 }, (_, seed) => randomMesh(seed))];
  const { bytes } = await written(steps, { format: "unpacked", strict: true });
  const copies = await Array.fromAsync(await readSeries(bytes));
  assert.deepEqual(copies.map((copy, i) => compareMeshes(steps[i], copy)), steps.map(() => undefined));
  assert.deepEqual(copies[0].extras, extras);
});

Deno.test("a file that is laid out by the manual is read, and one that is cut anywhere is refused", async () => {
  const bytes = byHand({ time: { $number: "-0" } }), mesh = await read(bytes);
  assert.deepEqual([mesh.points, mesh.time], [Float32Array.of(1, 2, 3), -0]);
  for (let size = 20; size < bytes.length; size++) await assert.rejects(read(bytes.subarray(0, size)), /cut short/);
});

Deno.test("a description that is not of a mesh is refused with the property's name", async () => {
  const nested = (depth) => depth ? [nested(depth - 1)] : [];
  for (
    const [bytes, cause] of [
      [byHand({ title: 3 }), /mesh.title must be a string/],
      [byHand({ sets: [{ name: "a", kind: "point" }] }), /mesh.sets\[0\].members must be an array of uint32/],
      [byHand({ extras: { again: { $array: 0 } } }), /yet unused/],
      [byHand({ extras: { deep: nested(100) } }), /nested more than 64 deep/],
      [byHand({}, [["float16", 6]]), /array 0 must have a type and a length/],
      [byHand({}, [["float64", 1e10]]), /cut short/],
    ]
  ) await assert.rejects(read(bytes), cause);
});
