import { createMesh, read, readFile } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, readText, written } from "../../io.ts";
import { hexBlock } from "../../meshes.ts";
import { FIXTURES, roundTrip } from "./samples.ts";

const PIECES = Deno.readTextFileSync(FIXTURES + "pieces.vtu");

/** A file with one array, of the whole dataset. */
function withArray(attributes, data, fileAttributes = "") {
  return `<VTKFile type="PolyData" ${fileAttributes}><PolyData><FieldData>
    <DataArray Name="a" ${attributes}>${data}</DataArray></FieldData></PolyData></VTKFile>`;
}

Deno.test("a base64 array may have its length encoded with its data or apart, and be wrapped anywhere", async () => {
  const length = "\x05\0\0\0", data = "\x01\x02\x03\x04\xff";
  for (const text of [btoa(length + data), btoa(length) + btoa(data), [...btoa(length) + btoa(data)].join("\r\n ")]) {
    const { fields } = await readText(withArray('type="UInt8" format="binary"', text));
    assert.deepEqual(fields[0].values, Uint8Array.of(1, 2, 3, 4, 255));
  }
});

Deno.test("an array's data may stand on either side of its keys and comments", async () => {
  const key = '<InformationKey name="UNITS_LABEL" location="vtkDataArray">9 m</InformationKey>';
  for (const text of [`1 2 ${key}`, `\n${key} 1 2`, `1 <!-- <3> --> <![CDATA[2]]>${key}`]) {
    const [field] = (await readText(withArray("type='Int16' format='ascii'", text))).fields;
    assert.deepEqual([field.values, field.extras.vtk.information[0].value], [Int16Array.of(1, 2), "9 m"]);
  }
});

Deno.test("pieces are joined, and polyhedra may share faces", async () => {
  const mesh = await readText(PIECES), { cells, fields } = mesh;
  assert.deepEqual([...cells.indices], [0, 1, 2, 3, 0, 1, 2, 4, 5, 6, 7]);
  assert.deepEqual([...cells.faces.subarray(17)], [4, 3, 0, 2, 1, 3, 0, 4, 1, 3, 1, 4, 2, 3, 2, 4, 0]);
  assert.deepEqual([fields[0].name, fields[0].values], ["p & q", Float64Array.of(0.5, 1.5, 2.5)]);
  for (const [vtkXmlVersion, name] of [["1.0", /faceoffsets/], ["2.3", /polyhedron_to_faces/]]) {
    assert.match((await written(mesh, { format: "vtu", vtkXmlVersion })).text, name);
    assertSameBits(await roundTrip(mesh, { format: "vtu", vtkXmlVersion }), mesh);
  }
});

Deno.test("a field that a piece lacks is filled with zeros, and the user is told", async () => {
  const warnings = [], text = PIECES.replace(/<DataArray.*>2.5<.*/, "");
  const { fields } = await readText(text, { onWarning: (message) => warnings.push(message) });
  assert.deepEqual([...fields[0].values], [0.5, 1.5, 0]);
  assert.match(warnings.join(), /some pieces lack the cell field "p & q"/);
});

Deno.test("the pieces of a turned image make one grid, in whatever order they come", async () => {
  const mesh = await readFile(FIXTURES + "pieces.vti");
  assert.deepEqual([mesh.grid.dimensions, [...mesh.fields[0].values]], [[3, 2, 1], [0, 1, 2, 3, 4, 5]]);
  assert.deepEqual([...mesh.points.subarray(15)], [-2, 3, 0.5]);
  assertSameBits(await roundTrip(mesh, { format: "vti" }), mesh);
  const gapped = Deno.readTextFileSync(FIXTURES + "pieces.vti").replace('"2 3 0', '"3 4 0');
  await assert.rejects(readText(gapped), /leave a gap/);
});

Deno.test("LZ4 and LZMA give what the text has", async () => {
  const { points, fields } = await readFile(FIXTURES + "rectilinear.vtk");
  for (const name of ["lz4.vtr", "lzma.vtr"]) {
    const mesh = await readFile(FIXTURES + name);
    assertSameBits([mesh.points, mesh.fields], [points, fields]);
  }
});

Deno.test("zlib is the default, and a damaged block is found by its checksum", async () => {
  const values = Uint8Array.of(11, 22, 33, 44, 55, 66, 77),
    mesh = createMesh({
      points: [],
      fields: [{ name: "a", location: "mesh", values }],
    });
  assert.match((await written(mesh, { format: "vtu" })).text, /compressor="vtkZLibDataCompressor"/);
  const { bytes } = await written(mesh, { format: "vtu", vtkEncoding: "raw" });
  const data = new TextDecoder("latin1").decode(bytes).indexOf("\n_") + 2;
  bytes[data + 4 * 8 + bytes[data + 3 * 8] - 1] ^= 1;
  await assert.rejects(read(bytes), { name: "MeshError", message: /array "a" cannot be read: .* damaged/ });
});

Deno.test("a volume written as polydata gives its boundary, and a mesh that is no grid is not written as one", async () => {
  const { bytes, warnings } = await written(hexBlock(2), { format: "vtp" });
  assert.equal((await read(bytes)).cells.types.length, 24);
  assert.match(warnings.join(), /only the boundary/);
  await assert.rejects(written(hexBlock(2), { format: "vts" }), /write \.vtu instead/);
  await assert.rejects(written(await readFile(FIXTURES + "rectilinear.vtk"), { format: "vti" }), /write \.vtr instead/);
});

Deno.test("a broken XML file is refused with the place and the cause", async () => {
  for (
    const [from, to, message] of [
      ["0.25 0.25", "0,25 0.25", /^line 12: in <DataArray>, .*decimal comma/],
      ['Points="5"', 'Points="4"', /^line 10: <DataArray> holds 15 values, but should hold 12/],
      ['Points="5"', 'Points="5000000000"', /^line 10: <DataArray> holds 15 values/],
      ['Points="5"', 'Points="-5"', /^line 5: <Piece> has NumberOfPoints="-5"/],
      ["2 3 0 1 2 4<", "2 3 0 1 2 5<", /cell 1 uses point 5, but the mesh has 5/],
      [">4 8<", ">8 4<", /^line 17: array "offsets" falls from 8 to 4/],
      ["4 5 6<", "4 5 7<", /^line 15: <Cells> uses face 7, but has 7/],
      [/<DataArray[^>]*"types"[^]*?<\/DataArray>/, "", /needs an array named "types"/],
      ["Float64", "Float128", /^line 7: array "p & q" has type="Float128"/],
      ["</Points>", "</Pints>", /^line 14: expected the end of <Points>/],
      [/<Cells>[^]*/, "<Cells>", /^line 15: the file ends inside <Cells>; it is cut short/],
      ["<Cells>", "<a>".repeat(100), /over 64 elements deep/],
    ]
  ) await assert.rejects(readText(PIECES.replace(from, to)), { name: "MeshError", message });
});

Deno.test("a small file that claims a huge array is refused before anything is allocated", async () => {
  const words = (...numbers) => btoa(String.fromCharCode(...new Uint8Array(Uint32Array.from(numbers).buffer)));
  for (
    const [data, compressor, message] of [
      [words(4e9, 0), "", /4000000000 more bytes are expected/],
      [words(4e9, 1, 1), "vtkZLibDataCompressor", /more bytes are expected/],
      [words(1, 4e9, 0, 4, 0), "vtkLZ4DataCompressor", /4 bytes of compressed data cannot hold/],
      [words(3, 4e9, 0, 0, 0, 0), "vtkLZMADataCompressor", /over the limit/],
    ]
  ) {
    const text = withArray('type="UInt8" format="binary"', data, `compressor="${compressor}"`);
    await assert.rejects(readText(text), { name: "MeshError", message });
  }
});
