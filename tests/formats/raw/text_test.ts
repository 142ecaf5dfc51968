import { compareMeshes, createMesh, read, readFile } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { readText, written } from "../../io.ts";
import { root } from "../../outside.ts";

const path = (name) => `${root}tests/fixtures/raw/${name}`;
const POINTS = [0, 0, 0, 1.5, 0, -0.25, 0, 0.001, 2];
const fieldsOf = (mesh) => mesh.fields.map(({ name, values }) => [name, ...values]);

Deno.test("a header names the axes and the fields, and each table holds them again", async () => {
  const probes = await readFile(path("probes.csv")), scan = await readFile(path("scan.xyz"));
  assert.deepEqual([[...probes.points], [...scan.points]], [POINTS, POINTS]);
  assert.deepEqual(fieldsOf(probes), [
    ["id", 1, 2, 3],
    ["pressure", 101325.5, 99000.25, 98000],
    ["note", "inlet", "left, low", "Außen"],
  ]);
  assert.deepEqual(scan.fields[0].values, Uint8Array.of(255, 0, 0, 0, 128, 0, 0, 0, 7));
  for (const mesh of [probes, scan]) {
    for (const format of ["csv", "tsv", "xyz"]) {
      const { bytes } = await written(mesh, { format, strict: true });
      assert.equal(compareMeshes(mesh, await read(bytes, { format })), undefined);
    }
  }
});

Deno.test("text stays text, also where it is empty, has line breaks or looks like a number", async () => {
  const columns = { blank: ["", "", ""], lines: ['a\n1,2 "b"', "1 2 3", ""], code: ["007", "1", "2"] };
  const fields = Object.entries(columns).map(([name, values]) => ({ name, location: "point", values }));
  const mesh = createMesh({ points: POINTS, fields });
  for (const format of ["csv", "tsv", "xyz"]) {
    assert.deepEqual(fieldsOf(await read((await written(mesh, { format })).bytes, { format })), fieldsOf(mesh));
  }
});

Deno.test("a table without rows keeps its columns", async () => {
  assert.deepEqual(fieldsOf(await readText("# x y z p\n", { format: "xyz" })), [["p"]]);
});

Deno.test("tables as people save them give the same points", async () => {
  for (
    const text of [
      "0 0 0\n1.5 0 -0.25\n0 1e-3 2",
      "3\r\n0\t0\t0\r\n\r\n1.5D0\t0\t-.25\r\n0\t1.0D-03\t2\r\n",
      "Survey of 3 May 2021\n\nX (m);Y (m);Z (m)\n0;0;0\n;;\n1.5;0;-0.25\n0;0.001;2\n",
      '\ufeff"Points:2","Points:0","Points:1"\r"0","0","0"\r"-0.25","1.5","0"\r"2","0","0.001"\r',
      "x\ty\tz\tnote\n0\t0\t0\tleft, low; wet\n1.5\t0\t-0.25\t\n0\t0.001\t2\tend\n",
      "// scan\n0 0 0 # origin\n% moved\n1.5 0 -0.25\n# end\n0 1e-3 2",
      "x;y;z\n0;0;0\n1,5;0;-0,25\n0;1,0E-3;2\n",
      "0 0 0\n1,5 0 -0,25\n0 0,001 2\n",
      'x,y,z\n0,0,0\n"1,5",0,"-0,25"\n0,"0,001",2\n',
      "Node Number\tX Location (m)\tY Location (m)\tZ Location (m)\n1\t0\t0\t0\n2\t1.5\t0\t-0.25\n3\t0\t0.001\t2\n",
      "Time,P,N,E,Z\n9,1,0,0,0\n9,2,0,1.5,-0.25\n9,3,0.001,0,2\n",
      "t X [ m ] Y [ m ] Z [ m ]\n9 0 0 0\n9 1.5 0 -0.25\n9 0 0.001 2\n",
      "sep=,\nx,y,z,\nmm,mm,mm,\n0, 0, 0,\n1.5, 0, -0.25,\n0, 0.001, 2,\n",
    ]
  ) assert.deepEqual([...(await readText(text, { format: "csv" })).points], POINTS, text);
});

Deno.test("a table that is ambiguous or ragged is refused with the line and the cause", async () => {
  const refuses = (text, pattern) => assert.rejects(readText(text, { format: "csv" }), pattern);
  await refuses("x;y;z\n0.5;0;0\n1,5;0;2\n", /line 3: "1,5" has a decimal comma/);
  await refuses("1,500 2 3\n", /line 1: "1,500" has a decimal comma or groups its digits/);
  await refuses("0 0 0\n1 1 1 1\n", /line 2: expected the row to end after 3 columns/);
  await refuses("x,y,z\n0,0,0\n1,,1\n", /line 3: expected a number/);
  await refuses("x,y,z\nn/a,0,0\n1,1,1\n", /line 2: expected a number, found "n\/a/);
  await refuses("# A scan\n0 ? 0\n1 1 1\n", /line 2: expected a number, found "\?"/);
  await refuses("0 0 0 5\n1 n/a 1 5\n", /line 2: expected a number, found "n\/a"/);
  await refuses("0,0,0\n#REF!,0,0\n1,1,1\n", /line 2: expected a number, found "#REF!/);
  await refuses("Dear reader,\n", /no row of two or more numbers/);
});
