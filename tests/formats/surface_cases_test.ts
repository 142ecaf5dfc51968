import { NO_INDEX, read, readFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { readText, written } from "../io.ts";
import { root } from "../outside.ts";

async function readCase(name) {
  const warnings = [], onWarning = (message) => warnings.push(message);
  return { mesh: await readFile(`${root}tests/cases/surface/${name}`, { onWarning }), said: warnings.join("\n") };
}

Deno.test("colours go to PLY as bytes, unless they came from PLY in another type", async () => {
  const { text, warnings } = await written((await readCase("colour.obj")).mesh, { format: "ply", ascii: true });
  assert.match(text, /property uchar red[^]*\n0 0 0 128 64 255\n/);
  assert.match(warnings.join(), /rounded to bytes/);
  const floats = await readText(text.replace(/uchar (red|green|blue)/g, "float $1").replaceAll("128 64 255", ".5 0 1"));
  const copy = await read((await written(floats, { format: "ply", strict: true })).bytes);
  assert.deepEqual(copy.fields[0].values.subarray(0, 3), Float32Array.of(0.5, 0, 1));
});

Deno.test("a surface that is slightly off is read, and the fault is named", async () => {
  const zero = await readCase("normal-zero.obj"), stray = await readCase("stray-line.obj");
  assert.deepEqual([...zero.mesh.fields[1].indices], [NO_INDEX, 0, 0]);
  assert.match(zero.said, /normal 0.*line 6/);
  assert.deepEqual([...stray.mesh.cells.indices], [0, 1, 2]);
  assert.match(stray.said, /"\$".*line 1/);
  const extra = await readCase("extra-row.ply");
  assert.equal(extra.mesh.points.length, 9);
  assert.match(extra.said, /lines from 11 on are not read/);
  await assert.rejects(readCase("inner-bom.ply"), /:10: .*byte-order mark/);
});

Deno.test("a vertex too many is not taken for a face", async () => {
  const header = "ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float y\nproperty float z\n" +
    "element face 1\nproperty list uchar int vertex_indices\nend_header\n";
  await assert.rejects(readText(header + "0 0 0\n1 0 0\n1 1 0\n3 0 1 2\n"), /a count in the header is too small/);
});

Deno.test("glTF's flip of v is reported where it rounds", async () => {
  assert.match((await written((await readCase("flipv.ply")).mesh, { format: "glb" })).warnings.join(), /1 - v/);
});
