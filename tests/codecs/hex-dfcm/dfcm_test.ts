import * as fc from "npm:fast-check@5.0.1";
import { Dfcm, maxCellBytes } from "../../../codecs/hex-dfcm/decoder/dfcm.ts";
import { hexDfcm } from "../../../codecs/hex-dfcm/codec.ts";
import { bitCount } from "../../../codecs/shared/traversal/free_set.ts";
import { concat } from "../../../core/arrays/arrays.ts";
import { collect } from "../../../core/bytes/streams.ts";
import { DfcmDecoderStream, DfcmEncoderStream, MeshError } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { hexBlock, scramble, sheet, tetBlock } from "../../meshes.ts";
import { root, run } from "../../outside.ts";
import {
  bytesOf,
  contextOf,
  decode,
  listOf,
  meshOf,
  partOf,
  survivesDamage,
  tangles,
  trip,
} from "../shared/traversal/trips.ts";

Deno.test("on the grid of the paper's Table 1, it predicts 99.01% of indices and 93.24% of hexahedra", () => {
  const indices = Uint32Array.from({ length: 8 * 15 ** 3 }, (_, i) => {
    const cell = i >> 3, origin = cell % 15 + 16 * (Math.floor(cell / 15) % 15) + 256 * Math.floor(cell / 225);
    return origin + [1, 2, 17, 18, 257, 258, 273, 274][i & 7];
  });
  assert.deepEqual([...indices.subarray(8 * 16, 8 * 17)], [18, 19, 34, 35, 274, 275, 290, 291]);
  const predictor = new Dfcm(8), bytes = new Uint8Array(maxCellBytes(8));
  const misses = Array.from({ length: 15 ** 3 }, (_, cell) => {
    predictor.encode(indices, 8 * cell, 8 * cell + 8, bytes, 0);
    return bitCount(bytes[0]);
  });
  assert.equal((100 - 100 * misses.reduce((a, b) => a + b) / indices.length).toFixed(2), "99.01");
  assert.equal((100 * misses.filter((count) => count === 0).length / misses.length).toFixed(2), "93.24");
});

Deno.test("the cells of that grid, in VTK's order of corners, take at most 110 bytes", () => {
  for (const level of ["fast", "default", "max"]) assert.ok(bytesOf(hexDfcm, hexBlock(15), { level }) <= 110, level);
});

Deno.test("runs in a mixed mesh cost little more than they do apart, even where they alternate", () => {
  const meshes = [hexBlock(15), tetBlock(8), sheet(40)], lists = meshes.map(listOf);
  const apart = meshes.reduce((sum, mesh) => sum + bytesOf(hexDfcm, mesh), 0);
  const woven = Array.from({ length: 15 }, (_, i) => lists.flatMap((list) => list.slice(225 * i, 225 * i + 225)));
  assert.ok(bytesOf(hexDfcm, meshOf(lists.flat())) < 1.2 * apart);
  assert.ok(bytesOf(hexDfcm, meshOf(woven.flat())) < 1.5 * apart);
});

Deno.test("cells of any size round-trip, degenerate ones too", () => {
  const kinds = [[12, 8], [12, 8], [10, 4], [25, 20], [7, 33], [2, 9], [1, 1], [0, 0]];
  const holds = fc.property(tangles(kinds), (list) => void trip(hexDfcm, meshOf([...list, [1, 0]])));
  fc.assert(holds, { seed: 1, numRuns: 100 });
  trip(hexDfcm, meshOf([[7, ...Array.from({ length: 20000 }, (_, i) => i * i % 9973)]]));
});

Deno.test("damaged data ends in an error or in some indices", () => survivesDamage(hexDfcm, scramble(hexBlock(4))));

Deno.test("the estimate tells a coherent order from a random one", () => {
  for (const mesh of [hexBlock(24), scramble(hexBlock(24))]) {
    const ratio = hexDfcm.estimate(mesh.cells.indices, partOf(mesh), contextOf(mesh)) / bytesOf(hexDfcm, mesh);
    assert.ok(ratio > 0.4 && ratio < 2.5, `${ratio}`);
  }
});

function through(stream, array, chunkLength) {
  const chunks = Array.from(
    { length: Math.ceil(array.length / chunkLength) },
    (_, i) => array.subarray(i * chunkLength, (i + 1) * chunkLength),
  );
  return collect(ReadableStream.from(chunks).pipeThrough(stream));
}

Deno.test("the streams take chunks of any length, and their bytes are those of a section", async () => {
  for (const [mesh, size] of [[hexBlock(12), 8], [scramble(tetBlock(6)), 4]]) {
    for (const chunkLength of [7, 1e6]) {
      const { indices } = mesh.cells;
      const data = concat("uint8", await through(new DfcmEncoderStream(size), indices, chunkLength));
      assert.deepEqual(decode(hexDfcm, { data }, mesh), indices);
      const chunks = await through(new DfcmDecoderStream(size), trip(hexDfcm, mesh).data, chunkLength);
      assert.deepEqual(concat("uint32", chunks), indices);
      assert.ok(chunks.every((chunk) => chunk.length % size === 0));
    }
  }
});

Deno.test("the streams refuse a bad size, half a cell, and data that is cut short", async () => {
  assert.throws(() => new DfcmEncoderStream(0), /from 1 to 32 nodes/);
  assert.throws(() => new DfcmDecoderStream(33), /from 1 to 32 nodes/);
  await assert.rejects(through(new DfcmEncoderStream(8), new Uint32Array(12), 5), /inside a cell/);
  const { data } = trip(hexDfcm, scramble(hexBlock(5)));
  await assert.rejects(through(new DfcmDecoderStream(8), data.subarray(0, 500), 99), MeshError);
});

Deno.test("each stream holds under 1 MB while a million hexahedra pass, even from one chunk", () => {
  const { stdout, stderr } = run(Deno.execPath(), [
    "run",
    "--v8-flags=--expose-gc",
    `${root}tests/codecs/hex-dfcm/stream_memory.ts`,
  ]);
  assert.ok(stdout, stderr);
  const { cells, encoder, decoder } = JSON.parse(stdout);
  assert.equal(cells, 1e6);
  assert.ok(encoder < 1e6 && decoder < 1e6 && Math.min(encoder, decoder) > 8 * 4 * 4096, stdout);
});
