// The sound files that are damaged: the fixtures, the same in every way of writing, and containers of every codec.

import { basename, dirname } from "node:path";
import { concat } from "../../core/arrays/arrays.ts";
import { encodeText } from "../../core/text/text.ts";
import {
  compress,
  decodeIndices,
  DfcmDecoderStream,
  DfcmEncoderStream,
  encodeIndices,
  MeshError,
  optimizeVertexCache,
  pairTriangles,
  readSeries,
  Registry,
  registry,
  unpairTriangles,
} from "../../mod.ts";
import { filesIn, writtenFiles } from "../formats/trip.ts";
import { hexBlock, scramble, sheet } from "../meshes.ts";
import { fixturePaths, root } from "../outside.ts";
import { generatedMeshes, moving, rareMeshes } from "./meshes.ts";
import { archiveSamples } from "./recipes.ts";

/** Larger files make slower cases, and no better ones. */
const MAX_SAMPLE_BYTES = 4000;

/** Versions and sections that no writer makes from a fixture. */
const DIALECTS = [
  ...["v1", "v20-names", "v40", "periodic", "ghosts", "negative-tag", "hex64"].map((name) => `gmsh/${name}.msh`),
  ...["1d", "strings", "ordering", "gmsh-order2"].map((name) => `medit/${name}.mesh`),
  ...["blanking", "ghostlevels", "hex-20-nodes", "int1", "overflow"].map((name) => `vtk/${name}.vtk`),
  ...["dealii.vtu", "multi.vtu", "twice.vtu", "nest.vtm", "tv.pvd", "repeated-time.pvd"].map((name) => `vtk/${name}`),
  ...["cfx.csv", "semi.csv", "pandas.csv", "comsol.txt", "two-scans.pts"].map((name) => `tables/${name}`),
  "medit/padded.mesh.gz",
  ...[
    "fluent/binary.cas",
    "fluent/mixed.msh",
    "fluent/refined.msh",
    "tecplot/steps.dat",
    "tecplot/polyhedra.dat",
    "foreign/tecplot.dat",
  ],
].map((name) => `${root}tests/cases/${name}`);

const WAYS = [
  {},
  { ascii: true, mshVersion: "2.2", vtkVersion: "5.1", vtkXmlVersion: "2.3", meshopt: true, meshbVersion: 4 },
  { vtkEncoding: "raw", vtkCompression: "none", vtkVersion: "5.1", vtkHeader: "32", byteOrder: "big", meshbVersion: 1 },
];

const MODES = {
  fast: { level: "fast" },
  exact: { level: "default" },
  max: { level: "max" },
  reorder: { level: "default", reorder: true },
  "max reorder": { level: "max", reorder: true },
  quantize: { level: "default", quantize: 10 },
  series: { level: "default", keyInterval: 3 },
};

/** Lists of samples: one for each format, and one for each codec. With `formats`, only for those. */
export async function makeFamilies(formats = []) {
  const fixtures = await Promise.all([...fixturePaths(), ...DIALECTS].map(loadFixture)),
    meshes = [...fixtures.map(({ mesh }) => mesh), ...rareMeshes()];
  const samples = [...fixtures, ...await rewritten(meshes), ...await lists(meshes)];
  const house = filesIn(`${root}tests/cases/openfoam/house`);
  samples.push({ label: "OpenFOAM case", format: "openfoam", name: "house.foam", files: house });
  const files = registry.formats.filter(({ name }) => name !== "mpk").map(({ name }) => {
    const own = samples.filter((sample) => sample.format === name);
    if (own.length === 0) throw new Error(`the format ${name} has no sample`);
    return own;
  });
  if (formats.includes("archive")) return { files: [await archiveSamples()], containers: [] };
  if (formats.length > 0) return { files: files.filter(([{ format }]) => formats.includes(format)), containers: [] };
  const generated = generatedMeshes();
  const containers = [
    await packed(meshes, { fast: MODES.fast }, Infinity),
    await packed(generated, MODES, 8),
    await bareStreams(),
    await archiveSamples(),
  ];
  for (const codec of registry.codecs) containers.push(await packed(generated, MODES, 4, codec));
  return { files, containers };
}

async function loadFixture(path) {
  const name = basename(path), files = new Map();
  const open = (name) => files.set(name, Deno.readFileSync(`${dirname(path)}/${name}`)).get(name);
  const series = await readSeries(open(name), { name, open, onWarning() {} });
  return { label: name, format: series.format, name, files, mesh: await series.step(0) };
}

/** Each mesh in each format that takes it, in one of the ways. */
async function rewritten(meshes) {
  const samples = [];
  for (const { name: format, write, writeSeries } of registry.formats) {
    for (const [i, mesh] of (write || writeSeries) && format !== "mpk" ? meshes.entries() : []) {
      const options = format === "raw" ? { type: "float32" } : {};
      const made = await writtenFiles(mesh, format, { ...WAYS[i % WAYS.length], ...options }).catch(declined);
      if (!made || made.files.get(made.name).length > MAX_SAMPLE_BYTES) continue;
      samples.push({ ...made, label: format, format, options });
    }
  }
  return samples;
}

/** The formats that are only read list files of another. */
async function lists(meshes) {
  const piece = await writtenFiles(meshes.find((mesh) => mesh.cells.faces), "vtu", { ascii: true });
  const xml = [
    ["pvtu", "PUnstructuredGrid", `<Piece Source="${piece.name}"/>\n`],
    ["vtm", "vtkMultiBlockDataSet", `<Block name="a"><DataSet index="0" file="${piece.name}"/></Block>\n`],
  ].map((
    [format, type, row],
  ) => [format, `<VTKFile type="${type}" version="1.0">\n<${type}>\n${row}${row}</${type}>\n</VTKFile>\n`]);
  const json = JSON.stringify({
    "file-series-version": "1.0",
    files: [0, 0.5].map((time) => ({ name: piece.name, time })),
  });
  return [...xml, ["series", json]].map(([format, text]) => {
    const name = `list.${format}`;
    return { label: format, format, name, files: new Map(piece.files).set(name, encodeText(text)) };
  });
}

/** The decoders that scripts call without a container. */
async function bareStreams() {
  const sample = (name, bytes, decode) => ({ label: name, name, files: new Map([[name, bytes]]), decode });
  const through = (array, stream) => Array.fromAsync(ReadableStream.from([array]).pipeThrough(stream));
  const { indices } = sheet(5).cells, cells = await through(hexBlock(3).cells.indices, new DfcmEncoderStream(8));
  return [
    sample("ordered.indices", encodeIndices(new Uint16Array(optimizeVertexCache(indices, 36))), decodeIndices),
    sample("exact.indices", encodeIndices(scramble(sheet(4)).cells.indices, { exact: true }), decodeIndices),
    sample("pairs", Uint8Array.from(pairTriangles(indices)), (bytes) => unpairTriangles(new Uint16Array(bytes))),
    sample("dfcm", concat("uint8", cells), (bytes) => through(bytes, new DfcmDecoderStream(8))),
  ];
}

/** For each mode, containers of `count` meshes: as the encoder chooses, or with one codec wherever it applies. */
async function packed(meshes, modes, count, codec) {
  // With no rival but deflate, a sample is quick to make, and a case spends its time in the one decoder.
  const alone = codec && {
    codecs: [codec.name],
    registry: new Registry().register(registry.format("mpk"), ...new Set([registry.codec("deflate"), codec])),
  };
  const samples = [], name = "mesh.mpk";
  for (const [place, [mode, options]] of Object.entries(modes).entries()) {
    for (let i = 0, found = 0; i < meshes.length && found < count; i++) {
      const mesh = meshes[(i + 7 * place) % meshes.length];
      if (mesh.points.length === 0) continue;
      const steps = mode === "series" ? moving(mesh) : mesh;
      const bytes = await compress(steps, { ...options, ...alone, onWarning() {} }).catch(declined);
      if (!bytes || bytes.length > MAX_SAMPLE_BYTES) continue;
      const label = `container, ${codec?.name ?? "any codec"}, ${mode}`;
      samples.push({ label, codec: codec?.name, name, files: new Map([[name, bytes]]) });
      found++;
    }
  }
  if (samples.length === 0) throw new Error(`the codec ${codec.name} has no sample`);
  return samples;
}

function declined(error) {
  if (!(error instanceof MeshError)) throw error;
}
