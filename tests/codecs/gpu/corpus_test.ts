import { triangulate } from "../../../core/geometry/triangulate.ts";
import { readFile } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { measureIndexBuffers } from "../../bench/gpu.ts";
import { corpus, corpusFiles } from "../../outside.ts";

Deno.test(
  "on real surfaces, misses and sizes meet their targets beside meshoptimizer",
  { ignore: !corpus },
  async () => {
    const meshes = [];
    for (const path of corpusFiles(/^surface\//)) {
      const { points, cells } = triangulate(await readFile(path));
      meshes.push({ indices: cells.indices, vertexCount: points.length / 3 });
    }
    const { mean } = await measureIndexBuffers(meshes, () => 1), message = JSON.stringify(mean);
    assert(mean.acmr <= 1.02, message);
    assert(mean.saved >= 0.27, message);
    assert(mean.pairsSaved >= 0.32 && mean.pairsAcmr <= 1.08, message);
    assert(mean.size <= 0.9 && mean.sizeInTheirOrder <= 0.9, message);
  },
);
