import { bytesOf, concat, swapBytes } from "../../../core/arrays/arrays.ts";
import { encodeText } from "../../../core/text/text.ts";
import { read, readFile } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, readText, written } from "../../io.ts";
import { hasPython, inFolder, python, root } from "../../outside.ts";
import { membersOf, signedSizes } from "../volumes.ts";

const [MIXED, REFINED] = ["mixed", "refined"].map((name) =>
  Deno.readTextFileSync(`${root}tests/cases/fluent/${name}.msh`)
);

Deno.test("faces become cells of their own shapes, and zones become sets", async () => {
  const mesh = await readText(MIXED, { name: "a.msh" });
  assert.deepEqual([...mesh.cells.types], [12, 14, 9, 9, 9, 9, 9, 5, 5, 5, 5]);
  assert.deepEqual([...mesh.cells.indices.subarray(0, 13)], [0, 1, 2, 3, 4, 5, 6, 7, 4, 5, 6, 7, 8]);
  assert.deepEqual(membersOf(mesh), { room: [0], attic: [1], walls: [2, 3, 4, 5, 6], roof: [7, 8, 9, 10] });
  assert.deepEqual(mesh.sets.map(({ role }) => role), [undefined, undefined, "boundary", "boundary"]);
  // Seen from above, the floor points away and the roof toward us, whichever side the file gave the cell.
  assert.deepEqual(signedSizes(mesh, 2), [-1, 0, 0, 0, 0, 0.25, 0.25, 0.25, 0.25]);
  assert.match(String((await written(mesh, { format: "vtu" })).warnings), /cannot hold "sections 37"/);
});

Deno.test("a file whose faces all point the other way gives the same cells", async () => {
  const swapped = MIXED.replace(/^(\d \d \d \d) (\d) (\d)$/gm, "$1 $3 $2");
  assertSameBits((await readText(swapped)).cells, (await readText(MIXED)).cells);
});

Deno.test("binary sections give what text does, in either precision and byte order", async () => {
  for (
    const [base, Floats, isBig] of [[2000, Float32Array, false], [3000, Float64Array, false], [
      3000,
      Float64Array,
      true,
    ]]
  ) {
    const parts = MIXED.split(/^\((1[023]) (\(.*\))\(\n([^)]*)\)\)/m), chunks = [isBig ? "(4 (23 1 0))" : "(4 (60 0))"];
    for (let at = 0; at + 1 < parts.length; at += 4) {
      const [before, index, header, body] = parts.slice(at), words = body.trim().split(/\s+/);
      const values = index === "10" ? Floats.from(words) : Uint32Array.from(words), number = base + Number(index);
      chunks.push(`${before}(${number} ${header}\n(`, isBig ? swapBytes(values) : values);
      chunks.push(`)\nEnd of Binary Section   ${number})`);
    }
    const bytes = [...chunks, parts.at(-1)].map((chunk) => chunk.buffer ? bytesOf(chunk) : encodeText(chunk));
    const expected = await readText(MIXED);
    assertSameBits(await read(concat("uint8", bytes)), { ...expected, points: Floats.from(expected.points) });
  }
});

Deno.test("a binary case, with a section that is not known, gives what text does", async () => {
  const mesh = await readFile(`${root}tests/cases/fluent/binary.cas`);
  assertSameBits([mesh.cells, mesh.attachments[0].name], [(await readText(MIXED)).cells, "sections 37, 2041"]);
});

Deno.test("a refined mesh gives its finest cells, and a coarse neighbour keeps its shape", async () => {
  const warnings = [], mesh = await readText(REFINED, { onWarning: (message) => warnings.push(message) });
  assert.deepEqual([...mesh.cells.types.subarray(0, 3)], [9, 9, 9]);
  assert.deepEqual(signedSizes(mesh, 2), [1, 0.5, 0.5]);
  assert.deepEqual(Object.keys(membersOf(mesh)), ["fluid-2", "wall-5"]);
  assert.match(String(warnings), /only the finest/);
});

Deno.test("a fault is named with its place", async () => {
  for (
    const [text, message] of [
      [MIXED.replace("1 5 6 2", "1 5 6 c"), /line 26: face 3 uses node 12, but the file has 9 nodes/],
      [MIXED.replace("8 2 1", "8 3 1"), /line 23: face 1 lies on cell 3/],
      [MIXED.replace("1 5 6 2", "1 5 6 g"), /line 28: expected a hexadecimal number, found "g"/],
      [MIXED.replace("(a 2 6", "(a 2 5"), /line 31: expected \) after as many faces/],
      [MIXED.split("(13 (b")[0], /line 5: the file declares 10 faces, but its zones have 6/],
      [MIXED.replace("(1 1 8 1", "(1 1 7ffffff 1"), /line 9: the file claims/],
      [REFINED.replace("5 4 1 0", "5 6 1 0"), /cell 0, counted from 0, is not closed/],
    ]
  ) await assert.rejects(readText(text, { onWarning() {} }), message);
});

const BY_MESHIO = `
import meshio, sys
mesh = meshio.Mesh([[0., 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]], [("tetra", [[0, 1, 2, 3]]), ("triangle", [[3, 2, 1]])])
for name in "text", "binary": meshio.ansys.write(f"{sys.argv[1]}/{name}.msh", mesh, binary=name == "binary")`;

Deno.test(
  "meshio's files have cells without faces",
  { ignore: !hasPython("meshio") },
  () =>
    inFolder(async (folder) => {
      python(BY_MESHIO, folder);
      for (const name of ["text", "binary"]) {
        const { cells } = await readFile(`${folder}/${name}.msh`);
        assert.deepEqual([[...cells.types], [...cells.indices]], [[10, 5], [0, 1, 2, 3, 3, 2, 1]]);
      }
    }),
);
