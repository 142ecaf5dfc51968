import * as fc from "npm:fast-check@5.0.1";
import { traversalCodec } from "../../../../codecs/shared/traversal/encoder/codec.ts";
import { bytesOf, fromBytes, sequence } from "../../../../core/arrays/arrays.ts";
import { shapeOf } from "../../../../core/mesh/cell_types.ts";
import { uniformCells } from "../../../../core/mesh/cells.ts";
import { assert } from "../../../assert.ts";
import { hexBlock, scramble, tetBlock } from "../../../meshes.ts";
import { anyOptions, listOf, meshOf, survivesDamage, tangles, trip } from "./trips.ts";

/** A traversal that stores the cells of one type as they are, and leaves the others. */
function plain(type) {
  return traversalCodec({
    name: "plain",
    takes: (other) => other === type,
    encode: ({ types, indices }) => ({ data: bytesOf(indices), cells: sequence(types.length) }),
    decode: (data) => uniformCells(type, fromBytes("uint32", data.slice(0, data.length & ~3))),
  });
}

/** The bits for each cell that is added to the `walked`. */
function restBits(walked, rest) {
  const size = (list) => trip(plain(walked[0][0]), meshOf(list), { reorder: true }).data.length;
  return 8 * (size([...rest, ...walked]) - size(walked)) / rest.length;
}

/** The faces that only one cell has. */
function boundary(list) {
  const faces = new Map();
  for (const [type, ...nodes] of list) {
    for (const ring of shapeOf(type).faces) {
      const face = ring.map((k) => nodes[k]), key = face.toSorted().join();
      if (!faces.delete(key)) faces.set(key, [face.length === 3 ? 5 : 9, ...face]);
    }
  }
  return [...faces.values()];
}

/** The same cells with a node on each edge. */
function curved(list) {
  const middles = new Map();
  const middle = (key) => middles.get(key) ?? middles.set(key, 1000 + middles.size).get(key);
  return list.map(([linear, ...nodes]) => {
    const type = linear === 5 ? 22 : 24;
    return [type, ...nodes, ...shapeOf(type).between.map((edge) => middle(edge.map((k) => nodes[k]).sort().join()))];
  });
}

Deno.test("whatever cells a traversal leaves round-trip", () => {
  const kinds = [[10, 4], [10, 4], [5, 3], [5, 3], [9, 4], [22, 6], [13, 6], [1, 1], [0, 0], [7, 37]];
  const holds = fc.property(tangles(kinds), anyOptions, (list, options) => {
    trip(plain(10), meshOf([...list, [10, 0, 1, 2, 3]]), options);
  });
  fc.assert(holds, { seed: 1, numRuns: 300 });
});

Deno.test("the boundary of a volume costs under two bits a face, in either winding", () => {
  for (const block of [tetBlock(10), hexBlock(14)]) {
    const list = listOf(scramble(block)), faces = boundary(list);
    for (const rest of [faces, faces.map(([type, ...ring]) => [type, ...ring.toReversed()])]) {
      const bits = restBits(list, rest);
      assert.ok(bits < 2, `${bits}`);
    }
  }
});

Deno.test("so does the boundary of a curved volume", () => {
  const list = listOf(tetBlock(8)), all = curved([...list, ...boundary(list)]);
  const bits = restBits(all.slice(0, list.length), all.slice(list.length));
  assert.ok(bits < 2, `${bits}`);
});

Deno.test("a structured block and a chain of lines cost under a bit a cell", () => {
  const lines = Array.from({ length: 2000 }, (_, i) => [3, i, i + 1]);
  for (const rest of [listOf(hexBlock(16)), lines]) {
    const bits = restBits([[10, 0, 1, 2, 3]], rest);
    assert.ok(bits < 1, `${bits}`);
  }
});

Deno.test("damaged data ends in an error or in indices of the mesh", () => {
  const list = listOf(tetBlock(2)), mesh = scramble(meshOf([...list, ...boundary(list), ...listOf(hexBlock(6))]));
  for (const level of ["default", "max"]) survivesDamage(plain(10), mesh, { level });
});
