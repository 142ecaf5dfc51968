import { gzip } from "npm:pako@2.2.0";
import { compress, MeshError, pack, read, Registry, registry, unpack } from "../../mod.ts";
import { assert } from "../assert.ts";
import { writtenFiles } from "../formats/trip.ts";
import { written } from "../io.ts";
import { sheet } from "../meshes.ts";
import { fixturePaths, root } from "../outside.ts";
import { assertSameBytes, entriesOf, noise, packed, runFiles, trip, utf8, wave } from "./trip.ts";

Deno.test("every fixture comes back with the same bytes", async () => {
  await trip(Object.fromEntries(fixturePaths().map((path) => [path.slice(root.length), Deno.readFileSync(path)])));
});

Deno.test("any file packs: empty, noise, a container, an archive, and a mesh that its reader refuses", async () => {
  const { bytes } = await written(wave(0), { format: "vtk", ascii: true });
  const { members } = await trip({
    empty: "",
    noise: noise(5000),
    "a.mpk": await compress(wave(0)),
    "b.mpk": await packed({ noise: noise(3000, 2) }),
    "cut.vtk": bytes.subarray(0, -999),
  });
  assert.deepEqual([members.noise.method, members["cut.vtk"].method], ["bytes", "numbers"]);
});

for (const [format, ascii] of [["vtk", true], ["vtk", false], ["vtu", true]]) {
  Deno.test(`a ${ascii ? "text" : "binary"} ${format} file takes little more than the container of its mesh`, async () => {
    const mesh = wave(0, 14), name = `a.${format}`, { bytes } = await written(mesh, { name, ascii });
    const { size, members } = await trip({ [name]: bytes });
    assert.equal(members[name].method, "mesh");
    assert.ok(size < (await compress(await read(bytes, { name }))).length + 1000, `${size} bytes`);
  });
}

Deno.test("a mesh is found inside gzip", async () => {
  const { bytes } = await written(wave(0), { format: "vtk" });
  assert.equal((await trip({ "a.vtk.gz": gzip(bytes) })).members["a.vtk.gz"].method, "mesh");
});

Deno.test("the files of a run are put in the order of their numbers, and share their mesh", async () => {
  const files = await runFiles(12), { size, members } = await trip(files);
  assert.deepEqual(Object.keys(files).map((name) => members[name].step), [...Array(12).keys()]);
  assert.ok(size < 0.6 * 12 * (await trip(await runFiles(1))).size);
});

Deno.test("a file with the bytes of another takes no room", async () => {
  assert.ok((await trip({ a: noise(20000), b: noise(20000) })).size < 20400);
});

Deno.test("a file above the limit goes in windows, from bytes or from a stream", async () => {
  const content = utf8(Array.from({ length: 9000 }, (_, i) => `${i} ${Math.sqrt(i).toFixed(5)}\n`).join(""));
  const files = [{ name: "bytes", content }, { name: "stream", content: new Blob([content]).stream() }];
  const options = { maxBytes: 80_000 }, { members } = await unpack(await packed(files, options), options);
  for (const member of members) {
    assert.ok(member.windows.length > 4 && member.windows.every(({ size }) => size <= 20_000));
    assert.equal(member.method, "numbers");
    assertSameBytes(new Uint8Array(await new Response(member.stream()).arrayBuffer()), content, member.name);
    await assert.rejects(member.bytes(), MeshError);
  }
});

Deno.test("progress ends at the size of the files, both ways, and a signal stops the work", async () => {
  const files = await runFiles(3), total = Object.values(files).reduce((sum, { length }) => sum + length, 0);
  let last;
  const onProgress = (progress) => last = progress, bytes = await packed(files, { onProgress });
  assert.deepEqual(last, { stage: "encode", done: total, total });
  for (const member of (await unpack(bytes, { onProgress })).members) await member.bytes();
  assert.deepEqual(last, { stage: "decode", done: total, total });

  const stop = new AbortController();
  const stream = pack(entriesOf(files), { signal: stop.signal, onProgress: () => stop.abort() });
  await assert.rejects(Array.fromAsync(stream), { name: "AbortError" });
});

Deno.test("a name that leaves its folder, or that two files have, is refused", async () => {
  for (const name of ["../a", "/a", "a//b", "a/./b", ""]) await assert.rejects(packed([{ name }]), /cannot be packed/);
  await assert.rejects(packed([{ name: "a" }, { name: "a" }]), /two of the files/);
});

Deno.test("the steps inside one file are a run", async () => {
  const steps = Array.from({ length: 6 }, (_, time) => ({ ...wave(time), meta: { time } }));
  const { bytes } = await written(steps, { name: "a.e" }), { size, members } = await trip({ "a.e": bytes });
  assert.deepEqual([members["a.e"].method, members["a.e"].step], ["mesh", 0]);
  assert.ok(size < (await compress(steps)).length + 1500, `${size} bytes`);
});

Deno.test("a small file tells what the numbers of its neighbour are", async () => {
  const { files } = await writtenFiles(sheet(30), "gltf");
  const { members } = await trip(Object.fromEntries(files));
  assert.equal(Object.values(members).find(({ name }) => name.endsWith(".bin")).method, "mesh");
});

Deno.test("a codec that gives back other numbers costs size and a warning, and no data", async () => {
  const liar = {
    name: "liar",
    accepts: ({ type }) => type === "float32",
    encode: () => ({ data: new Uint8Array(1) }),
    decode: (_, { length }) => new Float32Array(length),
  };
  const warnings = [], onWarning = (message) => warnings.push(message);
  await trip(await runFiles(3), { registry: new Registry(registry).register(liar), onWarning });
  assert.equal(warnings.filter((message) => /plainer way/.test(message)).length, 3);
});

Deno.test("threads give the same archive, and the same files from it", async () => {
  const files = await runFiles(18, undefined, 11), bytes = await packed(files, { level: "fast" });
  assertSameBytes(await packed(files, { level: "fast", workers: 2 }), bytes, "the archive");
  const { members } = await unpack(bytes, { workers: 2 });
  await Promise.all(members.map(async ({ name, bytes }) => assertSameBytes(await bytes(), files[name], name)));
  await new Promise((resolve) => setTimeout(resolve, 100));
});
