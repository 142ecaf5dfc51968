import { createMesh, read, readFile } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, readText, written } from "../../io.ts";
import { root } from "../../outside.ts";

/** Reads a case, and returns its mesh with the warnings as one text. */
async function readCase(name, options = {}) {
  const warnings = [], onWarning = (message) => warnings.push(message);
  const mesh = await readFile(`${root}tests/cases/tables/${name}`, { onWarning, ...options });
  return { mesh, said: warnings.join("\n"), first: [...mesh.points.subarray(0, 3)] };
}

const FIRST = [0.5, 0.25, 1.5];

Deno.test("coordinates are found under the names that programs give them, without a warning", async () => {
  for (const name of ["fluent.csv", "abaqus.csv", "semi.csv", "hashid.csv", "cfx.csv", "comsol.txt", "survey.csv"]) {
    const { first, said } = await readCase(name);
    assert.deepEqual([first, said], [name === "survey.csv" ? [500.5, 600.25, 1.5] : FIRST, ""], name);
  }
  assert.equal((await readCase("comsol.txt")).mesh.fields[0].name, "T (K) @ t=0");
});

Deno.test("an id or a time is not taken for x, a guess is told, and --columns settles it", async () => {
  for (const name of ["idnohdr.txt", "shorthdr.csv", "pandas.csv"]) {
    const { first, said } = await readCase(name);
    assert.deepEqual(first, FIRST, name);
    assert.match(said, /guessed.*--columns/);
    const chosen = await readCase(name, { columns: "4,3,2" });
    assert.deepEqual([chosen.first, chosen.said], [FIRST.toReversed(), ""], name);
  }
  const timed = await readText("Time (s),a,b,c\n0.1,0.5,0.25,1.5\n", { format: "csv", onWarning() {} });
  assert.deepEqual([...timed.points], FIRST);
  assert.deepEqual((await readCase("survey.csv", { columns: "northing, Easting" })).first, [600.25, 500.5, 0]);
  await assert.rejects(readCase("survey.csv", { columns: "a,b" }), /no column "a"/);
});

Deno.test("no row passes for a comment or a header", async () => {
  assert.deepEqual((await readCase("hashid.csv")).mesh.fields[0].values, ["#1", "P2", "#3"]);
  await assert.rejects(readCase("firstbad.txt"), /:1: expected a number, found "N\/A"/);
});

Deno.test("a missing or overflowed number leaves its column numeric", async () => {
  assert.deepEqual([...(await readCase("cfx.csv")).mesh.fields[0].values], [1e5, NaN]);
  const said = [], text = "0 0 0 ******\n0 0 0 #N/A\n0 0 0 1e999\n0 0 0 7\n";
  const mesh = await readText(text, { format: "xyz", onWarning: (message) => said.push(message) });
  assert.deepEqual([...mesh.fields[0].values], [NaN, NaN, Infinity, 7]);
  assert.match(said.join(), /"\*{6}" on line 1.*"1e999" on line 3 is too large/);
});

Deno.test("64-bit integers keep every digit, or the rounding is reported", async () => {
  const { mesh } = await readCase("bigid.csv");
  assert.deepEqual(mesh.fields[0].values, BigInt64Array.of(9007199254740993n, 1234567890123456789n));
  assert.match((await written(mesh, { format: "csv", strict: true })).text, /,9007199254740993\n/);
  const mixed = readText("x,y,p\n0,0,9007199254740993\n0,0,0.5\n", { format: "csv", strict: true });
  await assert.rejects(mixed, /rounds integers such as 9007199254740993/);
});

Deno.test("text that a spreadsheet would run is guarded, and every value and name reads back the same", async () => {
  assert.match((await written((await readCase("formula.csv")).mesh, { format: "csv" })).text, /"'=1\+1"\n.*"'@SUM/);
  const fields = [
    { name: "=a", values: ["'=1", "-2", "'tis"] },
    { name: "a%20b", values: ["1,5", "2,5", "3,5"] },
    { name: "large", values: Float64Array.of(2 ** 60, 1, 2) },
    { name: "id", values: BigUint64Array.of(2n ** 64n - 1n, 1n, 2n) },
  ].map((field) => ({ ...field, location: "point" }));
  const mesh = createMesh({ points: [0, 0, 0, 1, 0, 0, 2, 0, 0], fields });
  for (const format of ["csv", "tsv", "xyz"]) {
    assertSameBits((await read((await written(mesh, { format })).bytes, { format })).fields, mesh.fields);
  }
  const ply = await written((await readCase("percent.csv")).mesh, { format: "ply" });
  assert.equal((await read(ply.bytes)).fields[0].name, "a%20b");
});

Deno.test("text in another code page is suspected, and --encoding reads it", async () => {
  assert.match((await readCase("cp.csv")).said, /--encoding/);
  assert.deepEqual((await readCase("cp.csv", { encoding: "windows-1251" })).mesh.fields[0].values, ["Привет"]);
});

Deno.test("the counts of a .pts are checked and written again", async () => {
  for (const name of ["count.pts", "two-scans.pts"]) {
    const { mesh, said } = await readCase(name), { text } = await written(mesh, { name });
    const rows = (text) => text.split("\n").filter((line) => !line.startsWith("#"));
    assert.deepEqual([rows(text), said], [rows(Deno.readTextFileSync(`${root}tests/cases/tables/${name}`)), ""]);
  }
  assert.match((await readCase("countshort.pts")).said, /announces 5 points, but has 2/);
});

/** What a table shows, its text, its first point, its fields, and what is said. */
const TABLES = [
  ["Ansys's decimal commas", "Node\tX (m)\tY (m)\tZ (m)\tS\n1\t2,\t5,e-003\t1,5\t7,\n", [2, 0.005, 1.5], ["Node", "S"]],
  ["Ansys's whole numbers", "Node\tX (m)\tY (m)\tZ (m)\n1\t2,\t0,\t1,\n", [2, 0, 1], ["Node"]],
  ["commas and tabs between whole numbers", "1,\t2,\t3\n", [1, 2, 3], []],
  ["commas between words and whole numbers", "x, y, z, n\n1, 2, 3, a b\n", [1, 2, 3], ["n"]],
  ["commas, tabs and words", "x,\ty,\tz,\tn\n1,\t2,\t3,\ta b\n", [1, 2, 3], ["n"]],
  ["COMSOL's r and z", "% r    z    T (K) @ t=0\n0.5 0.25 293.15\n", [0.5, 0.25, 0], ["T (K) @ t=0"]],
  ["names that cannot be told apart", "% x  y  T @ t=0, p=1 T @ t=1, p=1\n0.5 1 3 4\n", [0.5, 1, 0], [
    "column3",
    "column4",
  ], /more words/],
  [
    "ids in no order",
    "101,0.5,0.25,1.5\n102,1.5,1,1\n99,2.5,1,1\n",
    FIRST,
    ["column1"],
    /guessed to be the columns 2, 3, 4/,
  ],
  ["a code that is a number in the last row", "x,y,z,code\n0.5,0.25,1.5,IP\n1,1,1,EP\n2,2,2,7\n", FIRST, ["code"]],
  ["a last column without a name", "x,y,z,\n1,2,3,4\n5,6,7,8\n", [1, 2, 3], ["column4"], /last columns/],
];

for (const [what, text, first, names, warning = /^$/] of TABLES) {
  Deno.test(`a table is read with ${what}`, async () => {
    const said = [],
      { points, fields } = await readText(text, { name: "a.txt", onWarning: (words) => said.push(words) });
    assert.deepEqual([[...points.subarray(0, 3)], fields.map(({ name }) => name)], [first, names]);
    assert.match(said.join("\n"), warning);
  });
}
