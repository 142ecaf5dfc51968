import * as fc from "npm:fast-check@5.0.1";
import { cornerRows } from "../../../codecs/corner-rows/codec.ts";
import { NO_INDEX } from "../../../core/mesh/mesh.ts";
import { assert } from "../../assert.ts";
import { scramble, sheet } from "../../meshes.ts";
import { seeded, shuffled } from "../../random.ts";
import { meshOf, tangles } from "../shared/traversal/trips.ts";

const MESH = scramble(sheet(60)), POINTS = 61 * 61;

/** Asserts that the rows come back, and returns their bits. `rowOf` is given a corner's point and the corner. */
function bitsOf({ cells, points }, rowOf) {
  const rows = cells.indices.map(rowOf), back = new Uint32Array(rows.length);
  const context = { cells, pointCount: points.length / 3 }, encoding = cornerRows.encode(rows, {}, context);
  cornerRows.decode(encoding, back, {}, context);
  assert.deepEqual(back, rows);
  return 8 * encoding.data.length;
}

/** Numbers things in the order that they are first asked for. */
function byFirstUse() {
  const numbers = new Map();
  return (key) => numbers.get(key) ?? numbers.set(key, numbers.size).get(key);
}

Deno.test("rows that follow the points, their first use, the faces or the corners are nearly free", () => {
  const rules = [(point) => point + 7, byFirstUse(), (_, corner) => Math.floor(corner / 3), (_, corner) => corner];
  for (const rule of [...rules, () => NO_INDEX]) assert.ok(bitsOf(MESH, rule) < MESH.cells.indices.length / 20);
});

Deno.test("shuffled rows are paid for once a point", () => {
  const rows = shuffled(POINTS, seeded(1));
  assert.ok(bitsOf(MESH, (point) => rows[point]) < POINTS * (Math.log2(POINTS) + 2));
});

Deno.test("seams cost a few bits for each point on them", () => {
  const numberOf = byFirstUse(), chartOf = (quad) => Math.floor(quad % 60 / 20) + 3 * Math.floor(quad / 60 / 20);
  assert.ok(bitsOf(sheet(60), (point, corner) => numberOf(9 * point + chartOf(Math.floor(corner / 6)))) < 8 * 4 * 61);
});

Deno.test("any rows on any cells round-trip", () => {
  const row = fc.oneof(fc.nat(6), fc.constantFrom(NO_INDEX, 2 ** 31, 2 ** 31 - 1), fc.nat());
  const holds = fc.property(
    tangles([[5, 3], [7, 6], [0, 0]]),
    fc.array(row, { minLength: 1, size: "large" }),
    (list, rows) => {
      bitsOf(meshOf([...list, [1, 0]]), (_, corner) => rows[corner % rows.length]);
    },
  );
  fc.assert(holds, { seed: 1, numRuns: 200 });
});
