// Irregular meshes of any size, made with the public functions of the release that packs them (`api`).

import { below, seeded, shuffled } from "../random.ts";

const CUBE = [0, 1, 3, 2, 4, 5, 7, 6];
const SIX_TETRAHEDRA = [[0, 1, 3, 7], [0, 3, 2, 7], [0, 2, 6, 7], [0, 6, 4, 7], [0, 4, 5, 7], [0, 5, 1, 7]];
const TETRA_EDGES = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]];

/**
 * A shape is `{ points, type, cells }`, with a list of nodes for each cell. This one is a bent, jittered grid of n
 * boxes a side with a few left out. `cut` makes the cells of a box from its corners, whose numbers have a bit an axis.
 */
function grid(n, axes, type, cut) {
  const random = seeded(n), side = n + 1, points = [], cells = [];
  const placeOf = (i, size) => [i % size, Math.floor(i / size) % size, Math.floor(i / size / size)];
  for (let i = 0; i < side ** axes; i++) {
    const [x, y, z] = placeOf(i, side).map((step) => (step + 0.3 * random()) / n);
    points.push(x + y * y / 3 - 0.5, y + x * x / 5, z + x * y * (1 - x));
  }
  for (let i = 0; i < n ** axes; i++) {
    const place = placeOf(i, n), [x, y, z] = place;
    const corner = (k) => x + (k & 1) + side * (y + (k >> 1 & 1) + side * (z + (k >> 2)));
    if (random() > 0.005) cells.push(...cut(corner, place, random));
  }
  return { points, type, cells };
}

export const hexahedra = (n) => grid(n, 3, "hexahedron", (corner) => [CUBE.map(corner)]);

export const triangles = (n) =>
  grid(n, 2, "triangle", (corner, _, random) => {
    return (random() < 0.3 ? [[0, 1, 2], [1, 3, 2]] : [[0, 1, 3], [0, 3, 2]]).map((cell) => cell.map(corner));
  });

export function tetrahedra(n) {
  // Whole slabs are mirrored, so the cells still conform while the valences vary.
  const mirrored = shuffled(n, seeded(n)).map((number) => number & 1);
  return grid(n, 3, "tetra", (corner, place) => {
    const [x, y, z] = place.map((step) => mirrored[step]);
    return SIX_TETRAHEDRA.map(([a, b, c, d]) =>
      (x ^ y ^ z ? [b, a, c, d] : [a, b, c, d]).map((k) => corner(k ^ (x | y << 1 | z << 2)))
    );
  });
}

/** Tetrahedra with a node in the middle of each edge. */
export function curved({ points, cells }) {
  const middles = new Map();
  const middle = (a, b) => {
    const edge = `${Math.min(a, b)} ${Math.max(a, b)}`;
    if (!middles.has(edge)) {
      middles.set(edge, points.length / 3);
      for (let axis = 0; axis < 3; axis++) points.push((points[3 * a + axis] + points[3 * b + axis]) / 2);
    }
    return middles.get(edge);
  };
  cells = cells.map((cell) => [...cell, ...TETRA_EDGES.map(([a, b]) => middle(cell[a], cell[b]))]);
  return { points, type: 24, cells };
}

/** Wheels of 3 to about 200 cells round one axis, in layers. They reach the limits of the searches round a point. */
export function wheels(type) {
  const points = [], cells = [], random = seeded(0);
  for (let spokes = 3; spokes < 200; spokes += 1 + (spokes >> 4)) {
    const first = points.length / 3, rim = 2 * spokes;
    const hub = (z) => first + z * (rim + 1), at = (k, z) => hub(z) + 1 + k % rim;
    for (let z = 0; z < 3; z++) {
      points.push(3 * spokes, 0, z);
      // The rim is a circle by the tangent of the half angle, since Math.sin may differ between engines.
      for (let k = 0; k < rim; k++) {
        const u = (2 * k + 1) / rim - 1, t = u / (1 - u * u), radius = (1 + random() / 50) / (1 + t * t);
        points.push(3 * spokes + radius * (1 - t * t), radius * 2 * t, z);
      }
    }
    for (let z = 0; z < 2; z++) {
      for (let k = 0; k < rim; k += 2) {
        const quad = (z) => [hub(z), at(k, z), at(k + 1, z), at(k + 2, z)];
        const [a, b, c, d] = quad(z), [e, f, g, h] = quad(z + 1);
        if (type === "hexahedron") cells.push([a, b, c, d, e, f, g, h]);
        if (type === "tetra") cells.push([a, b, d, e], [b, d, e, f], [d, e, f, h]);
        if (type === "triangle") cells.push([a, b, d], [b, c, d]);
      }
    }
  }
  return { points, type, cells };
}

/** Tubes of triangles, of many girths. A border that goes round one meets itself a long way along. */
export function tubes() {
  const points = [], cells = [], random = seeded(1);
  for (let girth = 3; girth < 40; girth++) {
    const first = points.length / 3, length = 12, at = (k, z) => first + z * girth + k % girth;
    for (let i = 0; i < girth * (length + 1); i++) points.push(i % girth + random(), girth, Math.floor(i / girth));
    for (let i = 0; i < girth * length; i++) {
      const k = i % girth, z = Math.floor(i / girth);
      cells.push([at(k, z), at(k + 1, z), at(k + 1, z + 1)], [at(k, z), at(k + 1, z + 1), at(k, z + 1)]);
    }
  }
  return { points, type: "triangle", cells };
}

/** An order in which most items move a little and a few move far, as a mesher leaves them. */
function disorder(length, random) {
  const keys = Array.from({ length }, (_, i) => i + random() * (random() < 0.1 ? length : 6));
  return Uint32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
}

/** A shape as a mesh out of order, with a field of decimals, labels, and corner rows or sets of faces. */
export function meshOf(api, { points, type, cells }, Type = Float32Array) {
  const random = seeded(cells.length), count = points.length / 3, indices = Uint32Array.from(cells.flat());
  const heat = Float64Array.from({ length: count }, (_, i) => (points[3 * i] * points[3 * i + 1] * 99).toFixed(3));
  const zones = Int32Array.from(cells, ([point]) => 4 * points[3 * point]);
  const fields = [{ name: "heat", values: heat }, { name: "zone", location: "cell", values: zones }], sets = [];
  if (type === "triangle") {
    // Most points have one row, and those on a seam have up to seven.
    const rows = indices.map((point) => point % 11 ? point : (point + below(random, 7)) % count);
    const values = Float32Array.from({ length: 2 * count }, (_, i) => points[3 * (i >> 1) + i % 2]);
    fields.push({ name: "uv", location: "corner", components: 2, role: "texcoord", values, indices: rows });
  } else {
    const near = [...cells.keys()].filter((cell) => points[3 * cells[cell][0] + 2] < 0.15);
    sets.push({ name: "floor", kind: "face", members: near.flatMap((cell) => [cell, cell % 7 ? 0 : 2]) });
  }
  const mesh = api.createMesh({ points: Type.from(points), cells: { type, indices }, fields, sets });
  return api.renumber(mesh, { points: disorder(count, random), cells: disorder(cells.length, random) });
}

/** Points on a random walk without cells, and a field for each of `columns`: `[Type, components, valueOf]`. */
export function cloud(api, count, columns) {
  const random = seeded(count), place = [0, 0, 0];
  const points = Float32Array.from({ length: 3 * count }, (_, i) => place[i % 3] += random() - 0.5);
  const fields = Object.entries(columns).map(([name, [Type, components, valueOf]]) => {
    const valueAt = (_, i) => valueOf(Math.floor(i / components), i % components, random);
    return { name, components, values: Type.from({ length: count * components }, valueAt) };
  });
  return api.createMesh({ points, fields });
}

/** Steps in which a field drifts and the points move now and then. The mesh is another after two thirds of them. */
export function series(api, length) {
  const meshes = [meshOf(api, tetrahedra(7)), meshOf(api, hexahedra(9), Float64Array)];
  return Array.from({ length }, (_, step) => {
    const mesh = meshes[step < 2 * length / 3 ? 0 : 1], [heat, ...others] = mesh.fields;
    const points = mesh.points.map((x) => x * (1 + (step >> 2) / 100));
    const values = heat.values.map((value, i) => value + step * (points[3 * i] + step / 500));
    return { ...mesh, points, fields: [{ ...heat, values }, ...others], time: step / 10 };
  });
}
