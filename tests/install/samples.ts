// Meshes that give every codec work. They travel as containers, because Math.sin differs between engines.

import * as decode from "../../decode.ts";
import * as meshpack from "../../mod.ts";
import { assert } from "../assert.ts";
import { asPolyhedra, hexBlock, refined, scramble, sheet, tetBlock } from "../meshes.ts";
import { packAll } from "./pack_all.js";

const { compress, createMesh, registry } = meshpack;

function heated(mesh, time = 0) {
  const values = mesh.points.filter((_, i) => i % 3 === 0).map((x, i) =>
    Math.sin(3 * x + time) + mesh.points[3 * i + 1]
  );
  return createMesh({ ...mesh, fields: [...mesh.fields, { name: "heat", values }] });
}

function meshes() {
  const tets = tetBlock(3), surface = sheet(9), { indices } = surface.cells;
  const wall = { name: "wall", kind: "face", members: Array.from({ length: 36 }, (_, i) => i % 2 ? 3 : 3 * i) };
  const texture = { name: "uv", location: "corner", role: "texcoord", components: 2, indices };
  return {
    hexahedra: heated(hexBlock(4, Float32Array)),
    tetrahedra: heated(scramble(createMesh({ ...tets, sets: [wall] }))),
    triangles: createMesh({ ...surface, fields: [{ ...texture, values: surface.points.filter((_, i) => i % 3 < 2) }] }),
    decimals: createMesh({ ...sheet(9, "quad"), points: Array.from(surface.points, (x) => Number(x.toFixed(4))) }),
    grid: heated(createMesh({ points: hexBlock(4).points, grid: { kind: "curvilinear", dimensions: [5, 5, 5] } })),
    titled: createMesh({
      ...tets,
      attachments: [{ kind: "obj/mtl", name: "a.mtl", data: "newmtl steel\n".repeat(9) }],
    }),
    polyhedra: asPolyhedra(hexBlock(3)),
    refined: refined(40, 200),
    cloud: heated(createMesh({ points: scramble(tetBlock(5, Float32Array)).points })),
    series: [0, 0.1, 0.2].map((time) => ({ ...heated(hexBlock(3), time), time })),
  };
}

const samples = {};
for (const [name, mesh] of Object.entries(meshes())) samples[name] = [...await compress(mesh, { level: "fast" })];

/** Writes the modules samples.js and pack_all.js into a folder. */
export function writeSamples(folder) {
  Deno.writeTextFileSync(`${folder}/samples.js`, `export const samples = ${JSON.stringify(samples)};`);
  Deno.copyFileSync(new URL("pack_all.js", import.meta.url), `${folder}/pack_all.js`);
}

/** Asserts that another engine's results are Deno's, and that they cover every codec at every level. */
export async function assertSameContainers(results) {
  assert.deepEqual(results, await packAll(meshpack, decode, samples));
  for (const { name } of registry.codecs) {
    for (const level of ["fast", "default", "max"]) {
      const isUsed = Object.keys(results).some((key) => key.startsWith(name + " ") && key.includes(` ${level} `));
      assert(isUsed, `${name} applies to no sample at the level ${level}`);
    }
  }
}
