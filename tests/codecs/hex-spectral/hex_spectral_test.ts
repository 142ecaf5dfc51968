import { inflateRawSync } from "node:zlib";
import { hexSpectral } from "../../../codecs/hex-spectral/codec.ts";
import { addOrdinal, writeOrdinal } from "../../../codecs/hex-spectral/decoder/ordinals.ts";
import { ByteReader, ByteWriter } from "../../../core/bytes/bytes.ts";
import { gridCells } from "../../../core/mesh/cells.ts";
import { createMesh } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { hexBlock, sheet } from "../../meshes.ts";
import { seeded } from "../../random.ts";
import { bytesOfRole, roundTrip, roundTripWith } from "../harness.ts";

/** The byte code of the ordinal, by arithmetic on big integers. */
function expectedCode(real, predicted, isFloat) {
  const bits = 32 * real.length;
  const place = (words) => {
    const signed = BigInt.asIntN(bits, BigInt(words[0]) | BigInt(words[1] ?? 0) << 32n);
    return isFloat && signed < 0n ? -1n - BigInt.asUintN(bits - 1, signed) : signed;
  };
  const residual = BigInt.asIntN(bits, place(real) - place(predicted)), bytes = [];
  let ordinal = residual < 0n ? -2n * residual - 1n : 2n * residual;
  for (; ordinal > 127n; ordinal >>= 7n) bytes.push(Number(ordinal & 127n) | 128);
  return [...bytes, Number(ordinal)];
}

Deno.test("residuals of 32 and 64 bits are ordered by magnitude and byte coded", () => {
  const random = seeded(3), edges = [0, 1, 0x7fffffff, 0x80000000, 0x80000001, 0xffffffff];
  const word = () => random() < 0.7 ? edges[Math.floor(random() * 6)] : random() * 2 ** 32;
  for (let trial = 0; trial < 6000; trial++) {
    const length = trial % 3 ? 1 : 2, isFloat = trial % 3 < 2, writer = new ByteWriter();
    const real = Uint32Array.from({ length }, word), predicted = Uint32Array.from({ length }, word);
    writeOrdinal(writer, real, 0, predicted, isFloat);
    assert.deepEqual([...writer.finish()], expectedCode(real, predicted, isFloat));
    addOrdinal(new ByteReader(writer.finish()), predicted, 0, length, isFloat);
    assert.deepEqual(predicted, real);
  }
});

Deno.test("a group of eight scalars is a byte of flags and the ordinals of its misses, in order of first use", () => {
  const cells = gridCells({ kind: "curvilinear", dimensions: [2, 2, 2] });
  const part = { kind: "field", type: "uint32", length: 8, components: 1, location: "point" };
  // 5 + x + 2y. The points come as 0 1 3 2 4 5 7 6, and from 2 on all but 4 are fixed by those before.
  const { data } = hexSpectral.encode(Uint32Array.of(5, 6, 7, 8, 5, 6, 7, 8), part, { cells, level: "default" });
  assert.deepEqual([...inflateRawSync(data.subarray(1))], [0b111, 2 * 5, 2 * 1, 2 * 2]);
});

Deno.test("a sheared block is predicted almost for nothing, in both precisions", async () => {
  for (const Type of [Float32Array, Float64Array]) {
    const { points, cells } = hexBlock(19, Type);
    for (let i = 0; i < 8000; i++) {
      const x = i % 20, y = Math.floor(i / 20) % 20, z = Math.floor(i / 400);
      points.set([x + y / 4, y - z * x / 8, z - 9.5], 3 * i);
    }
    const fields = [{ name: "height", location: "point", values: points.filter((_, i) => i % 3 === 2) }];
    const bytes = await roundTrip(createMesh({ points, cells, fields }), { codecs: ["hex-spectral"] });
    assert.ok(await bytesOfRole(bytes, "points", "field") < 1000);
  }
});

Deno.test("hex-spectral takes quads and quantized values, but not triangles", async () => {
  assert.ok(await roundTripWith("hex-spectral", sheet(9, "quad"), { quantize: 32 }));
  assert.equal(await roundTripWith("hex-spectral", sheet(9)), undefined);
});
