import { CellBuilder, CellType, compress, createMesh, readSeries, summarize } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits } from "../../io.ts";
import { asPolyhedra, hexBlock, scramble, tetBlock } from "../../meshes.ts";
import { below, seeded } from "../../random.ts";
import { roundTrip, roundTripWith } from "../harness.ts";

const facesOf = async (bytes) => (await summarize(bytes)).sections.find(({ name }) => name === "faces");

Deno.test("the faces of a conforming mesh cost a few bits each", async () => {
  // Without a guess, the order of 6 quads and their first corners take 21.5 bits, and those of 4 triangles 10.9.
  for (const [mesh, bits] of [[hexBlock(10), 1.5], [scramble(hexBlock(10)), 30], [scramble(tetBlock(6)), 14]]) {
    const { bytes } = await facesOf(await roundTripWith("shared-faces", asPolyhedra(mesh)));
    assert.ok(8 * bytes / mesh.cells.types.length < bits, `${8 * bytes / mesh.cells.types.length} bits a cell`);
  }
  assert.equal((await facesOf(await roundTrip(asPolyhedra(scramble(tetBlock(3)))))).codec, "shared-faces");
});

Deno.test("any faces come back: empty, open, repeated, with strange points, and in huge cells", async () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = seeded(seed), count = [3, 9, 40, 400][seed % 4], builder = new CellBuilder(), faces = [];
    const some = (most, make) => Array.from({ length: below(random, most + 1) }, make);
    for (let cell = 0; cell < 1 + 2 * seed; cell++) {
      const nodes = some(cell % 20 === 7 ? 200 : 9, () => below(random, count)), isSolid = cell % 4 < 3;
      for (const node of nodes) builder.node(node);
      builder.close(isSolid ? CellType.polyhedron : CellType.polygon);
      const point = () =>
        random() < 0.9 && nodes.length > 0 ? nodes[below(random, nodes.length)] : below(random, count);
      const rings = some(7, () => some(6, point));
      if (isSolid) faces.push(rings.length, ...rings.flatMap((ring) => [ring.length, ...ring]));
    }
    const mesh = createMesh({ points: new Float32Array(3 * count), cells: { ...builder.finish(), faces } });
    assert.ok(await roundTripWith("shared-faces", mesh, { reorder: seed % 5 === 0 }));
  }
});

Deno.test("faces that a later step shares are decoded with the cells of their own step", async () => {
  const first = asPolyhedra(hexBlock(3));
  const steps = [first, { ...first, cells: { ...first.cells, indices: hexBlock(3).cells.indices } }];
  const series = await readSeries(await compress(steps, { codecs: ["shared-faces"] }));
  assertSameBits(await series.step(1), steps[1]);
});
