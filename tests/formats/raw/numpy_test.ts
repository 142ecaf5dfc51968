import { NUMBER_TYPES } from "../../../core/arrays/arrays.ts";
import { compareMeshes, createMesh, read, readFile, writeFile } from "../../../mod.ts";
import { forAnyMesh } from "../../arbitrary.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, written } from "../../io.ts";
import { scramble, tetBlock } from "../../meshes.ts";
import { hasPython, inFolder, python, root, run } from "../../outside.ts";

const path = (name) => `${root}tests/fixtures/raw/${name}`;
const POINTS = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.1, 0.2, -1];
const withNumpy = (name, body) => Deno.test({ name, ignore: !hasPython("numpy"), fn: () => inFolder(body) });
const numpy = (folder, script) => python(`import numpy as np, os, sys\nos.chdir(sys.argv[1])\n${script}`, folder);

Deno.test("a big-endian array in Fortran's order is read by rows", async () => {
  assert.deepEqual((await readFile(path("fortran.npy"))).points, Float32Array.from(POINTS));
});

Deno.test("the names and lengths of arrays tell what they are", async () => {
  const tets = await readFile(path("stored.npz")), surface = await readFile(path("deflated.npz"));
  assert.deepEqual([[...tets.points], [...tets.cells.types]], [POINTS, [10, 10]]);
  assert.deepEqual(tets.fields.map(({ name, location, values }) => [name, location, ...values]), [
    ["pressure", "point", 0, 0.25, 0.5, 0.75, 1],
    ["names", "cell", "up", "dówn"],
    ["wet", "cell", 1, 0],
  ]);
  assert.deepEqual([[...surface.cells.indices], surface.fields[0].role], [[0, 1, 2, 0, 2, 1], "normal"]);
});

Deno.test("any mesh comes back from .npz, or a warning says what does not", () =>
  forAnyMesh(150, async (mesh) => {
    const { bytes, warnings } = await written(mesh, { format: "npz" }), copy = await read(bytes, { onWarning() {} });
    assertSameBits([copy.points, copy.cells], [mesh.points, mesh.cells]);
    if (warnings.length === 0) assert.equal(compareMeshes(mesh, copy), undefined);
  }));

withNumpy("NumPy's arrays come back with their names, types, shapes and values", async (folder) => {
  numpy(
    folder,
    `r = np.random.default_rng(1)
a = {t: (r.random((6, 2, 2)) * 99).astype(t) for t in ${JSON.stringify([...NUMBER_TYPES, "bool"])}}
np.savez("a.npz", nodes=r.random((6, 2)), triangles=[[0, 1, 2]], quads=np.int16([[2, 3, 4, 5]]), step=7, **a)
np.savez_compressed("b.npz", r.random((4, 3)), [[0, 1, 2]], word="naïve", empty=np.zeros((0, 5)))
np.savez("c.npz", weights=r.random(7))
np.save("d.npy", r.random((3, 4, 3)).astype("f4"))
np.save("e.npy", np.arange(20).reshape(4, 5))
np.save("f.npy", r.random(9))`,
  );
  for (const name of ["a.npz", "b.npz", "c.npz", "d.npy", "e.npy", "f.npy"]) {
    await writeFile(`${folder}/copy_${name}`, await readFile(`${folder}/${name}`, { onWarning() {} }), {
      strict: true,
    });
    numpy(
      folder,
      `a, b = [dict(x) if hasattr(x, "files") else {0: x} for x in map(np.load, ["${name}", "copy_${name}"])]
assert a.keys() == b.keys(), (a, b)
for k in a: assert a[k].dtype == b[k].dtype and np.array_equal(a[k], b[k]), (k, a[k], b[k])`,
    );
  }
});

withNumpy("NumPy finds the points, cells, fields and sets of our .npz", async (folder) => {
  const mesh = createMesh({
    points: POINTS,
    cells: [{ type: "tetra", indices: [0, 1, 2, 3] }, { type: "triangle", indices: [0, 2, 4] }],
    fields: [{ name: "flow", location: "cell", components: 2, values: [1, 2, 3, 4] }],
    sets: [{ name: "rim", kind: "point", members: [1, 4] }],
  });
  await writeFile(`${folder}/a.npz`, mesh, { strict: true });
  const printed = numpy(folder, `import json; print(json.dumps({k: v.tolist() for k, v in np.load("a.npz").items()}))`);
  assert.deepEqual(JSON.parse(printed), {
    points: [0, 3, 6, 9, 12].map((at) => POINTS.slice(at, at + 3)),
    cells: [0, 1, 2, 3, 0, 2, 4],
    cell_types: [10, 5],
    cell_offsets: [0, 4, 7],
    flow: [[1, 2], [3, 4]],
    "set:rim": [0, 1, 0, 0, 1],
  });
});

withNumpy("NumPy undoes --reorder with the file of --permutations", async (folder) => {
  await writeFile(`${folder}/old.npz`, scramble(tetBlock(4)));
  const args = ["convert", "old.npz", "new.npz", "--reorder", "--permutations", "p.npz"];
  assert.equal(run(Deno.execPath(), ["run", "-A", root + "cli.ts", ...args], { cwd: folder }).code, 0);
  numpy(
    folder,
    `old, new, p = map(np.load, ["old.npz", "new.npz", "p.npz"])
assert p.files == ["point_order", "cell_order", "rotations"], p.files
assert (new["points"] != old["points"]).any() and (new["points"] == old["points"][p["point_order"]]).all()
assert (np.sort(p["point_order"][new["cells"]]) == np.sort(old["cells"][p["cell_order"]])).all()`,
  );
});

withNumpy("what cannot be read safely or surely is refused with the remedy", async (folder) => {
  numpy(
    folder,
    `np.save("object.npy", np.array([{}]))
np.save("record.npy", np.zeros(2, "f4,i4"))
np.savez("matlab.npz", points=np.eye(3), triangles=[[1, 2, 3]])
np.savez("nameless.npz", knots=np.eye(3), triangles=[[0, 1, 2]])`,
  );
  await assert.rejects(readFile(`${folder}/object.npy`), /pickle/);
  await assert.rejects(readFile(`${folder}/record.npy`), /structured array/);
  await assert.rejects(readFile(`${folder}/matlab.npz`), /"triangles" uses point 3.*--index-base/);
  assert.deepEqual([...(await readFile(`${folder}/matlab.npz`, { indexBase: 1 })).cells.indices], [0, 1, 2]);
  await assert.rejects(readFile(`${folder}/nameless.npz`), /no array is named "points".*"knots"/);
});
