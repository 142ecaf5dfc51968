import { parallelogram } from "../../../../codecs/shared/predictors/parallelogram.ts";
import { previousValue } from "../../../../codecs/shared/predictors/predictor.ts";
import { spectral, spectralWeights } from "../../../../codecs/shared/predictors/spectral.ts";
import { CellBuilder, gridCells } from "../../../../core/mesh/cells.ts";
import { assert } from "../../../assert.ts";
import { scramble, sheet, tetBlock } from "../../../meshes.ts";
import { seeded } from "../../../random.ts";

const maskOf = (...places) => places.reduce((mask, place) => mask | 1 << place - 1, 0);

/** The share of points whose value is predicted exactly. */
function exactShare(predictor, cells, values) {
  let exact = 0;
  predictor(cells, values.length, (stencil) => exact += +(stencil.predict(values, 1, 0) === values[stencil.point]));
  return exact / values.length;
}

Deno.test("the parallelogram and Lorenzo rules are special cases of the spectral weights", () => {
  assert.deepEqual([...spectralWeights(maskOf(1, 2, 3))], [1, 1, -1, 0, 0, 0, 0]);
  assert.deepEqual([...spectralWeights(0x7f)], [1, 1, -1, 1, -1, -1, 1]);
  assert.deepEqual([...spectralWeights(maskOf(1, 2, 4))], [1, 1, 0, 1, 0, 0, 0]);
});

Deno.test("any five known corners predict a linear function, with weights of three bits", () => {
  const linear = (place) => 11 + 3 * (place & 1) + 17 * (place >> 1 & 1) - 101 * (place >> 2);
  for (let known = 1; known < 128; known++) {
    const weights = [...spectralWeights(known)], total = weights.reduce((a, b) => a + b);
    assert.ok(total > 0 && weights.every((weight, k) => Math.abs(weight) <= 4 && (weight === 0 || known >> k & 1)));
    if (known.toString(2).replaceAll("0", "").length < 5) continue;
    assert.equal(weights.reduce((sum, weight, k) => sum + weight * linear(k + 1), 0) / total, linear(0));
  }
});

Deno.test("inside a grid the spectral predictor is exact for a function without an xyz term", () => {
  for (const kind of ["curvilinear", "image"]) {
    const values = Array.from({ length: 8000 }, (_, i) => (i % 20) * Math.floor(i / 400) + Math.floor(i / 20) % 20);
    assert.ok(exactShare(spectral, gridCells({ kind, dimensions: [20, 20, 20] }), values) >= (19 / 20) ** 3);
  }
});

Deno.test("parallelograms are exact on a flat grid, in any order of cells", () => {
  for (const type of ["triangle", "quad"]) {
    const mesh = sheet(30, type);
    mesh.points.forEach((_, i) => mesh.points[i] = 5 * (Math.floor(i / 3) % 31) + 77 * Math.floor(i / 93));
    const { cells, points } = scramble(mesh);
    assert.ok(exactShare(parallelogram, cells, points.filter((_, i) => i % 3 === 0)) > 0.99, type);
  }
});

Deno.test("nearly every point of a tetrahedral mesh is predicted across a face", () => {
  const { cells, points } = scramble(tetBlock(6));
  let across = 0;
  parallelogram(cells, points.length / 3, (stencil) => across += +(stencil.size === 4));
  assert.ok(across >= points.length / 3 - 8);
});

Deno.test("every predictor visits each point once, from known points only, whatever the cells", () => {
  const kinds = [[1, 1], [3, 2], [5, 3], [7, 1], [7, 6], [8, 4], [9, 4], [10, 4], [12, 8], [24, 10], [200, 3], [0, 0]];
  for (let seed = 0; seed < 60; seed++) {
    const random = seeded(seed),
      pick = (n) => Math.floor(random() * n),
      count = 1 + pick(60),
      cells = new CellBuilder();
    for (let left = pick(40); left > 0; left--) {
      const [type, size] = kinds[pick(kinds.length)];
      for (let k = 0; k < size; k++) cells.node(pick(count));
      cells.close(type);
    }
    for (const predictor of [previousValue, parallelogram, spectral]) {
      const seen = new Set();
      predictor(cells.finish(), count, ({ point, points, size }) => {
        assert.ok(!seen.has(point) && points.subarray(0, size).every((other) => seen.has(other)));
        seen.add(point);
      });
      assert.equal(seen.size, count);
    }
  }
});
