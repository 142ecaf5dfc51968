import { appendToArchive, unpack } from "../../mod.ts";
import { assert } from "../assert.ts";
import { writtenFiles } from "../formats/trip.ts";
import { hexBlock } from "../meshes.ts";
import { inFolder } from "../outside.ts";
import { assertSameBytes, entriesOf, packed, trip, utf8 } from "./trip.ts";

const N = 10, { files: meshFiles } = await writtenFiles(hexBlock(N), "openfoam", { ascii: true });

/** A field of a wave, whose patch has a short table of the same shape as that of the cells. */
function fieldFile(step, phase) {
  const at = (i) =>
    Math.sin(i % N / 5 + phase) * Math.cos(Math.floor(i / N) % N / 4 + step / 9) * Math.exp(Math.floor(i / N / N) / 7);
  const list = (length) =>
    `nonuniform List<scalar>\n${length}\n(\n${Array.from({ length }, (_, i) => at(i).toFixed(5)).join("\n")}\n)\n;`;
  return utf8(
    `FoamFile { format ascii; class volScalarField; }\ninternalField ${list(N ** 3)}\n` +
      `boundaryField { inlet { type calculated; value ${list(30)} } }\n`,
  );
}

function caseFiles(steps, root = "case/") {
  const files = Object.fromEntries([...meshFiles].map(([name, bytes]) => [root + name, bytes]));
  for (let step = 1; step <= steps; step++) {
    ["p", "T"].forEach((name, phase) => files[`${root}${step}/${name}`] = fieldFile(step, phase));
  }
  return files;
}

const without = (files, end) => Object.fromEntries(Object.entries(files).filter(([name]) => !name.endsWith(end)));

Deno.test("the points and fields of a case are stored on its mesh, and take less than without it", async () => {
  const files = caseFiles(36), { size, members } = await trip(files), bare = await trip(without(files, "owner"));
  const fields = Object.keys(files).filter((name) => /\/[pT]$/.test(name));
  for (const name of [...fields, "case/constant/polyMesh/points"]) {
    assert.deepEqual([members[name].method, bare.members[name].method], ["mesh", "numbers"], name);
  }
  assert.ok(size < 0.9 * bare.size, `${size} bytes against ${bare.size}`);
});

Deno.test("a case may be the top of the archive, and one with few results goes without its mesh", async () => {
  assert.equal((await trip(caseFiles(36, ""))).members["3/p"].method, "mesh");
  assert.equal((await trip(caseFiles(2))).members["case/2/p"].method, "numbers");
});

Deno.test("a case takes more steps by an append, and each member decodes by itself", () =>
  inFolder(async (folder) => {
    const path = `${folder}/a.mpk`, files = caseFiles(38), options = { onWarning: assert.fail };
    for (const steps of [36, 37, 38]) await appendToArchive(path, entriesOf(caseFiles(steps)), options);
    for (const name of ["case/38/p", "case/37/T", "case/19/p", "case/constant/polyMesh/points"]) {
      const { members } = await unpack(Deno.readFileSync(path));
      assertSameBytes(await members.find((member) => member.name === name).bytes(), files[name], name);
    }
  }));

Deno.test("a case packs to the same bytes with workers", async () => {
  // Threads start only for a megabyte.
  const files = { ...caseFiles(36), zeros: new Uint8Array(1 << 20) };
  assertSameBytes(await packed(files, { workers: 2 }), await packed(files, { workers: 0 }), "the archive");
});
