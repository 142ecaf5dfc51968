import { bytesSource } from "../../core/bytes/source.ts";
import { Catalog } from "../../container/catalog.ts";
import { compress, createMesh, decompress, MeshError, read, Registry, registry, summarize } from "../../mod.ts";
import { assert } from "../assert.ts";
import { roundTrip } from "../codecs/harness.ts";
import { assertSameBits } from "../io.ts";
import { hexBlock, sheet } from "../meshes.ts";
import { hasPython, inFolder, python, root } from "../outside.ts";
import { seeded } from "../random.ts";

const triangle = () =>
  createMesh({ points: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0), cells: { type: "triangle", indices: [0, 1, 2] } });

function furnished() {
  const mesh = hexBlock(2);
  return createMesh({
    ...mesh,
    title: "a block",
    time: -0.25,
    fields: [
      { name: "heat", values: Float32Array.from({ length: 27 }, (_, i) => 20 + i / 7) },
      { name: "zone", location: "cell", values: [..."aabbccdd"] },
    ],
    sets: [{ name: "wall", kind: "face", members: [0, 1, 3, 5], code: 6 }],
    attachments: [{ kind: "test/note", name: "note", data: { list: [1, -2, 0.1, null, true], raw: Uint8Array.of(7) } }],
  });
}

Deno.test("everything that travels with a mesh comes back", () => roundTrip(furnished()));

Deno.test("a small mesh costs at most 200 bytes beyond its sections", async () => {
  for (const mesh of [createMesh({ points: [] }), triangle(), hexBlock(3)]) {
    const bytes = await roundTrip(mesh), { sections } = await summarize(bytes);
    const payloads = sections.reduce((sum, { role, bytes }) => sum + (role === "meta" ? 0 : bytes), 0);
    assert.ok(bytes.length - payloads <= 200, `${bytes.length - payloads} bytes`);
  }
});

Deno.test("every single-bit flip is detected", async () => {
  const bytes = await compress(furnished());
  for (let bit = 0; bit < 8 * bytes.length; bit++) {
    const flipped = bytes.slice();
    flipped[bit >> 3] ^= 1 << (bit & 7);
    await assert.rejects(decompress(flipped), MeshError, `bit ${bit}`);
  }
});

Deno.test("every truncation is detected, of one mesh and of a series, and so are bytes after the end", async () => {
  for (const bytes of [await compress(furnished()), await compress([triangle(), furnished()])]) {
    for (let length = 0; length < bytes.length; length++) {
      await assert.rejects(decompress(bytes.subarray(0, length), { step: 0 }), MeshError, `${length} bytes`);
    }
    await assert.rejects(decompress(Uint8Array.of(...bytes, 0), { step: 0 }), /cut short or damaged/);
  }
});

Deno.test("a damaged section is named, with its file", async () => {
  const bytes = await compress(furnished()), { sections } = await summarize(bytes);
  const before = sections.slice(0, sections.findIndex(({ name }) => name === "heat"));
  bytes[
    new Catalog(bytesSource(bytes), { maxBytes: Infinity }).step(0).offset +
    before.reduce((sum, section) => sum + section.bytes, 0)
  ] ^= 1;
  await assert.rejects(read(bytes, { name: "run.mpk" }), {
    message: 'run.mpk: section "heat" fails its checksum; the file is damaged',
  });
  assert.deepEqual((await decompress(bytes, { fields: ["zone"] })).fields.map(({ name }) => name), ["zone"]);
});

Deno.test("a later version and a missing codec each say what to do", async () => {
  const bytes = await compress(triangle(), { codecs: ["deflate"] });
  await assert.rejects(decompress(bytes.with(4, 3)), /version 3.*upgrade/);
  const bare = new Registry().register(registry.format("mpk"));
  await assert.rejects(decompress(bytes, { registry: bare }), /needs the codec "deflate"; load it with --plugin/);
});

Deno.test("a summary and a single field read only their own bytes", async () => {
  const random = seeded(1), noise = (name) => ({ name, values: Float64Array.from({ length: 125 }, random) });
  const bulk = { name: "bulk", location: "mesh", values: Float64Array.from({ length: 1e5 }, random) };
  const bytes = await compress(createMesh({ ...hexBlock(4), fields: [noise("a"), bulk, noise("b")] }));
  let count = 0;
  const source = { size: bytes.length, read: (at, length) => (count += length, bytesSource(bytes).read(at, length)) };
  assert.equal((await summarize(source)).points, 125);
  assert.equal((await decompress(source, { fields: ["b"] })).fields[0].values.length, 125);
  assert.ok(count < 20_000, `${count} of ${bytes.length} bytes were read`);
});

Deno.test("a mesh larger than the limit is refused before it is decoded", async () => {
  const bytes = await compress(createMesh({ points: new Float32Array(3e5) }));
  await assert.rejects(decompress(bytes, { maxBytes: 1e6 }), /--max-size/);
});

Deno.test("a named codec is used wherever it applies, and one that applies nowhere is an error", async () => {
  const { sections } = await summarize(await roundTrip(furnished(), { codecs: ["deflate"] }));
  assert.deepEqual(new Set(sections.flatMap(({ codec }) => codec || [])), new Set(["deflate"]));
  await assert.rejects(compress(sheet(2), { codecs: ["tet-front"] }), /"tet-front" applies to no array/);
  await assert.rejects(compress(sheet(2), { codecs: ["zfp"] }), /there is no codec "zfp"/);
});

Deno.test("options out of range are errors", async () => {
  for (
    const options of [{ level: "ultra" }, { quantize: 0 }, { quantize: 33 }, { quantize: 1.5 }, { keyInterval: 0 }]
  ) {
    await assert.rejects(compress(triangle(), options), MeshError);
  }
});

Deno.test("the permutations of reorder say where each point and cell came from", async () => {
  const mesh = sheet(6);
  let given;
  const back = await decompress(await compress(mesh, { reorder: true, onReorder: (order) => given = order }));
  assertSameBits(
    back.points,
    Float32Array.from(back.points, (_, i) => mesh.points[3 * given.points[i / 3 | 0] + i % 3]),
  );
  given.cells.forEach((old, cell) => {
    const corners = (cells, at) => Array.from(cells.indices.subarray(3 * at, 3 * at + 3));
    assert.deepEqual(
      corners(back.cells, cell).map((point) => given.points[point]).sort(),
      corners(mesh.cells, old).sort(),
    );
  });
});

Deno.test("a decoder in Python, written from docs/container.md, reads what we write", {
  ignore: !hasPython("numpy"),
}, () =>
  inFolder(async (folder) => {
    const mesh = createMesh({
      ...hexBlock(12),
      fields: [{ name: "höhe", values: Int16Array.from(Array(2197).keys()) }],
    });
    await Deno.writeFile(`${folder}/a.mpk`, await compress([mesh, mesh], { codecs: ["deflate"] }));
    const script = await Deno.readTextFile(root + "tests/container/reference.py");
    const step = { indices: [...mesh.cells.indices], points: [...mesh.points], höhe: [...mesh.fields[0].values] };
    assert.deepEqual(JSON.parse(python(script, `${folder}/a.mpk`, root + "docs/container.md")), [step, step]);
  }));
