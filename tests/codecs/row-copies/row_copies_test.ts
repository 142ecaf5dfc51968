import { createMesh, summarize } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { seeded } from "../../random.ts";
import { roundTripWith } from "../harness.ts";

const ROWS = 2000, random = seeded(7);
const rowsOf = (width, count = ROWS) =>
  Array.from({ length: count }, () => Array.from({ length: width }, () => 2 * random() - 1));
const unit = (row) => row.map((x) => x / Math.hypot(...row));

/** The bytes that a field takes. */
async function sizeOf(
  values,
  components,
  points = new Float32Array(3 * values.length / components),
  codec = "row-copies",
) {
  const bytes = await roundTripWith(codec, createMesh({ points, fields: [{ name: "f", components, values }] }));
  return (await summarize(bytes)).sections.find(({ name }) => name === "f").bytes;
}

Deno.test("a mirrored half costs next to nothing, in floats and in integers", async () => {
  const half = rowsOf(3), whole = [...half, ...half.toReversed().map(([x, y, z]) => [-x, y, z])];
  for (
    const make of [(rows) => Float32Array.from(rows.flat()), (rows) => Int16Array.from(rows.flat(), (x) => 32767 * x)]
  ) {
    assert(await sizeOf(make(whole), 3) < await sizeOf(make(half), 3) + 100);
  }
});

Deno.test("a field that repeats where the points do is stored once for each place", async () => {
  const places = rowsOf(3, 300), values = rowsOf(2, 300), picks = rowsOf(1).map(([x]) => Math.floor(150 * (x + 1)));
  const [points, field] = [places, values].map((rows) => Float32Array.from(picks.flatMap((pick) => rows[pick])));
  // To name one of 300 rows without the points would take a byte.
  assert(await sizeOf(field, 2, points) < 300 * 2 * 4 + ROWS / 10);
});

Deno.test("normals, tangents, rotations and weights cost a component less", async () => {
  const weights = rowsOf(4).map((row) => unit(row).map((x) => x * x));
  const cases = [rowsOf(3).map(unit), rowsOf(3).map((row) => [...unit(row), 1]), rowsOf(4).map(unit), weights];
  for (const rows of cases) {
    const values = Float32Array.from(rows.flat()), width = rows[0].length;
    const saved = await sizeOf(values, width, undefined, "delta-ans") - await sizeOf(values, width);
    assert(saved > 2 * ROWS, `${saved} bytes`);
  }
  const shorts = Int16Array.from(cases[0].flat(), (x) => Math.round(32767 * x));
  assert(await sizeOf(shorts, 3) < 4.6 * ROWS);
});

Deno.test("rows that break the rule, and the ends of each type, come back", async () => {
  const floats = Float32Array.from(rowsOf(3).flatMap(unit));
  floats.set([NaN, -0, Infinity, -Infinity, 3e38, -3e38, 0, 0, 0, 1e-45, -NaN, 1]);
  new Uint32Array(floats.buffer).set([0xffc12345, 0x7f812345, 0x7fc12345], 30);
  await sizeOf(floats, 3);
  for (
    const [Type, least, most] of [[Int8Array, -128, 127], [Int32Array, -(2 ** 31), 2 ** 31 - 1], [
      Uint32Array,
      0,
      2 ** 32 - 1,
    ]]
  ) {
    const rows = rowsOf(3).map((row) => unit(row).map((x) => Math.round(most * x)));
    rows.splice(0, 3, [least, most, 0], [-most, least, least], [least, least, least]);
    await sizeOf(Type.from([...rows, ...rows.map(([x, y, z]) => [x, -y, z])].flat()), 3);
  }
});
