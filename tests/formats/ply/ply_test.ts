import { createMesh, MeshError, read, readFile } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, readText, written } from "../../io.ts";
import { sheet } from "../../meshes.ts";
import { root } from "../../outside.ts";

const path = (name) => `${root}tests/fixtures/ply/${name}.ply`;
const fixture = (name) => readFile(path(name), { onWarning: assert.fail });
const outline = (mesh) => mesh.fields.map((field) => [field.name, field.location, field.components, field.role]);
const withoutExtras = (mesh) => ({ ...mesh, extras: {} });

Deno.test("double coordinates, a quad beside a pentagon, a degenerate face and an unused vertex are read", async () => {
  const mesh = await fixture("polygons");
  assertSameBits(mesh.points.slice(0, 9), Float64Array.of(0, 0, 0.1, 1, 0, -0, 1, 1, 0.1 + 0.2));
  assert.equal(mesh.points.length, 24);
  assert.deepEqual([...mesh.cells.types], [9, 7, 5]);
  assert.deepEqual([...mesh.cells.indices], [0, 1, 2, 3, 1, 4, 5, 6, 2, 0, 0, 1]);
  assert.deepEqual(outline(mesh), [
    ["color", "point", 3, "color"],
    ["heat", "point", 1, undefined],
    ["region", "cell", 1, undefined],
    ["texcoord", "corner", 2, "texcoord"],
  ]);
  assert.equal((await written(mesh, { format: "ply", ascii: true })).text, Deno.readTextFileSync(path("polygons")));
});

Deno.test("both byte orders give the same bits", async () => {
  for (const mesh of [await fixture("little_endian"), await fixture("big_endian")]) {
    assert.deepEqual([...mesh.points.subarray(9), ...mesh.cells.indices], [1, 1, 0.1 * 3, 0, 1, 3, 2, 0, 1, 2]);
    assertSameBits(mesh.fields.map((field) => field.values), [
      Int16Array.of(0, -300, -600, -900),
      new Float32Array(Uint32Array.of(0x3fc00000, 0x7fa00001, 0x80000000, 1).buffer),
      Uint8Array.of(10, 13),
    ]);
  }
});

Deno.test("strips and edges are cells, even lists are fields, and the rest is attached", async () => {
  const mesh = await fixture("elements");
  assert.deepEqual([[...mesh.cells.types], [...mesh.cells.offsets]], [[6, 6, 3, 3], [0, 4, 7, 9, 11]]);
  assert.deepEqual(mesh.fields.map((field) => field.name), ["texcoord", "bones", "crease"]);
  assert.deepEqual([...mesh.fields[2].values], [0, 0, 200, 100]);
  assert.deepEqual(mesh.attachments.map(({ name }) => name), ["vertex", "material", "camera"]);
});

Deno.test("every PLY fixture comes back unchanged in every encoding", async () => {
  for (const name of ["polygons", "elements", "little_endian", "big_endian"]) {
    const mesh = await fixture(name);
    for (const options of [{}, { byteOrder: "big" }, { byteOrder: "little" }, { ascii: true }]) {
      if (options.ascii && name.endsWith("endian")) continue;
      const { bytes } = await written(mesh, { format: "ply", strict: true, ...options });
      assertSameBits(withoutExtras(await read(bytes)), withoutExtras(mesh));
    }
  }
});

Deno.test("a file of several blocks, and a face of 300 corners, come back", async () => {
  const ring = createMesh({
    points: new Float32Array(900),
    cells: { type: "polygon", size: 300, indices: [...Array(300).keys()] },
  });
  for (const mesh of [sheet(200), ring]) {
    assertSameBits(await read((await written(mesh, { format: "ply" })).bytes), mesh);
  }
});

Deno.test("sets, wide fields and awkward names cross over to PLY", async () => {
  const mesh = createMesh({
    ...sheet(1),
    fields: [{ name: 'flow "a"\nb', values: new Float32Array(12).map((_, i) => i) }],
    sets: [{ name: "painted wood", kind: "cell", role: "material", members: [1] }],
  });
  assertSameBits(await read((await written(mesh, { format: "ply", strict: true })).bytes), mesh);
});

Deno.test("values stay with their cells when PLY must regroup or cut them", async () => {
  const mesh = createMesh({
    points: sheet(1).points,
    cells: { types: [3, 6, 1, 3], offsets: [0, 2, 6, 7, 9], indices: [0, 1, 0, 1, 2, 3, 0, 2, 3] },
    fields: [{ name: "id", location: "cell", values: BigInt64Array.of(10n, 11n, 12n, 13n) }],
  });
  const { bytes, warnings } = await written(mesh, { format: "ply" }), { cells, fields } = await read(bytes);
  assert.match(warnings.join("\n"), /strips.*\n.*1 vertex cell\n.*order/);
  assert.deepEqual([...cells.types], [5, 5, 3, 3]);
  assert.deepEqual(fields.map((field) => [...field.values]), [[11, 11, 10, 13]]);
});

Deno.test("a broken PLY file is refused with the place and the cause", async () => {
  const text = Deno.readTextFileSync(path("polygons"));
  for (
    const [from, to, message] of [
      ["vertex 8", "vertex 9000000000", /claims 9000000000 rows of "vertex"/],
      ["face 3", "face 4", /file ends/],
      ["4 0 1 2 3", "4 0 1 2 8", /face 0 uses vertex 8/],
      ["3 0 0 1", "3 0 0 -1", /face 2 uses vertex -1/],
      ["255 0 0", "256 0 0", /line 17: 256 does not fit/],
      ["double y", "real y", /line 6: .*"real"/],
      ["double x", "double w", /with x and y/],
      ["end_header", "", /line 17: expected .*end_header/],
    ]
  ) {
    await assert.rejects(
      readText(text.replace(from, to)),
      (e) => e instanceof MeshError && message.test(e.message),
      to,
    );
  }
  const bytes = Deno.readFileSync(path("big_endian"));
  for (let size = 0; size < bytes.length; size++) await assert.rejects(read(bytes.subarray(0, size)), MeshError);
});
