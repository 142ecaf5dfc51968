// Samples for the fuzzer from archives: recipes with the arrays that they use, lists of members, and whole archives.

import { gzip } from "npm:pako@2.2.0";
import { analyse } from "../../archive/analysis.ts";
import { decodeListing, encodeListing } from "../../archive/listing.ts";
import { replay } from "../../archive/recipe/replay.ts";
import { registry, unpack } from "../../mod.ts";
import { packed, runFiles, wave } from "../archive/trip.ts";
import { written } from "../io.ts";
import { sheet } from "../meshes.ts";
import { MAX_BYTES } from "./allocations.ts";

const sample = (name, bytes, decode) => ({ label: name, name, files: new Map([[name, bytes]]), decode });

export async function archiveSamples() {
  const samples = [], limits = { maxBytes: MAX_BYTES };
  for (const name of ["a.vtk", "a.vtu", "a.msh", "a.ply", "a.stl", "a.vtk.gz"]) {
    for (const ascii of [true, false]) {
      const options = { name: name.replace(".gz", ""), ascii, vtkCompression: "none" };
      const plain = (await written(/ply|stl/.test(name) ? sheet(5) : wave(0, 3), options)).bytes;
      const bytes = name.endsWith(".gz") ? gzip(plain) : plain;
      const { recipe, steps } = await analyse({ name, bytes, mayRead: true, leads: [] }, { registry });
      samples.push(sample(`${name}.recipe`, recipe, (recipe) => replay(recipe, bytes.length, steps[0], limits)));
    }
  }
  const arrays = { run: 6, step: 0, count: 1, address: 6 }, hash = new Uint8Array(32);
  const piece = { size: 9, hash, method: "mesh", recipes: { address: 99 }, index: 0, stored: 5, arrays };
  const member = { name: "a/b", kind: "file", mode: 0o644, modified: 1e12, pieces: [piece, piece] };
  const unpackAll = async (bytes) => {
    for (const { bytes: read } of (await unpack(bytes, { ...limits, salvage: true })).members) await read();
    return [];
  };
  return [
    ...samples,
    sample("listing", encodeListing([member, member]), decodeListing),
    sample("archive", await packed(await runFiles(3, undefined, 4), { level: "fast" }), unpackAll),
  ];
}
