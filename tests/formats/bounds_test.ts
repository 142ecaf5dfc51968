// A file may not claim more than it holds, nor reach outside its folder.

import { gzipSync, zipSync } from "npm:fflate@0.8.4";
import { viewOf } from "../../core/arrays/arrays.ts";
import { createMesh, MeshError, read, readFile, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { inFolder } from "../outside.ts";

const bytesOf = (text) => Uint8Array.from(text, (c) => c.charCodeAt(0));
/** This many points of float64 are 100 GB. */
const N = 4_200_000_000;
const LEGACY = "# vtk DataFile Version 4.2\n\nBINARY\nDATASET ";
const NPY = `\x93NUMPY\x01\x00\x46\x00${`{'descr':'<f8','fortran_order':False,'shape':(${N},3)}`.padEnd(70)}`;
const xml = (type, attributes, piece) => `<VTKFile type="${type}"><${type} ${attributes}>${piece}</${type}></VTKFile>`;
const gltf = (accessor) =>
  JSON.stringify({
    asset: { version: "2.0" },
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    accessors: [{ componentType: 5126, type: "VEC3", ...accessor }],
  });

const CLAIMS = [
  ["vtk", `${LEGACY}POLYDATA\nPOINTS ${N} double\n`],
  ["vtk", `${LEGACY}POLYDATA\nPOINTS 0 double\nPOLYGONS ${N} ${6 * N}\n`],
  ["vtk", `${LEGACY}STRUCTURED_POINTS\nDIMENSIONS 2000 2000 1000\n`],
  ["vti", xml("ImageData", 'WholeExtent="0 1999 0 1999 0 999"', '<Piece Extent="0 1999 0 1999 0 999"/>')],
  [
    "vtp",
    xml(
      "PolyData",
      "",
      `<Piece NumberOfPoints="${N}"><Points><DataArray type="Float64" NumberOfComponents="3" format="ascii">0 0 0` +
        "</DataArray></Points></Piece>",
    ),
  ],
  ["gambit", `CONTROL INFO\nNUMNP NELEM NGRPS NBSETS NDFCD NDFVL\n${N} ${N} 0 0 3 3\nENDOFSECTION\n`],
  ["gmsh", `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${N}\n`],
  ["gmsh", `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 ${N} 1 ${N}\n3 1 0 ${N}\n`],
  ["medit", `MeshVersionFormatted 2\nDimension 3\nVertices\n${N}\n`],
  ["off", `OFF\n${N} 0 0\n`],
  ["su2", `NDIME= 3\nNPOIN= ${N}\n`],
  ["tetgen", `${N} 3 0 0\n`],
  ["obj", `v 0 0 0\nf 1 1 ${N}\n`],
  ["ply", `ply\nformat ascii 1.0\nelement vertex ${N}\nproperty double x\nproperty double y\nend_header\n`],
  ["stl", "\0".repeat(83) + "\x7f"],
  ["gltf", gltf({ count: 2 * N })],
  ["npy", NPY],
];

/** Asserts that a file is refused for its claim. The fuzzer watches what is allocated on the way. */
async function refuses(bytes, options) {
  assert.ok(bytes.length <= 1024);
  await assert.rejects(read(bytes, options), (error) => {
    assert.ok(error instanceof MeshError, error);
    assert.match(error.message, /\d{10}/);
    return true;
  });
}

Deno.test("a file of 1 kB that claims 100 GB is refused, in every format, gzipped or not", async () => {
  for (const [format, text] of CLAIMS) {
    await refuses(bytesOf(text), { format });
    await refuses(gzipSync(bytesOf(text)), { format });
  }
  const description = `{"points": {"file": "a.bin", "type": "float64", "count": ${N}}}`;
  await refuses(bytesOf(description), { open: () => new Uint8Array(24) });
});

Deno.test("a zip archive that claims 100 GB is refused, for an array or for a member", async () => {
  await refuses(zipSync({ "points.npy": bytesOf(NPY) }));
  // The true size of a member may be given in a Zip64 record.
  const extra = { 99: new Uint8Array(BigUint64Array.of(BigInt(24 * N)).buffer) };
  const zip = zipSync({ "points.npy": [bytesOf(NPY), { extra }] });
  const view = viewOf(zip), entry = view.getUint32(zip.length - 6, true);
  view.setUint32(entry + 24, 0xffffffff, true);
  view.setUint16(entry + 46 + "points.npy".length, 1, true);
  await refuses(zip);
  await refuses(zip, { maxBytes: Infinity });
});

Deno.test("gzip stops at the limit, and believes no size in its trailer", async () => {
  const text = bytesOf("v 0 0 0\n".repeat(1 << 14)), packed = gzipSync(text);
  await assert.rejects(read(packed, { maxBytes: 1e5 }), /gzip file would take .* --max-size/);
  assert.equal((await read(packed.fill(0xff, -4), { maxBytes: 1e6 })).points.length, 3 << 14);
});

const ESCAPES = (folder) => ["../secret", "..\\secret", `${folder}/secret`, "link/secret", "sub/../../secret"];

/** Makes a folder `in`, with a link that leads out of it. */
function prepare(folder) {
  Deno.mkdirSync(`${folder}/in/sub`, { recursive: true });
  Deno.symlinkSync(folder, `${folder}/in/link`);
}

Deno.test("no file can have another read from outside its folder, or from a URL", () =>
  inFolder(async (folder) => {
    prepare(folder);
    await writeFile(`${folder}/secret`, createMesh({ points: [1, 2, 3] }), { format: "vtu" });
    for (const path of [...ESCAPES(folder), `file://${folder}/secret`, "scheme://secret"]) {
      const uri = JSON.stringify(path), warnings = [];
      const files = {
        "a.pvd": xml("Collection", "", `<DataSet file="${path}"/>`),
        "a.vtm": xml("vtkMultiBlockDataSet", "", `<DataSet file="${path}"/>`),
        "a.pvtu": xml("PUnstructuredGrid", "", `<Piece Source="${path}"/>`),
        "a.json": `{"points": {"file": ${uri}, "type": "uint8", "count": 1}}`,
        "a.gltf": gltf({ count: 1, bufferView: 0 }).replace(
          /}$/,
          `,"bufferViews":[{"buffer":0,"byteLength":12}],"buffers":[{"byteLength":12,"uri":${uri}}]}`,
        ),
      };
      for (const [name, text] of Object.entries(files)) {
        Deno.writeTextFileSync(`${folder}/in/${name}`, text);
        await assert.rejects(readFile(`${folder}/in/${name}`), /lies outside|not a local file/, `${name} ${path}`);
      }
      Deno.writeTextFileSync(`${folder}/in/a.obj`, `mtllib ${path}\nv 0 0 0\n`);
      const { attachments } = await readFile(`${folder}/in/a.obj`, { onWarning: (text) => warnings.push(text) });
      assert.deepEqual(attachments, []);
      assert.match(String(warnings), /lies outside|not a local file/);
    }
  }));

Deno.test("no name in a mesh can have a file written outside the output's folder", () =>
  inFolder(async (folder) => {
    prepare(folder);
    const png = bytesOf("\x89PNG\r\n\x1a\n");
    for (const path of ESCAPES(folder)) {
      const mesh = createMesh({
        points: [0, 0, 0, 1, 0, 0, 0, 1, 0],
        cells: { type: "triangle", indices: [0, 1, 2] },
        fields: [{ name: path, location: "point", components: 2, role: "texcoord", values: [0, 0, 1, 0, 0, 1] }],
        sets: [{ name: "paint", kind: "cell", role: "material", members: [0] }],
        attachments: [
          { kind: "obj/mtl", name: "a.mtl", data: bytesOf(`newmtl paint\nmap_Kd ${path}.png\n`) },
          { kind: "obj/texture", name: path + ".png", data: png },
          { kind: "obj/mtl", name: path + ".mtl", data: bytesOf("newmtl other\n") },
        ],
      });
      for (const name of ["a.obj", "a.gltf", "a.json", "a.pvd", "...pvd"]) {
        await writeFile(`${folder}/in/${name}`, mesh, { onWarning() {} }).catch((error) => {
          assert.match(error.message, /lies outside/);
        });
        assert.deepEqual(Array.from(Deno.readDirSync(folder), ({ name }) => name), ["in"], `${name} ${path}`);
      }
    }
  }));
