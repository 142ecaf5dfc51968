// What a release packs of generated meshes. Each is just large enough for the constants that its comment names.

import { below, seeded } from "../random.ts";
import { digestOf, sha256 } from "./decoders.ts";
import { cloud, curved, hexahedra, meshOf, series, tetrahedra, triangles, tubes, wheels } from "./meshes.ts";
import { containerOf, LEVELS, sampleOf, SETTINGS } from "./samples.ts";

/** Codecs that take different arrays are named together, since each container costs time. */
const named = (level, ...codecs) => ({ level, codecs });
const reordered = (level, ...codecs) => ({ level, reorder: true, codecs });

/** A traversal, with the order kept and not. */
const walked = (level, ...codecs) => [named(level, ...codecs), reordered(level, ...codecs)];

const noise = (number) => seeded(number)() + seeded(~number)() / 0x100000000;

/** For each name, what makes the mesh or the steps, and the options to pack it with. */
const CASES = {
  // More than 2^16 cells fill the window of the order section, and the hashed models of the traversals.
  triangles: [(api) => meshOf(api, triangles(190)), [
    ...SETTINGS,
    ...walked("max", "surface-border", "corner-rows", "float-split"),
    reordered("default", "tri-pairs"),
    named("fast", "index-links", "tour"),
  ]],
  tetrahedra: [(api) => meshOf(api, tetrahedra(23), Float64Array), [
    ...SETTINGS,
    ...walked("default", "tet-front", "face-patches", "float-split"),
    named("max", "tet-front", "least-squares"),
  ]],
  hexahedra: [(api) => meshOf(api, hexahedra(41)), [
    ...SETTINGS,
    ...walked("default", "hex-front", "face-patches", "hex-spectral"),
  ]],
  curved: [(api) => meshOf(api, curved(tetrahedra(12))), [...walked("max", "tet-front"), named("max", "index-links")]],

  // Up to 200 cells at a point pass every SEARCH_LIMIT, MAX_SEARCH, MAX_OPEN and MAX_VALENCE.
  "triangle-wheels": [(api) => meshOf(api, wheels("triangle")), [
    ...walked("max", "surface-border", "least-squares"),
    named("max", "index-links", "float-split"),
  ]],
  "tetra-wheels": [
    (api) => meshOf(api, wheels("tetra")),
    LEVELS.flatMap((level) => walked(level, "tet-front", "face-patches", "float-split")),
  ],
  "hex-wheels": [
    (api) => meshOf(api, wheels("hexahedron")),
    walked("max", "hex-front", "face-patches", "hex-spectral"),
  ],

  // The border meets itself on either side of the REACH of surface-border.
  tubes: [(api) => meshOf(api, tubes()), walked("max", "surface-border")],

  // With 1.5 * 2^20 indices an array is cut into blocks, and index-links is past its STREAM_LENGTH.
  "many-hexahedra": [(api) => meshOf(api, hexahedra(59)), [
    named("fast", "index-moves", "delta-huffman"),
    named("fast", "index-links", "hex-spectral"),
    named("fast", "hex-dfcm", "float-split"),
    named("fast", "deflate"),
  ]],

  // With 32 columns, least-squares keeps MAX_REPEATS / 32 = 2^16 magnitudes. Here 70,000 come before any recurs.
  // The field is also long enough to be cut into blocks.
  wide: [
    (api) => cloud(api, 90_000, { modes: [Float64Array, 32, (row, column) => column ? 0 : noise(row % 70_000)] }),
    [named("default", "least-squares"), named("fast", "delta-huffman")],
  ],
  // More than 2^18 decimals that arithmetic left inexact fill the table of slips. Labels need wide dictionaries.
  long: [(api) =>
    cloud(api, 270_000, {
      scaled: [Float64Array, 1, (_row, _column, random) => below(random, 600_000) * 0.001],
      label: [Float32Array, 1, (_row, _column, random) => noise(below(random, 300))],
    }), [named("default", "least-squares"), named("fast", "tour"), named("fast", "delta-huffman")]],
  cloud: [(api) =>
    cloud(api, 20_000, {
      velocity: [Float32Array, 3, (row, column, random) => (row % 500) * (column - 0.9) + random()],
      id: [BigInt64Array, 1, (row) => BigInt(row) ** 4n - 99n],
      flag: [Uint8Array, 1, (row) => row >> 12],
    }), [...SETTINGS, ...LEVELS.flatMap((level) => walked(level, "tour"))]],

  // Past four key steps, and past the KEPT_STEPS of the catalog.
  series: [(api) => series(api, 70), [
    ...SETTINGS,
    { level: "default", keyInterval: 50, quantize: { points: 16, fields: { heat: 12 } } },
    ...["least-squares", "delta-huffman", "tour"].map((codec) => named("default", codec)),
  ]],
};

export async function* generatedSamples(release) {
  // A case may name a codec that only a later release has.
  const isKnown = (codec) => release.api.registry.codecs.some(({ name }) => name === codec);
  for (const [name, [make, settings]] of Object.entries(CASES)) {
    const input = make(release.api), steps = [input].flat();
    // The name holds a digest, so that a cache does not hide a change to a mesh.
    const digest = sha256(String(await digestOf({ length: steps.length, step: (i) => steps[i] }))).slice(0, 8);
    for (const options of settings.filter(({ codecs = [] }) => codecs.every(isKnown))) {
      yield await containerOf(release, `${name}-${digest}`, options, (all) => release.api.compress(input, all));
    }
  }
}

/** What `encodeIndices` and `DfcmEncoderStream` write. */
export async function* indexSamples(release) {
  const { api } = release, nameOf = (indices) => sha256(indices).slice(0, 8);
  // The larger grid has more than 2^16 vertices, beyond which they share entries of the border.
  for (const shape of [triangles(400), triangles(150), wheels("triangle")]) {
    const count = shape.points.length / 3, Type = count > 0xffff ? Uint32Array : Uint16Array;
    const raw = meshOf(api, shape).cells.indices, cached = api.optimizeVertexCache(raw, count);
    for (const indices of [shape.cells.flat(), raw, api.optimizeVertexFetch(cached, count).indices]) {
      for (const exact of [false, true]) {
        const buffer = Type.from(indices);
        yield await sampleOf(release, `${nameOf(buffer)}.exact_${exact}.indices`, () => {
          const bytes = api.encodeIndices(buffer, { exact });
          return { bytes, kind: "indices", codecs: ["encodeIndices"], entries: ["mod.ts", "gpu.ts"] };
        });
      }
    }
  }
  for (const { cells } of [hexahedra(40), tetrahedra(20), triangles(100), curved(tetrahedra(8))]) {
    const indices = Uint32Array.from(cells.flat()), cellSize = cells[0].length;
    yield await sampleOf(release, `${nameOf(indices)}.dfcm`, async () => {
      const stream = ReadableStream.from([indices]).pipeThrough(new api.DfcmEncoderStream(cellSize));
      const bytes = await new Response(stream).bytes();
      return { bytes, kind: "dfcm", cellSize, codecs: ["DfcmDecoderStream"], entries: ["mod.ts"] };
    });
  }
}
