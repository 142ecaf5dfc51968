import { compareMeshes, createMesh, read, registry } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, written } from "../../io.ts";
import { root } from "../../outside.ts";
import { setsOf, through, valuesOf } from "../elements.ts";
import { cubeAndTet, readSteps, smallRun, stepsThrough, straightCells } from "../steps.ts";

const fixture = (name) => Deno.readFileSync(`${root}tests/fixtures/exodus/${name}`);

for (const name of ["plate.exo", "plate4.exo"]) {
  Deno.test(`${name} has the blocks, sets, ids and results of plate.cdl`, async () => {
    const [first, mesh] = await readSteps(fixture(name));
    assert.deepEqual([first.time, mesh.time, mesh.title], [0.5, 1.5, "plate"]);
    assert.deepEqual(mesh.points.subarray(18), Float32Array.of(1, 1, 1, 0, 1, 1));
    assert.deepEqual([...mesh.cells.types], [12, 9]);
    // Side 1 of a hexahedron has its nodes 1, 2, 6 and 5. Side 4 of a shell is its second edge, and side 2 its back.
    assert.deepEqual(setsOf(mesh), [
      ["steel", "cell", 0, [0]],
      ["block_7", "cell", 7, []],
      ["block_20", "cell", 20, [1]],
      ["nodelist_5", "point", 5, [3, 0]],
      ["surface_9", "face", 9, [0, 2, 1, 1]],
      ["surface_9", "cell", 9, [1]],
    ]);
    const factors = mesh.sets.slice(3).map(({ values }) => [...values]);
    assert.deepEqual(factors, [[0.5, 2], [1, 2, 3, 4, 5, 6, NaN, NaN], [7, 8, 9, 10]]);
    assert.deepEqual(valuesOf(mesh, "id", "point"), [11, 12, 13, 14, 21, 22, 23, 24]);
    assert.deepEqual(valuesOf(mesh, "attribute_1"), [NaN, 0.25]);
    assert.deepEqual(valuesOf(mesh, "VEL", "point").slice(0, 4), [1, -1, 2, -2]);
    assert.deepEqual(valuesOf(mesh, "T", "point").slice(3, 5), [20, 30]);
    assert.deepEqual([valuesOf(mesh, "EQPS"), valuesOf(mesh, "KE", "mesh")], [[0.125, NaN], [4]]);
    const others = ["connect3:Units", "qa_records", "name_nset_var", "vals_nset_var1ns1"];
    assert.deepEqual(mesh.attachments.map(({ name }) => name), others);
  });
}

for (const netcdf of ["classic", "64-bit", "cdf5", "netcdf4"]) {
  Deno.test(`all of a file comes back from the layout ${netcdf}`, async () => {
    const original = (await readSteps(fixture("plate.exo"))).map(withoutWidth);
    const { steps } = await stepsThrough(original, "exodus", { netcdf, strict: true });
    assertSameBits(steps.map(({ extras: _, ...rest }) => rest), original.map(({ extras: _, ...rest }) => rest));
  });
}

/** The fixture saves bytes with a `len_string` of 9, where every real file has 33. */
function withoutWidth(mesh) {
  return { ...mesh, attachments: mesh.attachments.filter(({ data }) => data.type !== "char") };
}

Deno.test("what is not mesh is named when another format is written", async () => {
  const { warnings } = await written(await read(fixture("plate.exo"), { step: 0 }), { format: "vtu" });
  assert.match(String(warnings), /"qa_records".*"vals_nset_var1ns1"/);
});

Deno.test("a deck's regions become blocks, and its other sets keep their cells", async () => {
  const set = (name, members) => ({ name, kind: "cell", members });
  const sets = [set("all", [0, 1, 2, 3]), set("steel", [0, 2, 3]), set("rubber", [1]), set("probe", [2])];
  const input = createMesh({ ...straightCells("tetra", "tetra", "tetra", "wedge"), sets });
  const { mesh, warnings } = await through(input, "exodus");
  assert.match(String(warnings), /^the cells change order/);
  assert.deepEqual(valuesOf(mesh, "id"), [1, 3, 2, 4]);
  assert.deepEqual(setsOf(mesh).map(([name, , , members]) => [name, members]), [
    ["steel_TETRA", [0, 1]],
    ["rubber", [2]],
    ["steel_WEDGE", [3]],
    ["all", [0, 1, 2, 3]],
    ["steel", [0, 1, 3]],
    ["probe", [1]],
  ]);
});

Deno.test("the cells that mark a boundary become a side set with their number", async () => {
  const cells = [{ type: "triangle", indices: [0, 2, 1] }, { type: "tetra", indices: [0, 1, 2, 3] }];
  const sets = [{ name: "floor", kind: "cell", members: [0], code: 4 }, { name: "air", kind: "cell", members: [1] }];
  const { mesh } = await through(createMesh({ points: straightCells("tetra").points, cells, sets }), "exodus");
  assert.deepEqual(setsOf(mesh), [["air", "cell", 1, [0]], ["floor", "face", 4, [0, 3]]]);
});

Deno.test("polyhedra stay beside cells that have to be changed", async () => {
  const { points, cells: { types, offsets, indices, faces } } = cubeAndTet();
  const cells = { types: [...types, 4], offsets: [...offsets, 15], indices: [...indices, 0, 1, 2], faces };
  const { mesh } = await through(createMesh({ points, cells }), "exodus");
  assert.deepEqual([[...mesh.cells.types], mesh.cells.faces], [[42, 10, 3, 3], faces]);
});

Deno.test("ids past 2^31 choose CDF-5", async () => {
  const fields = [{ name: "id", role: "id", values: [1, 2, 2 ** 40, 3] }];
  const mesh = createMesh({ ...straightCells("tetra"), fields }), { bytes } = await written(mesh, { format: "exodus" });
  assert.deepEqual([bytes[3], valuesOf(await read(bytes), "id", "point")], [5, fields[0].values]);
  await assert.rejects(written(mesh, { format: "exodus", netcdf: "classic" }), /choose --netcdf cdf5/);
});

Deno.test("a field that a step lacks is NaN there, and a mesh that moves is refused", async () => {
  const run = smallRun(), late = run.with(0, { ...run[0], fields: run[0].fields.slice(0, 1) });
  const { steps, warnings } = await stepsThrough(late, "exodus");
  assert.match(String(warnings), /some steps lack "pressure"/);
  assert.deepEqual(valuesOf(steps[0], "pressure"), [NaN, NaN]);
  assert.equal(compareMeshes(run[2], { ...steps[2], sets: [] }), undefined);
  const moving = run.with(2, { ...run[2], points: run[2].points.map((x) => 2 * x) });
  await assert.rejects(stepsThrough(moving, "exodus"), /step 2 has other points or cells/);
});

Deno.test("errors name the variable or the byte", async () => {
  const bytes = fixture("plate.exo"), text = String.fromCharCode(...bytes);
  const changed = (from, to) => Uint8Array.from(text.replace(from, to), (c) => c.charCodeAt(0));
  await assert.rejects(readSteps(bytes.subarray(0, -4)), /byte \d+: the file ends inside the variable "vals_nset/);
  await assert.rejects(readSteps(changed("\0\0\0\x0a", "\0\0\0\x09")), /byte 8: expected the tag 10/);
  await assert.rejects(readSteps(changed("num_dim", "lat_lon")), /netCDF or HDF5, but not Exodus II/);
  const connectivity = changed("\0\0\0\x07\0\0\0\x08\0\0\0\x05", "\0\0\0\x07\0\0\0\x09\0\0\0\x05");
  await assert.rejects(readSteps(connectivity), /entry 8 of "connect1" is node 9, but there are 8/);
  await assert.rejects(readSteps(bytes, { maxBytes: 50 }), /--max-size/);
});

Deno.test("the sets and the surface of an Abaqus deck reach Exodus, where the face S3 of a brick is side 1", async () => {
  const nodes = "000 100 110 010 001 101 111 011".split(" ").map((place, i) => `${i + 1}, ${[...place]}\n`).join("");
  const deck = `*NODE\n${nodes}*ELEMENT, TYPE=C3D8, ELSET=steel\n1, 1, 2, 3, 4, 5, 6, 7, 8
*NSET, NSET=fixed\n1, 4\n*SURFACE, NAME=front\n1, S3\n`;
  const { bytes } = await written(await read(new TextEncoder().encode(deck), { format: "abaqus" }), {
    format: "exodus",
  });
  // Both name the face with the nodes 1, 2, 6 and 5, which is the third of a cell.
  const sets = setsOf(await read(bytes)).map(([name, kind, , members]) => `${name}: ${kind} ${members}`);
  assert.deepEqual(sets, ["steel: cell 0", "fixed: point 0,3", "front: face 0,2"]);
});

Deno.test("two files differ if a block's element does, but not if it is only spelled otherwise", async () => {
  const line = straightCells("line"), formats = registry.formats;
  const [beam, spelled, truss] = await Promise.all(["BEAM2", "beam", "TRUSS2"].map(async (element) => {
    const sets = [{ name: "a", kind: "cell", members: Uint32Array.of(0), code: 1, extras: { exodus: { element } } }];
    return (await through({ ...line, sets }, "exodus")).mesh;
  }));
  assert.equal(compareMeshes(beam, spelled, { formats }), undefined);
  assert.equal(compareMeshes(beam, truss, { formats }), 'set "a" is not the same in its exodus family');
});
