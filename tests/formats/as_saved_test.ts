// Text files as people and their programs save them give the same mesh as a clean one.

import { gzipSync } from "npm:fflate@0.8.4";
import { encodeText } from "../../core/text/text.ts";
import { compareMeshes, read, readFile, summarize, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { readText } from "../io.ts";
import { inFolder } from "../outside.ts";
import { fixtureText } from "./elements.ts";

/** Each file, with its keywords. */
const FILES = {
  "vtk/mixed.vtk": /^(DATASET|POINTS|CELLS|CELL_TYPES|POINT_DATA|SCALARS|ASCII)\b/gm,
  "vtk/pieces.vtu": /\bascii\b/g,
  "gambit/mixed.neu": /NODAL COORDINATES|ELEMENTS\/CELLS|NUMNP/g,
  "gmsh/text22.msh": /^\$\w*(Nodes|Elements|Format)/gm,
  "gmsh/text41.msh": /^\$\w*(Nodes|Elements|Format)/gm,
  "medit/labels.mesh": /^(Vertices|Tetrahedra|Dimension|End)/gm,
  "obj/mixed.obj": /^[vfl] /gm,
  "ply/polygons.ply": /^(ply|element|property|end_header)/gm,
  "stl/solids.stl": /facet|vertex|solid|loop/g,
  "raw/probes.csv": /x,y,z/g,
  "raw/scan.xyz": /x y z/g,
};

const latin1 = (text) => Uint8Array.from(text, (c) => c.charCodeAt(0));
const utf16 = (text) => new Uint8Array(Uint16Array.from(text, (c) => c.charCodeAt(0)).buffer);
const swapCase = (word) => word === word.toUpperCase() ? word.toLowerCase() : word.toUpperCase();

const WAYS = {
  "CRLF": (text) => encodeText(text.replace(/\r?\n/g, "\r\n")),
  "CR": (text) => encodeText(text.replace(/\r?\n/g, "\r")),
  "a byte-order mark": (text) => encodeText("\ufeff" + text),
  "UTF-16": (text) => utf16("\ufeff" + text),
  "no final newline": (text) => encodeText(text.trimEnd()),
  "tabs": (text) => encodeText(text.replace(/(?<=^[-\d. ]*\d) (?=[-\d][-\d. ]*$)/gm, "\t")),
  "blank lines": (text) => encodeText(text.replace(/^(v|vertex|[ \d][-\d.,e+ ]{4,})(?=[-\d. ]*$)/gm, "\n$&") + "\n\n"),
  "Fortran's exponents": (text) => encodeText(text.replace(/(?<=[ ,\n]-?)(\d\.\d*[1-9])(?=[ ,]-?\d)/g, "$1D+00")),
  "keywords in another case": (text, keywords) => encodeText(text.replace(keywords, swapCase)),
  "gzip": (text) => gzipSync(encodeText(text)),
};

for (const [name, keywords] of Object.entries(FILES)) {
  Deno.test(`${name} gives the same mesh however it is saved`, async () => {
    const text = fixtureText(name), options = { name: name.toUpperCase(), onWarning() {} };
    const clean = await read(encodeText(text), options);
    for (const [way, save] of Object.entries(WAYS)) {
      const mesh = await read(save(text, keywords), options).catch((error) => assert.fail(`${way}: ${error}`));
      assert.equal(compareMeshes(clean, mesh), undefined, way);
    }
  });
}

Deno.test("a name is Latin-1 unless another code page is given, and one that looks misread gets a warning", async () => {
  const warnings = [], obj = (name) => latin1(`v 0 0 0\no ${name}\np 1\n`), onWarning = (text) => warnings.push(text);
  const nameIn = async (name, encoding) => (await read(obj(name), { encoding, onWarning })).sets[0].name;
  assert.equal(await nameIn("Gr\xf6\xdfe"), "Größe");
  assert.equal(await nameIn("\xea\xf0\xfb\xeb\xee", "windows-1251"), "крыло");
  assert.equal(await nameIn("\x95\x5c", "shift_jis"), "表", "the second byte is a backslash");
  assert.equal((await summarize(obj("\x95\x5c"), { encoding: "shift_jis" })).sets[0].name, "表");
  assert.deepEqual(warnings, []);
  await nameIn("\xea\xf0\xfb\xeb\xee");
  assert.match(String(warnings), /"êðûëî" looks wrong.*--encoding/);
  await assert.rejects(nameIn("a", "elvish"), /no encoding "elvish"/);
  await assert.rejects(nameIn("a\0\0", "gbk"), /this one is binary/);
});

Deno.test("paths may have blanks, accents and signs, also where one file names another", () =>
  inFolder(async (folder) => {
    const mesh = await read(encodeText("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"));
    for (const extension of ["PVD", "GLTF", "JSON", "Vtk.GZ"]) {
      const path = `${folder}/aile é 100% & <b> #1.${extension}`;
      await writeFile(path, mesh, { strict: true });
      assert.deepEqual([...(await readFile(path)).points], [...mesh.points]);
    }
  }));

Deno.test("a table may have typeset numbers, or a header alone", async () => {
  const mesh = await readText("x;y;z;p\n\u22120,25;1\u202f200,5;0;101\u00a0325,5\n1;2;3;98\u00a0000\n", {
    name: "a.csv",
  });
  assert.deepEqual([[...mesh.points], [...mesh.fields[0].values]], [[-0.25, 1200.5, 0, 1, 2, 3], [101325.5, 98000]]);
  assert.equal((await readText("id,x,y,z\n", { name: "a.csv" })).points.length, 0);
});

Deno.test("no row of a table passes for its title because the last row is unlike it", async () => {
  for (const text of ["x,y,z,note\n0.5,0,0,inlet\n2,2,2,\n", "0.5 0 0 inlet\n2 2 2\n"]) {
    const { points, fields } = await readText(text, { name: "a.csv" });
    assert.deepEqual([points.length, fields[0].values], [6, ["inlet", ""]]);
  }
  for (const text of ["x,y,a,b,c\n0.5,0,u,v,w\n2,2,4,5,6\n", "0.5,0,0,u,v,w,t\n2,2,2,4,5,6,7\n"]) {
    await assert.rejects(readText(text, { name: "a.csv" }), /expected a number, found "u"/);
  }
});
