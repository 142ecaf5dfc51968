import { optimize, read } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, written } from "../../io.ts";
import { root } from "../../outside.ts";
import { assertNoNewErrors, assertValid, contentsOf, drawnBy, jsonOf } from "./peers.ts";

const caseOf = (name) => Deno.readFileSync(`${root}tests/cases/gltf/${name}`), packed = caseOf("meshopt.glb");
const glbOf = async (mesh, options) => (await written(mesh, { format: "glb", strict: true, ...options })).bytes;
const filtersOf = (bytes) => JSON.stringify(jsonOf(bytes)).match(/(?<="filter":")\w+/g);

Deno.test("gltfpack's file keeps its filters and every value, and does not grow", async () => {
  const mesh = await read(packed), copy = await glbOf(mesh), optimized = await glbOf(optimize(mesh).mesh);
  assertSameBits((await contentsOf(copy)).accessors, (await contentsOf(packed)).accessors);
  assert.ok(filtersOf(copy).includes("EXPONENTIAL"));
  assert.ok(optimized.length <= packed.length, `${optimized.length} bytes`);
  await assertNoNewErrors(optimized, packed);
});

Deno.test("noMeshopt sheds the extension", async () => {
  const mesh = await read(packed), bytes = await glbOf(mesh, { noMeshopt: true });
  assert.doesNotMatch(JSON.stringify(jsonOf(bytes)), /meshopt/);
  assertSameBits((await contentsOf(bytes)).accessors, (await contentsOf(packed)).accessors);
  await assertValid(bytes);
  await assert.rejects(glbOf(mesh, { meshopt: true, noMeshopt: true }), /do not go together/);
});

Deno.test("the KHR_ form stays KHR_, through a container too", async () => {
  const khronos = packed.slice(), text = new TextDecoder("latin1").decode(packed);
  for (const { index } of text.matchAll(/EXT_meshopt/g)) khronos.set(new TextEncoder().encode("KHR"), index);
  const mesh = await read(khronos), stored = await read((await written(mesh, { format: "mpk" })).bytes);
  for (const bytes of [await glbOf(stored), await glbOf(mesh, { meshopt: true })]) {
    assert.doesNotMatch(JSON.stringify(jsonOf(bytes)), /EXT_meshopt/);
    assert.ok(jsonOf(bytes).extensionsRequired.includes("KHR_meshopt_compression"));
    const plain = await glbOf(await read(bytes), { noMeshopt: true });
    assertSameBits((await contentsOf(plain)).accessors, (await contentsOf(packed)).accessors);
    await assertNoNewErrors(bytes, khronos);
  }
});

Deno.test("sparse morph targets stay sparse, -0 and all", async () => {
  const given = caseOf("sparse_negzero.glb"), mesh = await read(given);
  for (const meshopt of [false, true]) {
    const bytes = await glbOf(optimize(mesh).mesh, { meshopt });
    assert.ok(bytes.length < 1.01 * given.length, `${bytes.length} bytes`);
    assert.deepEqual(await drawnBy(bytes), await drawnBy(given));
    const exact = await glbOf(mesh, { meshopt });
    assertSameBits((await contentsOf(exact)).accessors, (await contentsOf(given)).accessors);
    await assertValid(bytes);
  }
});
