// The sizes that the codecs for cells must reach on real meshes, and VTK's opinion of what they give back.

import { tetFront } from "../../codecs/tet-front/codec.ts";
import { compress, decompress, readFile, summarize, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { corpus, corpusFiles, hasPython, inFolder, python } from "../outside.ts";
import { bytesOfRole } from "../codecs/harness.ts";
import { contextOf, partOf } from "../codecs/shared/traversal/trips.ts";

const needsCorpus = { ignore: !corpus };
const quietly = { onWarning: () => {} };
const load = (name) => readFile(`${corpus}/${name}`, quietly);
const geometricMean = (ratios) => Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);

// The paper's figures for meshes of these sizes, and half of what the best general compressor takes.
for (const [name, reordered, kept] of [["prism", 1.79, 26], ["cube", 1.59, 28]]) {
  Deno.test(
    `tet-front takes at most ${reordered} bits a cell of ${name}, and ${kept} in order`,
    needsCorpus,
    async () => {
      const mesh = await load(`tet/${name}.vtk.gz`), scale = 8 / mesh.cells.types.length;
      const encode = (options) => tetFront.encode(mesh.cells.indices, partOf(mesh), contextOf(mesh, options));
      assert.ok(scale * encode({ reorder: true, points: mesh.points }).data.length <= reordered);
      const { data, order } = encode({ level: "max", points: mesh.points });
      assert.ok(scale * data.length <= 0.2);
      assert.ok(scale * (data.length + order.length) <= kept);
    },
  );
}

Deno.test(
  "each level picks its codec, and takes at most its share of the peers' bytes for cells",
  needsCorpus,
  async () => {
    const peers = new Map(
      Deno.readTextFileSync(`${corpus}/peers.tsv`).split("\n").map((line) => line.split("\t")).map((
        row,
      ) => [row[0], row[7]]),
    );
    const expected = {
      "hex/comb.vtk": [["index-lz", 1.1], ["index-lz", 1.1], ["index-lz", 0.7]],
      "hex/pierrot.mesh": [["index-lz", 0.9], ["index-lz", 0.7], ["hex-front", 0.3]],
      "surface/horse.ply": [["index-lz", 0.9], ["index-lz", 0.7], ["surface-border", 0.35]],
      "tet/sphere.mesh": [["index-lz", 1.15], ["index-lz", 0.8], ["tet-front", 0.35]],
    };
    for (const [name, choices] of Object.entries(expected)) {
      const mesh = await load(name);
      for (const [i, level] of ["fast", "default", "max"].entries()) {
        const bytes = await compress(mesh, { level }), [codec, share] = choices[i];
        assert.equal((await summarize(bytes)).sections.find(({ name }) => name === "indices").codec, codec);
        assert.ok(await bytesOfRole(bytes, "cells", "order") <= share * peers.get(name), `${name} at ${level}`);
      }
    }
  },
);

Deno.test("reordered surfaces take half of Draco's bytes when exact, and no more at 14 bits", needsCorpus, async () => {
  // Draco 1.5.5 at -cl 10, with -qp 0 and -qp 14.
  const draco = {
    "horse.ply": [590844, 96416],
    "lucy.ply": [613838, 140996],
    "fandisk.obj": [78735, 14313],
    "stanford-bunny.obj": [423523, 75775],
  };
  const ratios = [[], []];
  for (const [name, sizes] of Object.entries(draco)) {
    const mesh = await load(`surface/${name}`);
    for (const [i, quantize] of [undefined, 14].entries()) {
      ratios[i].push((await compress(mesh, { level: "max", reorder: true, quantize, ...quietly })).length / sizes[i]);
    }
  }
  assert.ok(geometricMean(ratios[0]) <= 0.5 && geometricMean(ratios[1]) <= 1, JSON.stringify(ratios));
});

Deno.test(
  "VTK finds every mesh of the corpus the same after reordering",
  { ignore: !corpus || !hasPython("vtk") },
  () =>
    inFolder(async (folder) => {
      const paths = [];
      for (const path of corpusFiles(/^(hex|tet|surface)\//)) {
        const back = `${folder}/${path.split("/").at(-1).replace(/\.gz$/, "")}`;
        const bytes = await compress(await readFile(path, quietly), { reorder: true });
        await writeFile(back, await decompress(bytes), quietly);
        paths.push(path, back);
      }
      const script = `
import sys, meshref
for a, b in zip(sys.argv[1::2], sys.argv[2::2]):
    print(meshref.difference(meshref.load(a), meshref.load(b), True) or "same")`;
      assert.equal(python(script, ...paths), "same\n".repeat(paths.length / 2));
    }),
);
