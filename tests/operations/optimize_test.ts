import { pairTriangles } from "../../gpu.ts";
import { compress, createMesh, optimize } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertSameBits, readText } from "../io.ts";
import { hexBlock, scramble, sheet } from "../meshes.ts";

/** The cells by their coordinates, each from its least corner, sorted. */
function shapes({ points, cells: { offsets, indices } }, cells = offsets.slice(1).keys()) {
  return Array.from(cells, (cell) => {
    const ring = Array.from(indices.subarray(offsets[cell], offsets[cell + 1]), (p) => points.slice(3 * p, 3 * p + 3));
    return ring.map((_, turn) => [...ring.slice(turn), ...ring.slice(0, turn)].join(" ")).sort()[0];
  }).sort();
}

Deno.test("a scrambled sheet keeps its triangles, and gets cache order and fetch order", () => {
  const given = scramble(sheet(30)), { mesh, before, after } = optimize(given);
  assert.deepEqual(shapes(mesh), shapes(given));
  assert.ok(before.acmr > 2.8 && after.acmr < 0.75, `${before.acmr} to ${after.acmr}`);
  assert.deepEqual([...new Set(mesh.cells.indices)], [...Array(31 * 31).keys()]);
  assert.ok(optimize(mesh).after.acmr <= after.acmr);
});

Deno.test("the compact order keeps the triangles, and makes flat faces smaller", async () => {
  const { points, cells } = scramble(sheet(30)), corners = [...cells.indices], count = corners.length;
  const given = createMesh({
    points: corners.flatMap((point) => [...points.subarray(3 * point, 3 * point + 3)]),
    cells: { type: "triangle", indices: corners.map((_, at) => at) },
    fields: [{ name: "face", values: Uint16Array.from({ length: count }, (_, at) => at / 3) }],
  });
  const [quick, compact] = [false, true].map((compact) => optimize(given, { compact }));
  const drawn = ({ points, cells: { indices }, fields: [{ values }] }) =>
    Array.from(indices, (point, at) => [values[point], at % 3, ...points.subarray(3 * point, 3 * point + 3)].join())
      .sort();
  assert.deepEqual(drawn(compact.mesh), drawn(given));
  assert.ok(compact.after.acmr <= compact.before.acmr);
  const sizeOf = async ({ mesh }) => (await compress({ ...mesh, fields: [] })).length;
  assert.ok(await sizeOf(compact) < 0.85 * await sizeOf(quick), `${await sizeOf(compact)} of ${await sizeOf(quick)}`);
});

Deno.test("with pairs nearly a third of the indices can be saved", () => {
  const { indices } = optimize(scramble(sheet(30)), { pairs: true }).mesh.cells;
  assert.ok(pairTriangles(indices).length < 0.68 * indices.length);
});

Deno.test("each material becomes one range, and a field stays with its cells", () => {
  const base = sheet(10), all = [...base.cells.types.keys()];
  const sets = [0, 1].map((k) => ({
    name: `m${k}`,
    kind: "cell",
    role: "material",
    members: all.filter((c) => c % 2 === k),
  }));
  const given = createMesh({ ...base, sets, fields: [{ name: "old", location: "cell", values: all }] });
  const { mesh, ranges } = optimize(given);
  assert.deepEqual(ranges, [{ start: 0, count: 300 }, { start: 300, count: 300 }]);
  assert.deepEqual(mesh.sets.map(({ members }) => [...members]), [all.slice(0, 100), all.slice(100)]);
  for (const cell of all) assert.deepEqual(shapes(mesh, [cell]), shapes(given, [mesh.fields[0].values[cell]]));
});

Deno.test("equal corners share a vertex, and different ones do not", async () => {
  const text = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0 0 0\nv 9 9 9\nvt 0 0\nvt 1 1\nvt 0 0\n" +
    "l 1/1 2/1\nf 1/1 2/1 3/1 4/1\nf 5/3 2/2 4/1\n";
  const warnings = [];
  const { mesh, after } = optimize(await readText(text, { format: "obj" }), { onWarning: (m) => warnings.push(m) });
  assert.deepEqual([after.vertices, after.triangles, mesh.fields[0].location], [5, 3, "point"]);
  assert.deepEqual([...mesh.cells.types], [5, 5, 5, 3]);
  assert.deepEqual(warnings, ["1 unused point left out"]);
});

Deno.test("a volume gives its boundary unless strict, and a point cloud keeps its points", () => {
  assert.equal(optimize(hexBlock(2), { onWarning() {} }).after.triangles, 48);
  assert.throws(() => optimize(hexBlock(2), { strict: true }), /only the boundary/);
  const cloud = createMesh({ points: [3, 2, 1, 0, 0, 0] });
  assertSameBits(optimize(cloud).mesh.points, cloud.points);
});
