import { LAYOUTS } from "../../../formats/medit/layouts.ts";
import { compareMeshes, createMesh, read, readFile } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, readText, written } from "../../io.ts";
import { corpus, hasPython, inFolder, python } from "../../outside.ts";
import { fixtureText, through, valuesOf } from "../elements.ts";
import { opener, trip, writtenFiles } from "../trip.ts";

const WAYS = [1, 2, 3, 4].flatMap((meshbVersion) =>
  ["little", "big"].map((byteOrder) => ({ meshbVersion, byteOrder }))
);
const bytesOf = (text) => new TextEncoder().encode(text);
const withoutExtras = (mesh) => ({ ...mesh, extras: {} });

/** Reads a solution that lies on the mesh in a fixture. */
function solutionOn(fixture, text, options = {}) {
  const open = opener(new Map([["a.mesh", bytesOf(fixtureText(`medit/${fixture}.mesh`))]]));
  return readText("MeshVersionFormatted 2\n" + text, { name: "a.sol", open, ...options });
}

const MESH = `MeshVersionFormatted 2 Dimension 3 Vertices 4 0 0 0 -1 1.5 0 0 2 0 1 0 0 0 0 1 0
Tetrahedra 1 1 2 3 4 -7 Triangles 1 1 3 2 5 Corners 1 2
Comments\n2\nTriangles # and more\n\nReferenceStrings\n1\n6 5 Front end\nBoundingBox\n0 1.5 0 1 0 1
SolAtVertices\n4\n1 1\n0.5\n1\n2\n3\nExtraVerticesAtTriangles\n1\n1 2 3 4\n`;

Deno.test("each version and byte order of .meshb holds what the text does", async () => {
  const mesh = await readText(MESH);
  assert.equal(mesh.attachments.length, 5);
  for (const options of WAYS) {
    const { mesh: copy, warnings } = await through(mesh, "meshb", options);
    assert.ok(copy.points instanceof (options.meshbVersion === 1 ? Float32Array : Float64Array));
    assertSameBits([withoutExtras({ ...copy, points: Float64Array.from(copy.points) }), warnings], [
      withoutExtras(mesh),
      [],
    ]);
    assertSameBits(await through(copy, "meshb"), { mesh: copy, warnings: [] });
  }
});

Deno.test("what a .meshb cannot hold is reported", async () => {
  const { warnings } = await written(await readText(fixtureText("medit/labels.mesh")), {
    format: "meshb",
    meshbVersion: 1,
  });
  assert.match(String(warnings), /rounded to float32.*"SubDomainFromMesh"/);
});

Deno.test("a damaged .meshb is refused with its place, and what is skipped is named", async () => {
  const { bytes } = await written(await readText(MESH), { format: "meshb" });
  const changed = (at, value) => bytes.with(at, value);
  await assert.rejects(read(bytes.subarray(0, 100)), /byte \d+: .*cut short/);
  await assert.rejects(read(changed(31, 100)), /byte 32: the file claims \d+ vertices/);
  await assert.rejects(read(changed(24, 40)), /byte 144: a section runs past its end at byte 40/);
  await assert.rejects(read(changed(145, 9), { strict: true }), /24 bytes under the unknown keyword 2312/);
  await assert.rejects(read(Uint8Array.of(...bytes, 1, 2), { strict: true }), /2 bytes after End/);
});

Deno.test("a Medit solution gives fields on its mesh, with tensors in VTK's order", async () => {
  const text = `Dimension 3 Time 0.5 Iterations 7 SolAtVertices 5 2 1 3 ${"9 11 12 22 13 23 33 ".repeat(5)}
    SolAtTriangles 1 1 1 4 SolAtTetrahedra 2 1 1 5 6 End`;
  const mesh = await solutionOn("labels", text);
  assert.deepEqual(valuesOf(mesh, "solution1", "point"), [9, 9, 9, 9, 9]);
  assert.deepEqual(valuesOf(mesh, "solution2", "point").slice(0, 6), [11, 22, 33, 12, 23, 13]);
  assert.deepEqual([valuesOf(mesh, "solution3"), mesh.time], [[NaN, 4, 5, 6], 0.5]);
  assertSameBits(await trip(mesh, "sol"), { copy: mesh, warnings: [] });
  const plain = { ...mesh, attachments: mesh.attachments.slice(1) };
  assertSameBits(await trip(plain, "solb"), { copy: plain, warnings: [] });
});

Deno.test("a solution that does not fit its mesh, or has none, is refused", async () => {
  await assert.rejects(
    solutionOn("labels", "SolAtVertices 1 1 1 0"),
    /a.sol:2: SolAtVertices has 1 row, but the mesh has 5/,
  );
  await assert.rejects(solutionOn("labels", "SolAtVertices 5 1 7 0"), /the type 7/);
  await assert.rejects(solutionOn("labels", "SolAtVertices 0 0", { name: "b.sol" }), /no "b.mesh".*--mesh-file/);
  await solutionOn("labels", "SolAtVertices 0 0", { name: "b.sol", meshFile: "a.mesh" });
});

Deno.test("fields go to a Medit solution without their names", async () => {
  const mesh = createMesh({
    points: [0, 0, 0],
    fields: [{ name: "pair", components: 2, values: Float64Array.of(1, 2) }],
  });
  const { files, warnings } = await writtenFiles(mesh, "sol");
  assert.match(new TextDecoder().decode(files.get("mesh.sol")), /SolAtVertices\n1\n2 1 1\n1 2\n/);
  assert.match(String(warnings), /as 2 scalars.*"pair" is written without its name/);
});

Deno.test(
  "meshio has our keywords, and reads each .meshb that we write",
  { ignore: !hasPython("meshio") },
  () =>
    inFolder(async (folder) => {
      const mesh = await readText(MESH.split("Comments")[0]), paths = WAYS.map((_, i) => `${folder}/${i}.meshb`);
      for (const [i, options] of WAYS.entries()) {
        Deno.writeFileSync(paths[i], (await written(mesh, { format: "meshb", ...options })).bytes);
      }
      const script = `import sys, json, meshio
from meshio.medit._medit_internal import medit_codes
print(json.dumps([medit_codes, [[m.points.ravel().tolist(), [int(n) for c in m.cells for n in c.data.ravel()],
  [int(block[0]) for block in m.cell_data["medit:ref"]]] for m in map(meshio.read, sys.argv[1:])]]))`;
      const [codes, meshes] = JSON.parse(python(script, ...paths));
      assert.deepEqual(meshes, WAYS.map(() => [[...mesh.points], [0, 1, 2, 3, 0, 2, 1], [-7, 5]]));
      for (const { code, name, isCounted, row } of LAYOUTS.filter(({ code }) => codes[code])) {
        assert.deepEqual(["Gmf" + name, isCounted ? "i" : "", row.replace(/[dsh]/g, "$&r")], codes[code]);
      }
    }),
);

Deno.test("the corpus's binary Medit files and solutions are read, and come back", { ignore: !corpus }, async () => {
  const load = (name) => readFile(`${corpus}/solvers/meshb/${name}`, { onWarning: assert.fail });
  const counts = {
    "chamonix_surf.meshb": 5200,
    "quad.meshb": 1980,
    "quad_q2.meshb": 1980,
    "cube.solb": 469,
    "test.sol": 2,
  };
  for (const [name, count] of Object.entries(counts)) {
    const mesh = await load(name), { copy, warnings } = await trip(mesh, name.split(".")[1]);
    assert.deepEqual([mesh.cells.types.length, compareMeshes(mesh, copy), warnings], [count, undefined, []], name);
  }
  const original = Deno.readFileSync(`${corpus}/solvers/meshb/quad.meshb`);
  assert.deepEqual((await written(await read(original), { format: "meshb" })).bytes, original);
});
