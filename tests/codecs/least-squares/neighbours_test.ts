// Each array here follows from its context but for some noise, so the noise says what a value must cost.

import { createMesh } from "../../../core/mesh/create_mesh.ts";
import { renumber } from "../../../core/geometry/renumber.ts";
import { Graph } from "../../../codecs/least-squares/decoder/neighbours/edges.ts";
import { findStrides } from "../../../codecs/least-squares/encoder/find_strides.ts";
import { assert } from "../../assert.ts";
import { hexBlock, scramble, sheet, tetBlock } from "../../meshes.ts";
import { seeded, shuffled } from "../../random.ts";
import { bitsPerValue, LEVELS } from "../shared/numbers/trips.ts";

const noise = (length, seed, bits = 20) =>
  Int32Array.from({ length }, ((random) => () => random() * 2 ** bits)(seeded(seed)));
const below = (bits, limit) => assert.ok(bits < limit, `${bits} bits a value; expected less than ${limit}`);
const asPoints = ({ points, cells }) => ({ kind: "points", components: 3, cells, pointCount: points.length / 3 });

/** A sum of a random function of each axis, which the Lorenzo rule predicts exactly. */
function separable([nx, ny, nz]) {
  const [x, y, z] = [nx, ny, nz].map((size) => noise(size, size));
  return Int32Array.from(
    { length: nx * ny * nz },
    (_, i) => x[i % nx] + y[Math.floor(i / nx) % ny] + z[Math.floor(i / nx / ny)],
  );
}

/** The mesh with its points on a slanted grid of whole numbers, 1000 apart. */
function slanted({ points, cells }, n) {
  const place = (i) => [i % (n + 1), Math.floor(i / (n + 1)) % (n + 1), Math.floor(i / (n + 1) ** 2)];
  const rows = Array.from({ length: points.length / 3 }, (_, i) => place(i));
  return createMesh({
    points: rows.flatMap(([x, y, z]) => [1000 * x + 37 * y + z, 991 * y + 53 * z + x, 1009 * z + 71 * x + y]),
    cells,
  });
}

Deno.test("the strides of a grid are found from its points, and none in noise", () => {
  assert.deepEqual(findStrides(hexBlock(12).points, 3), [13, 13]);
  assert.equal(findStrides(Float64Array.from(noise(3 * 13 ** 3, 1)), 3), undefined);
});

Deno.test("the graph of a fan keeps a bounded number of edges, each at both ends", () => {
  const indices = Array.from({ length: 500 }, (_, i) => [0, i + 1, i + 2]).flat();
  const { cells } = createMesh({ points: new Float32Array(3 * 502), cells: { type: "triangle", indices } });
  const { links, valences, width } = new Graph(cells, 502);
  const linksOf = (point) => [...links.subarray(point * width, point * width + valences[point])];
  assert.equal(valences[0], width);
  assert.deepEqual(linksOf(300), [299, 301]);
  for (let point = 0; point < 502; point++) assert.ok(linksOf(point).every((other) => linksOf(other).includes(point)));
});

for (const level of LEVELS) {
  Deno.test(`a grid without cells is predicted along its strides at level ${level}`, () => {
    below(bitsPerValue(separable([23, 19, 31]), level), 1);
  });

  Deno.test(`a step that is the last but for 3 bits of noise costs about those at level ${level}`, () => {
    const before = noise(5000, 1), change = noise(5000, 2, 3);
    below(bitsPerValue(before.map((value, i) => value + change[i]), level, { previous: [before] }), 4);
  });
}

for (const level of ["default", "max"]) {
  for (
    const [name, mesh, n] of [["triangles", sheet(70), 70], ["quads", sheet(70, "quad"), 70], [
      "hexahedra",
      hexBlock(16),
      16,
    ]]
  ) {
    Deno.test(`regular ${name} in a random order give their points away at level ${level}`, () => {
      const scrambled = scramble(slanted(mesh, n));
      below(bitsPerValue(scrambled.points, level, asPoints(scrambled)), 2.5);
    });
  }

  Deno.test(`tetrahedra in a random order narrow their points down at level ${level}`, () => {
    const mesh = scramble(tetBlock(14, Float32Array)), alone = bitsPerValue(mesh.points, level, { components: 3 });
    below(bitsPerValue(mesh.points, level, asPoints(mesh)), alone - 3);
  });

  Deno.test(`mid-side nodes cost next to nothing at level ${level}`, () => {
    const corners = 2000, points = [...noise(3 * corners, 1)].map((x) => 2 * x), indices = [], random = seeded(2);
    for (let cell = 0; cell < corners; cell++) {
      const ring = [cell, (cell + 1) % corners, Math.floor(random() * corners)];
      indices.push(...ring);
      ring.forEach((a, k) => {
        indices.push(points.length / 3);
        for (let axis = 0; axis < 3; axis++) {
          points.push((points[3 * a + axis] + points[3 * ring[(k + 1) % 3] + axis]) / 2);
        }
      });
    }
    const mesh = createMesh({ points, cells: { type: "triangle6", indices } });
    below(bitsPerValue(mesh.points, level, asPoints(mesh)), 22.5 / 4);
  });

  Deno.test(`the mirror image of a cloud costs little more than its order at level ${level}`, () => {
    const half = noise(3 * 2048, 1), order = shuffled(2048, seeded(2));
    const image = [...order].flatMap((row) => [-half[3 * row], half[3 * row + 1], half[3 * row + 2]]);
    below(bitsPerValue(Float32Array.from([...half, ...image]), level, { components: 3 }), (3 * 21 + 11 + 6) / 6);
  });

  Deno.test(`a component that follows the one before costs only its noise at level ${level}`, () => {
    const first = noise(5000, 1), extra = noise(5000, 2, 4);
    const pairs = Int32Array.from(
      { length: 10000 },
      (_, i) => i % 2 ? 3 * first[i >> 1] + extra[i >> 1] : first[i >> 1],
    );
    below(bitsPerValue(pairs, level, { components: 2 }), (21 + 8) / 2);
  });

  Deno.test(`a steady change is continued from two steps at level ${level}`, () => {
    const start = noise(5000, 1),
      speed = noise(5000, 2),
      at = (time) => start.map((value, i) => value + time * speed[i]);
    below(bitsPerValue(at(2), level, { previous: [at(1), at(0)] }), 2);
  });

  Deno.test(`facet normals follow from the geometry at level ${level}`, () => {
    const { points, cells } = scramble(sheet(40)), normals = new Float32Array(cells.indices.length);
    for (let at = 0; at < normals.length; at += 3) {
      const [u, v] = [1, 2].map((k) =>
        [0, 1, 2].map((axis) => points[3 * cells.indices[at + k] + axis] - points[3 * cells.indices[at] + axis])
      );
      const cross = [0, 1, 2].map((axis) =>
        u[(axis + 1) % 3] * v[(axis + 2) % 3] - u[(axis + 2) % 3] * v[(axis + 1) % 3]
      );
      normals.set(cross.map((x) => x / Math.hypot(...cross)), at);
    }
    below(bitsPerValue(normals, level, { components: 3, location: "cell", role: "normal", points, cells }), 1);
  });

  Deno.test(`a smooth field on cells in a random order is predicted from the cells around at level ${level}`, () => {
    const { points, cells } = scramble(sheet(80, "quad"));
    const values = Float32Array.from(cells.types, (_, cell) => 2 + points[3 * cells.indices[4 * cell]]);
    below(bitsPerValue(values, level, { location: "cell", points, cells }), bitsPerValue(values, level) - 2);
  });

  Deno.test(`corners that share their point's value cost it once at level ${level}`, () => {
    const { points, cells } = scramble(sheet(40)), atPoints = noise(points.length / 3, 1);
    const values = Int32Array.from(cells.indices, (point) => atPoints[point]);
    below(bitsPerValue(values, level, { location: "corner", points, cells }), 24 * atPoints.length / values.length);
  });

  Deno.test(`the shared rows of a corner field are predicted across their own cells at level ${level}`, () => {
    const { points, cells } = slanted(sheet(70), 70),
      order = shuffled(points.length / 3, seeded(1)),
      rows = new Float64Array(points.length);
    order.forEach((row, point) => rows.set(points.subarray(3 * point, 3 * point + 3), 3 * row));
    const indices = cells.indices.map((point) => order[point]);
    below(bitsPerValue(rows, level, { components: 3, location: "mesh", indices, points, cells }), 2.5);
  });
}

for (const level of ["default", "max"]) {
  Deno.test(`a field that is linear in space costs little on uneven tetrahedra at level ${level}`, () => {
    const { points, cells } = scramble(tetBlock(14, Float64Array, 0.6));
    const values = Int32Array.from(
      { length: points.length / 3 },
      (_, i) => 1e4 * (points[3 * i] - 2 * points[3 * i + 1] + points[3 * i + 2]),
    );
    const byCells = bitsPerValue(values, level, { cells, pointCount: values.length });
    below(bitsPerValue(values, level, { points, cells }), byCells - 5);
  });

  Deno.test(`a field on points that coincide or are not finite comes back at level ${level}`, () => {
    const { points, cells } = tetBlock(8),
      values = Float64Array.from({ length: points.length / 3 }, (_, i) => points[3 * i]);
    points.fill(0, 300, 330).fill(NaN, 900, 903).fill(Infinity, 1200, 1201).fill(1e300, 1500, 1501);
    bitsPerValue(values, level, { points, cells });
  });

  Deno.test(`random unit vectors cost two of their three components at level ${level}`, () => {
    const random = seeded(1), rows = Array.from({ length: 4000 }, () => [0, 1, 2].map(() => random() - 0.5));
    const values = Float64Array.from(rows.flatMap((row) => row.map((x) => +(x / Math.hypot(...row)).toFixed(6))));
    below(bitsPerValue(values, level, { components: 3 }), (2 * 22 + 6) / 3);
  });

  Deno.test(`a rough sheet and its mirror image cost little more than the sheet at level ${level}`, () => {
    const { points, cells } = scramble(sheet(50)), random = seeded(1), count = points.length / 3;
    const half = createMesh({ points: points.map((x) => x + 1 + random() / 500), cells });
    const whole = scramble(createMesh({
      points: Float32Array.from([...half.points, ...half.points.map((x, i) => i % 3 ? x : -x)]),
      cells: { type: "triangle", indices: [...cells.indices, ...cells.indices.map((point) => point + count)] },
    }));
    below(
      2 * bitsPerValue(whole.points, level, asPoints(whole)),
      1.08 * bitsPerValue(half.points, level, asPoints(half)),
    );
  });
}

Deno.test("cells are preferred to strides that hold for only a part of the points", () => {
  const { points, cells } = slanted(hexBlock(15), 15), count = points.length / 3;
  // The upper half is numbered at random.
  const order = Uint32Array.from([
    ...Array(count / 2).keys(),
    ...shuffled(count / 2, seeded(1)).map((i) => i + count / 2),
  ]);
  const mesh = renumber(createMesh({ points, cells }), { points: order });
  below(bitsPerValue(mesh.points, "default", { ...asPoints(mesh), kind: "field", points }), 2);
});
