// The points and cells of images and rectilinear grids are made only when they are read, and nobody can tell.

import { compareMeshes, compress, createMesh, decompress, read, readSeries, summarize, write } from "../../mod.ts";
import { amend, unread } from "../../plugin.ts";
import { assert } from "../assert.ts";

const encode = (text) => new TextEncoder().encode(text);
const legacy = (body) => encode(`# vtk DataFile Version 4.2\n\nASCII\nDATASET ${body}\n`);
const image = (dimensions, rest = "") =>
  legacy(`STRUCTURED_POINTS\nDIMENSIONS ${dimensions}\nSPACING 0.5 2 -3\nORIGIN 1 0 0.25\n${rest}`);
const isUnread = (mesh) => Boolean(unread(mesh) && unread(mesh.cells));

const POINTS = Float64Array.of(1, 0, 0.25, 1.5, 0, 0.25, 1, 2, 0.25, 1.5, 2, 0.25);
const CELLS = { types: Uint8Array.of(8), offsets: Uint32Array.of(0, 4), indices: Uint32Array.of(0, 1, 2, 3) };

Deno.test("a script finds plain data, however it gets at it", async () => {
  const ways = [(mesh) => mesh, (mesh) => ({ ...mesh }), structuredClone, Object.freeze, createMesh];
  for (const way of ways) {
    const mesh = way(await read(image("2 2 1")));
    assert.deepEqual([mesh.points, { ...mesh.cells }], [POINTS, CELLS]);
    assert.ok(mesh.points === mesh.points && mesh.cells.indices === mesh.cells.indices);
  }
});

Deno.test("what a script changes or replaces is what is stored", async () => {
  const changes = [
    (mesh) => mesh.points[3] = 7,
    (mesh) => amend(mesh, {}).points[3] = 7,
    (mesh) => mesh.points = POINTS.map((x) => 2 * x),
    (mesh) => mesh.cells.indices.reverse(),
    (mesh) => delete mesh.points && (mesh.points = POINTS.map((x) => 2 * x)),
    (mesh) => Object.defineProperty(mesh, "points", { value: POINTS.map((x) => 2 * x) }),
    (mesh) => Object.defineProperty(mesh.cells, "indices", { value: Uint32Array.of(3, 2, 1, 0) }),
    (mesh) => mesh.cells.indices = Uint32Array.of(3, 2, 1, 0),
  ];
  for (const change of changes) {
    const mesh = await read(image("2 2 1"));
    change(mesh);
    const back = await decompress(await compress(mesh));
    assert.equal(compareMeshes(mesh, back), undefined);
    assert.notEqual(compareMeshes(await read(image("2 2 1")), back), undefined);
  }
});

Deno.test("a container is the same whether or not the points were read", async () => {
  const [first, second] = [await read(image("70 70 70")), structuredClone(await read(image("70 70 70")))];
  assert.deepEqual(await compress(first), await compress(second));
  assert.ok(isUnread(first));
});

Deno.test("a grid too large to spell out goes through every format that holds grids", async () => {
  const options = { maxBytes: 4_000_000 }, values = Float32Array.from({ length: 80 ** 3 }, (_, i) => i % 977);
  const bare = await read(image("80 80 80"), options),
    mesh = amend(bare, {
      fields: [{ name: "heat", location: "point", components: 1, values }],
      time: 2,
    });
  for (const format of ["vtk", "vti", "vtr", "mpk"]) {
    const bytes = await new Response(write(mesh, { format, level: "fast", verify: true })).bytes();
    const back = await read(bytes, options);
    assert.equal(compareMeshes(mesh, back), undefined, format);
    assert.ok(isUnread(mesh) && isUnread(back), format);
    const { bounds, cellTypes } = await summarize(bytes, options);
    assert.deepEqual([bounds, cellTypes], [[1, 40.5, 0, 158, -236.75, 0.25], { voxel: 79 ** 3 }]);
    assert.throws(() => back.points, /a grid of 80 x 80 x 80 would take \d+ bytes, over the limit/);
  }
  const steps = await Array.fromAsync(await readSeries(await compress([mesh, mesh], { level: "fast" }), options));
  assert.ok(steps.every((step) => isUnread(step) && compareMeshes(mesh, step) === undefined));
});

Deno.test("axes keep their type and their bits", async () => {
  const axes = "X_COORDINATES 2 float\n-0 0.1\nY_COORDINATES 1 float\nnan\nZ_COORDINATES 2 float\n5 4";
  const mesh = await decompress(await compress(await read(legacy(`RECTILINEAR_GRID\nDIMENSIONS 2 1 2\n${axes}`))));
  assert.deepEqual(mesh.points, Float32Array.of(-0, NaN, 5, 0.1, NaN, 5, -0, NaN, 4, 0.1, NaN, 4));
});

Deno.test("a grid prints as plain data does, and an object that inherits from it keeps its own changes", async () => {
  const mesh = await read(image("2 2 1")), plain = structuredClone(await read(image("2 2 1")));
  Object.create(mesh).points = new Float64Array(12);
  assert.equal(Deno.inspect(mesh), Deno.inspect(plain));
});

Deno.test("a grid does not change with the bytes that it was read from", async () => {
  const axes = "X_COORDINATES 3 double\n0.1 0.7 5.3\nY_COORDINATES 1 double\n3.3\nZ_COORDINATES 1 double\n1e-9";
  const grid = await read(legacy(`RECTILINEAR_GRID\nDIMENSIONS 3 1 1\n${axes}`));
  for (const format of ["mpk", "vtk", "vtr"]) {
    const options = { format, vtkEncoding: "raw", vtkCompression: "none" };
    const bytes = await new Response(write(grid, options)).bytes(), mesh = await read(bytes);
    bytes.fill(0);
    assert.deepEqual([...mesh.points], [0.1, 3.3, 1e-9, 0.7, 3.3, 1e-9, 5.3, 3.3, 1e-9]);
  }
});
