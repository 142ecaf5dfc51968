// Archives in memory, and files to put in them.

import { createMesh, pack, unpack } from "../../mod.ts";
import { assert } from "../assert.ts";
import { written } from "../io.ts";
import { hexBlock } from "../meshes.ts";
import { seeded } from "../random.ts";

export const utf8 = (text) => new TextEncoder().encode(text);

/** Entries from a record of names and their bytes or text. */
export function entriesOf(files) {
  return Object.entries(files).map(([name, content]) => ({
    name,
    content: typeof content === "string" ? utf8(content) : content,
  }));
}

/** The bytes of an archive. A warning, which says that a recipe was wrong, fails the test. */
export async function packed(files, options = {}) {
  const stream = pack(Array.isArray(files) ? files : entriesOf(files), { onWarning: assert.fail, ...options });
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export function assertSameBytes(actual, expected, name) {
  const isSame = actual.length === expected.length && actual.every((byte, i) => byte === expected[i]);
  assert.ok(isSame, `${name} has other bytes`);
}

/** Packs the files and asserts that each comes back. Gives the archive's size, and its members by name. */
export async function trip(files, options = {}) {
  const bytes = await packed(files, options), { members } = await unpack(bytes);
  const byName = Object.fromEntries(members.map((member) => [member.name, member]));
  assert.deepEqual(Object.keys(byName).sort(), Object.keys(files).sort());
  for (const { name, content } of entriesOf(files)) assertSameBytes(await byName[name].bytes(), content, name);
  return { size: bytes.length, members: byName };
}

export function noise(length, seed = 1) {
  const random = seeded(seed);
  return Uint8Array.from({ length }, () => 256 * random());
}

/** A wave that runs through a block of hexahedra. */
export function wave(step, n = 8) {
  const { points, cells } = hexBlock(n, Float32Array);
  const values = Float32Array.from(
    { length: points.length / 3 },
    (_, i) => Math.sin(points[3 * i] + 2 * points[3 * i + 1] + step / 100) + points[3 * i + 2],
  );
  return createMesh({ points, cells, fields: [{ name: "p", location: "point", components: 1, values }] });
}

/** The files of a run, as a record. */
export async function runFiles(count, options = { format: "vtk" }, n = 8) {
  const files = {};
  for (let step = 0; step < count; step++) {
    files[`run/step_${step}.${options.format}`] = (await written(wave(step, n), options)).bytes;
  }
  return files;
}
