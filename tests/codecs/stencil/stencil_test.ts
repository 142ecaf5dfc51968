import { stencil } from "../../../codecs/stencil/codec.ts";
import { compress, createMesh, decompress, readSeries, summarize } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits } from "../../io.ts";
import { hexBlock, scramble, sheet, tetBlock } from "../../meshes.ts";
import { seeded } from "../../random.ts";
import { roundTrip } from "../harness.ts";
import { atPoints, cellMeans, noise, solverStep } from "./meshes.ts";

/** The bits a value of each array, by its name, after a round trip. */
async function bitsOf(mesh, options = {}) {
  const { sections } = await summarize(await roundTrip(mesh, options)), bits = {};
  for (const { name, values } of [{ name: "points", values: mesh.points }, ...mesh.fields]) {
    bits[name] = 8 * sections.find((section) => section.name === name).bytes / values.length;
  }
  return bits;
}

function assertBelow(bits, limits) {
  for (const [name, limit] of Object.entries(limits)) assert.ok(bits[name] < limit, `${name}: ${bits[name]} bits`);
}

Deno.test("points that a solver interpolated from its cells take a few bits, though the cells are noise", async () => {
  const bits = await bitsOf(solverStep(10, 1));
  assert.ok(bits["cell flow"] > 22);
  assertBelow(bits, { "point flow": 2 });
});

Deno.test("plain means are found in both directions, in any order of the mesh", async () => {
  const mesh = scramble(tetBlock(8)), { types } = mesh.cells;
  const onCells = noise(types.length, 1), onPoints = noise(mesh.points.length / 3, 2);
  const fields = [
    { name: "a", location: "point", values: atPoints(mesh, onCells, 1, () => 1) },
    { name: "b", location: "point", values: onPoints },
    { name: "c", location: "cell", values: cellMeans(mesh, onPoints) },
    { name: "d", location: "cell", values: onCells },
  ];
  assertBelow(await bitsOf(createMesh({ ...mesh, fields })), { a: 2, c: 2 });
});

Deno.test("a magnitude, a float32 copy, a mirrored half and a displacement are found by their values", async () => {
  const block = hexBlock(10, Float32Array), rows = block.points.length / 3;
  const vector = noise(3 * rows, 1), double = noise(rows, 2, Float64Array), half = noise(6 * rows, 3);
  const shift = noise(3 * rows, 4).map((x) => x / 50), points = block.points.map((x, i) => x + shift[i]);
  const magnitude = Float32Array.from({ length: rows }, (_, i) => Math.hypot(...vector.subarray(3 * i, 3 * i + 3)));
  const places = [0, 1, 2, 1, 3, 4, 2, 4, 5];
  const tensor = Float32Array.from({ length: 9 * rows }, (_, i) => half[6 * Math.floor(i / 9) + places[i % 9]]);
  const fields = [
    { name: "magnitude", values: magnitude },
    { name: "single", values: Float32Array.from(double) },
    { name: "vector", components: 3, values: vector },
    { name: "double", values: double },
    { name: "tensor", components: 9, values: tensor },
    { name: "shift", components: 3, values: shift },
  ];
  const bits = await bitsOf(createMesh({ ...block, points, fields }));
  assertBelow(bits, { magnitude: 1, single: 1, tensor: 0.7 * bits.vector, shift: bits.vector - 4 });
});

Deno.test("one field is read alone, with those that it needs", async () => {
  const mesh = solverStep(6, 1), { fields } = await decompress(await compress(mesh), { fields: ["point flow"] });
  assertSameBits(fields, mesh.fields.slice(0, 1));
});

Deno.test("the weights follow points that move, in whatever order the steps are read", async () => {
  const steps = [1, 2, 3].map((seed) => solverStep(6, seed)), series = await readSeries(await compress(steps));
  for (const step of [2, 0, 1]) assertSameBits(await series.step(step), steps[step]);
});

Deno.test("a mirrored half costs little", async () => {
  const { points, cells } = sheet(40), random = seeded(1), half = points.map((x) => x + 1 + random() / 99);
  const whole = createMesh({
    points: Float32Array.from([...half, ...half.map((x, i) => i % 3 ? x : -x)]),
    cells: { type: "triangle", indices: [...cells.indices, ...cells.indices.map((point) => point + half.length / 3)] },
  });
  const one = await bitsOf(createMesh({ points: half, cells }), { codecs: ["stencil"] });
  assertBelow(await bitsOf(whole, { codecs: ["stencil"] }), { points: 0.53 * one.points });
});

Deno.test("every type comes back, with values that are not finite and values at the ends of the range", async () => {
  const mesh = hexBlock(5), rows = mesh.points.length / 3, random = seeded(5);
  const edges = [NaN, Infinity, -Infinity, -0, 5e-324, 1e-45, 3e38, -1.7e308];
  const odd = (x) => random() < 0.1 ? edges[random() * edges.length | 0] : x;
  const integers = [
    Int8Array,
    Uint8Array,
    Int16Array,
    Uint16Array,
    Int32Array,
    Uint32Array,
    BigInt64Array,
    BigUint64Array,
  ];
  const bytes = (length) => Uint8Array.from({ length }, () => 256 * random()).buffer;
  const arrays = [
    ...[...integers, Float32Array, Float64Array].map((Type) => new Type(bytes(rows * Type.BYTES_PER_ELEMENT))),
    ...[Float32Array, Float64Array].flatMap((Type) =>
      [(x) => x, Math.fround, (x) => +x.toFixed(3)].map((round) => noise(rows, 6, Type).map(round).map(odd))
    ),
  ];
  const fields = arrays.map((values, i) => ({ name: `${i}`, location: "point", values }));
  await roundTrip(createMesh({ ...mesh, points: mesh.points.map(odd), fields }), { codecs: [stencil.name] });
});
