import { compareMeshes, compress, decompress, readFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { geometricMean } from "../bench/measure.ts";
import { corpus } from "../outside.ts";

Deno.test(
  "exact assets take at most 0.70 of xz's bytes, and none takes more than it",
  { ignore: !corpus },
  async () => {
    const [, ...rows] = Deno.readTextFileSync(`${corpus}/assets/peers.tsv`).trim().split("\n"), shares = [];
    for (const [name, , xz] of rows.map((row) => row.split("\t"))) {
      const mesh = await readFile(`${corpus}/assets/${name}`), bytes = await compress(mesh);
      assert.equal(compareMeshes(mesh, await decompress(bytes)), undefined);
      assert(bytes.length <= xz, `${name} takes ${bytes.length} bytes`);
      shares.push(bytes.length / xz);
    }
    assert(geometricMean(shares) <= 0.7, `${geometricMean(shares)}`);
  },
);
