import { gzipSync } from "node:zlib";
import { bytesOf, concat, swapBytes } from "../../../core/arrays/arrays.ts";
import { decodeText, encodeText } from "../../../core/text/text.ts";
import { compress, createMesh, decompress, read, readFile, readSeriesFile, writeFile } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { MESHPACK } from "../../cli/shell.ts";
import { assertSameBits } from "../../io.ts";
import { inFolder, root, run } from "../../outside.ts";
import { filesIn, lister, opener, trip, writtenFiles } from "../trip.ts";
import { membersOf, signedSizes } from "../volumes.ts";

const HOUSE = root + "tests/cases/openfoam/house", MESH = "constant/polyMesh/", quietly = { onWarning() {} };
const house = await readFile(HOUSE, quietly), bare = ({ points, cells, sets }) => ({ points, cells, sets });

/** Reads the house with some files changed: each by a function of its text. */
function readChanged(changes, options = {}) {
  const files = filesIn(HOUSE);
  for (const [path, change] of Object.entries(changes)) {
    const changed = change(decodeText(files.get(path) ?? new Uint8Array(0)));
    if (changed === undefined) files.delete(path);
    else files.set(path, typeof changed === "string" ? encodeText(changed) : changed);
  }
  return read(new Uint8Array(0), { name: "a.foam", open: opener(files), list: lister(files), ...quietly, ...options });
}

Deno.test("a case is named by its folder or its .foam file, and patches and zones are sets", async () => {
  assertSameBits(await readFile(HOUSE + "/house.foam", quietly), house);
  assert.deepEqual([...house.cells.types], [12, 14, 9, 9, 9, 9, 9, 5, 5, 5, 5, 9]);
  assert.deepEqual([...house.cells.indices.subarray(0, 13)], [0, 1, 2, 3, 4, 5, 6, 7, 4, 5, 6, 7, 8]);
  const sets = { floor: [2], walls: [3, 4, 5, 6], roof: [7, 8, 9, 10], attic: [1], ceiling: [11], top: [8] };
  assert.deepEqual(membersOf(house), sets);
  assert.equal(signedSizes(house, 2).at(-1), -1, "the zone's face is flipped");
  await assert.rejects(readFile(root + "tests/cases"), /it is a folder/);
});

Deno.test("time folders are steps in the order of their times, with the latest points", async () => {
  const warnings = [];
  const steps = await Array.fromAsync(await readSeriesFile(HOUSE, { onWarning: (message) => warnings.push(message) }));
  assert.deepEqual(steps.map(({ time, points }) => [time, points.at(-1)]), [[0, 2], [0.5, 4], [10, 4]]);
  const [[U], [p], [R]] = steps.map(({ fields }) => fields);
  assert.deepEqual([...U.values.filter((_, i) => i % 3 === 0)], [3, 3, 0, 1, 1, 1, 1, 3, 3, 3, 3, 3]);
  assert.deepEqual([...p.values], [1.5, -0.0025, 1.5, 1.5, 1.5, 1.5, 1.5, 5, 6, 7, 8, -0.0025]);
  assert.deepEqual([...R.values.subarray(0, 6)], [11, 22, 33, 12, 23, 13]);
  assert.match(String(warnings), /"phi" is not a field on cells/);
});

Deno.test("gzip, labels of 64 bits, scalars of 32 and big-endian bytes give the same mesh", async () => {
  const binary = (values, count) => () =>
    concat("uint8", [
      encodeText(`FoamFile { format binary; arch "MSB;label=64;scalar=32"; }\n${count}\n(`),
      bytesOf(swapBytes(values)),
      encodeText(")"),
    ]);
  const mesh = await readChanged({
    [MESH + "faces"]: () => undefined,
    [MESH + "faces.gz"]: () => gzipSync(Deno.readFileSync(`${HOUSE}/${MESH}faces`)),
    [MESH + "points"]: binary(Float32Array.from(house.points), 9),
    [MESH + "neighbour"]: binary(new BigInt64Array(10).fill(-1n).fill(1n, 0, 1), 10),
  });
  assertSameBits(mesh, { ...house, points: Float32Array.from(house.points) });
});

Deno.test("--region chooses one of several meshes, and a case without one lists them", async () => {
  const { files } = await writtenFiles(house, "openfoam", { region: "air" });
  const readWith = (region) =>
    read(new Uint8Array(0), { name: "a.foam", open: opener(files), list: lister(files), region });
  assertSameBits(bare(await readWith("air")), bare(house));
  await assert.rejects(readWith(), /choose a --region from "air"/);
});

Deno.test("a mesh comes back through a container, in text and in binary", async () => {
  const mesh = await decompress(await compress({ ...house, fields: [], time: undefined }));
  for (const ascii of [true, false]) {
    assertSameBits(bare((await trip(mesh, "openfoam", { ascii, strict: true })).copy), bare(house));
  }
  assert.equal(decodeText((await writtenFiles(mesh, "openfoam")).files.get("constant/start")), "speed 3;\n");
  assert.match(String((await trip(mesh, "vtu")).warnings), /cannot hold "system and constant"/);
  const others = { "log.icoFoam": () => "End", "0/lagrangian/d": () => "1" };
  await assert.rejects(readChanged(others, { strict: true }), /without "log.icoFoam", "TIME\/lagrangian\/"/);
});

Deno.test("sets become patches and zones, inverted cells are turned, and a wall on both sides is a baffle", async () => {
  const points = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1],
    tets = { type: "tetra", indices: [0, 1, 2, 3, 0, 1, 2, 4] };
  const cells = [tets, { type: "triangle", indices: [0, 1, 2, 2, 1, 0] }];
  const copyWith = async (...sets) => (await trip(createMesh({ points, cells, sets }), "openfoam")).copy;
  const open = await copyWith({ name: "1st side", kind: "face", members: [0, 1] }, {
    name: "fan",
    kind: "cell",
    members: [2],
  });
  assert.deepEqual(signedSizes(open), [1 / 6, 1 / 6]);
  assert.deepEqual(membersOf(open), { _1st_side: [2], defaultFaces: [3, 4, 5, 6, 7], fan: [8] });
  assert.deepEqual([...open.cells.indices.subarray(8, 11)].sort(), [1, 2, 3]);
  assert.equal(signedSizes(open, 2).at(-1), 0.5);
  const closed = await copyWith({ name: "plate", kind: "cell", members: [2, 3], role: "boundary" });
  assert.deepEqual(membersOf(closed), { plate: [2, 3], defaultFaces: [4, 5, 6, 7, 8, 9] });
});

Deno.test("a new case gets its folder and settings, and those of an old one stay", () =>
  inFolder(async (folder) => {
    const meshpack = (...words) => run(MESHPACK[0], [...MESHPACK.slice(1), ...words]),
      settings = `${folder}/a/system/controlDict`;
    await writeFile(`${folder}/a`, house, { format: "openfoam", ...quietly });
    Deno.writeTextFileSync(settings, "mine");
    assert.equal(meshpack("convert", HOUSE, `${folder}/a/case.foam`, "--step", "1", "--force").code, 0);
    assert.deepEqual([Deno.readTextFileSync(settings), (await readFile(`${folder}/a`)).points.at(-1)], ["mine", 4]);

    // A batch notices a new time, though no file that it read has changed.
    const batch = () => meshpack("convert", `${folder}/a/case.foam`, "--out-dir", `${folder}/out`, "--to", "mpk").code;
    assert.equal(batch(), 0);
    Deno.mkdirSync(`${folder}/a/7`);
    assert.equal(batch(), 1);
  }));

Deno.test("a case in an archive is read with its times", () =>
  inFolder(async (folder) => {
    const meshpack = (...words) => run(MESHPACK[0], [...MESHPACK.slice(1), ...words]);
    meshpack("pack", HOUSE, "-o", `${folder}/a.mpk`, "--level", "fast");
    const { code, stderr } = meshpack("convert", `${folder}/a.mpk`, `${folder}/b.mpk`, "--member", "house");
    assert.equal(code, 0, stderr);
    assert.equal((await readSeriesFile(`${folder}/b.mpk`)).length, 3);
  }));

Deno.test("a link or an include that leads out of the case is refused", () =>
  inFolder(async (folder) => {
    await writeFile(`${folder}/a/a.foam`, house, quietly);
    Deno.mkdirSync(`${folder}/a/0`);
    Deno.writeTextFileSync(`${folder}/a/0/p`, 'FoamFile { class volScalarField; }\n#include "../../values"');
    await assert.rejects(readFile(`${folder}/a`), /lies outside/);
    Deno.symlinkSync(folder, `${folder}/a/1`);
    await assert.rejects(readSeriesFile(`${folder}/a`), /"1\/polyMesh\/" lies outside/);
  }));

Deno.test("a fault is named with its file and place", async () => {
  for (
    const [path, change, message] of [
      [MESH + "points", (text) => text.replace("(0 1 1)", "(0 1)"), /polyMesh\/points:13: expected a number/],
      [MESH + "faces", (text) => text.replace("4 5 8", "4 5 9"), /faces: face 6 uses point 9, but the mesh has 9/],
      [MESH + "owner", (text) => text.replace("10(0", "10("), /owner:10: the list claims 10 entries, but has 9/],
      [MESH + "neighbour", () => "2000000000{1}", /over the limit/],
      [MESH + "boundary", (text) => text.replace("Face 6", "Face 5"), /"roof" must have nFaces, and start at face 6/],
      [MESH + "cellZones", (text) => text.replace("1(1)", "1(2)"), /"attic" has 2 in its cellLabels/],
      [MESH + "faces", () => undefined, /no mesh in constant\/polyMesh/],
      ["constant/start", () => '#include "start"', /too many files are included/],
    ]
  ) await assert.rejects(readChanged({ [path]: change }), message);
  const choice = { "constant/start": () => "#if 1\nspeed 3;\n#else\nspeed 4;\n#endif\n" };
  await assert.rejects(readChanged(choice, { strict: true, step: 0 }), /"#if" is not run/);
  const stale = { "0/U": (text) => text.replace("uniform ($speed 0 0)", "nonuniform List<vector> 1((1 2 3))") };
  await assert.rejects(
    readChanged(stale, { strict: true, step: 0 }),
    /"0\/U" is left out: it has 3 values, where the mesh needs 6/,
  );
});
