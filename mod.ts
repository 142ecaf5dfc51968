/**
 * meshpack: any mesh format in, a small exact container (`.mpk`) out, and back to any format.
 *
 * ```ts
 * import { compress, decompress, readFile } from "./mod.ts";
 *
 * const mesh = await readFile("examples/elbow.vtk");
 * const packed = await compress(mesh, { level: "max" });
 * const same = await decompress(packed);
 * ```
 *
 * @module
 */

import type { Crewed } from "./archive/crew.ts";
import type { PackInput, PackOptions } from "./archive/pack.ts";
import type { Archive, UnpackOptions } from "./archive/unpack.ts";
import * as codecs from "./codecs/mod.ts";
import { keptBytes } from "./container/existing.ts";
import { mpk } from "./container/format.ts";
import type { CompressOptions, DecompressOptions } from "./container/options.ts";
import { type SalvagedSeries, sortOut } from "./container/salvage.ts";
import { openRecords } from "./container/records.ts";
import { concat } from "./core/arrays/arrays.ts";
import { collect, toStream } from "./core/bytes/streams.ts";
import type { Source } from "./core/bytes/source.ts";
import { inFile, MeshError } from "./core/errors.ts";
import type { Mesh } from "./core/mesh/mesh.ts";
import type { MeshSummary } from "./core/mesh/summary.ts";
import { type CommonOptions, formatContext, type Settled } from "./core/plugins/options.ts";
import {
  type Input,
  type OpenSeries,
  openSeries,
  readMesh,
  type ReadOptions,
  summarizeInput,
  toSource,
} from "./core/plugins/read.ts";
import { Registry } from "./core/plugins/registry.ts";
import { outputTarget, type Steps, writeChunks, type WriteOptions } from "./core/plugins/write.ts";
import { type AppendOptions, appendOutput } from "./files/append.ts";
import { openInput } from "./files/input.ts";
import { type OutputOptions, writeOutput } from "./files/output.ts";
import { loadSystem, runtimeUnzstd, toPath } from "./files/system.ts";
import { FIRST_FORMATS, LATER_FORMATS, UNREAD_FORMATS } from "./formats/mod.ts";
import { compareDecoded } from "./operations/compare_decoded.ts";
import type { SceneRounding } from "./operations/round_steps.ts";
import { Pool } from "./workers/pool.ts";
import { sibling, startThread } from "./workers/thread.ts";

export { DfcmDecoderStream, DfcmEncoderStream } from "./codecs/hex-dfcm/streams.ts";
export * from "./core/mod.ts";
export type { PackInput, PackOptions } from "./archive/pack.ts";
export type { Method } from "./archive/listing.ts";
export type { Archive, Member, UnpackOptions } from "./archive/unpack.ts";
export type { FileEntry, FileInfo } from "./core/bytes/file_entry.ts";
export { type FoundFile, listFiles, type ListOptions } from "./files/tree.ts";
export { type Placeable, placeFiles, type PlaceOptions } from "./files/place.ts";
export type { Access } from "./files/access.ts";
export type { AppendOptions } from "./files/append.ts";
export type { SalvagedSeries } from "./container/salvage.ts";
export type { OutputOptions } from "./files/output.ts";
export type { CompressOptions, DecompressOptions, Quantization } from "./container/options.ts";
export type { Tolerance, Tolerances } from "./container/tolerance.ts";
export * from "./gpu.ts";
export { compareMeshes, type CompareOptions } from "./operations/compare.ts";
export { type DrawStatistics, optimize, type Optimized, type OptimizeOptions } from "./operations/optimize.ts";

/** The built-in formats and codecs. What is added here is used wherever no other registry is given. */
export const registry: Registry = new Registry().use(codecs).provide(
  [mpk, ...FIRST_FORMATS],
  LATER_FORMATS,
  UNREAD_FORMATS,
);

const BUILT_IN = [...registry.formats, ...registry.codecs];

function settle<T extends CommonOptions>(options: T): Settled<T> & { runner?: Pool } {
  const { workers = 0, signal } = options;
  return {
    ...options,
    registry: options.registry ?? registry,
    runner: workers >= 1 ? new Pool(workers, signal) : undefined,
  };
}

function sceneRounding(): Promise<SceneRounding> {
  return import("./formats/gltf/quantize/mod.ts");
}

/**
 * Gives each value of a game asset the precision that it needs to look the same: 14 bits for positions, 8 for normals,
 * and so on, as docs/formats/gltf.md lists them. Call it before {@linkcode optimize}, which can then weld more.
 */
export async function quantizeAuto(mesh: Mesh, options: CommonOptions = {}): Promise<Mesh> {
  const { roundMesh } = await import("./operations/round_steps.ts");
  return await roundMesh(mesh, false, formatContext(options), sceneRounding);
}

async function* chunksOf(
  steps: Steps,
  options: WriteOptions & Pick<CompressOptions, "quantize">,
): AsyncGenerator<Uint8Array> {
  const settled = settle({ ...options, compareDecoded: options.verify ? compareDecoded(options) : undefined });
  try {
    if (options.quantize) {
      const { roundSteps } = await import("./operations/round_steps.ts");
      ({ steps, quantize: settled.quantize } = await roundSteps(steps, settled, sceneRounding));
    }
    yield* writeChunks(steps, settled);
  } finally {
    settled.runner?.rest();
  }
}

/** Reads a mesh from bytes in any format, gzipped or not. */
export function read(input: Input, options: ReadOptions = {}): Promise<Mesh> {
  const settled = settle(options);
  return readMesh(input, settled).finally(settled.runner?.rest);
}

/** Opens bytes in any format as time steps, which are decoded as they are asked for. */
export function readSeries(input: Input, options: ReadOptions = {}): Promise<OpenSeries> {
  const settled = settle(options);
  return openSeries(input, settled, 0, settled.runner?.rest);
}

/** Describes bytes in any format: counts, bounds, fields, sets and, for a container, its sections, which stay unread. */
export function summarize(input: Input, options: ReadOptions = {}): Promise<MeshSummary> {
  return summarizeInput(input, settle({ ...options, workers: 0 }));
}

/** Writes a mesh, or time steps, in `options.format`. */
export function write(steps: Steps, options: WriteOptions & CompressOptions): ReadableStream<Uint8Array> {
  return toStream(chunksOf(steps, options));
}

/** Reads a mesh from a file in any format, gzipped or not. */
export async function readFile(path: string | URL, options: ReadOptions = {}): Promise<Mesh> {
  const file = await openInput(path);
  return read(file.source, { ...file.options, ...options });
}

/** Opens a file in any format as time steps, which are read as they are asked for. */
export async function readSeriesFile(path: string | URL, options: ReadOptions = {}): Promise<OpenSeries> {
  const file = await openInput(path);
  return readSeries(file.source, { ...file.options, ...options });
}

/** Writes a mesh, or time steps, in the format that the name says. The file appears whole or not at all. */
export async function writeFile(
  path: string | URL,
  steps: Steps,
  options: WriteOptions & CompressOptions & OutputOptions = {},
): Promise<void> {
  const { name, isFolder } = outputTarget(toPath(path), { ...options, registry: options.registry ?? registry });
  await writeOutput(name, (writeBeside) => chunksOf(steps, { ...options, name, writeBeside }), {
    ...options,
    isFolder,
  });
}

/**
 * Adds steps to a container, or makes it if there is none. What it holds is not recoded, and stays intact whenever the
 * work is stopped. The new steps appear all at once.
 */
export async function appendFile(
  path: string | URL,
  steps: Steps,
  options: CompressOptions & AppendOptions = {},
): Promise<void> {
  const name = toPath(path), how = { ...options, name, format: "mpk" };
  if (/\.gz$/i.test(name)) throw new MeshError("steps cannot be appended to a gzipped container", { file: name });
  if (!(await loadSystem()).fs.existsSync(name)) return await writeFile(name, steps, { ...how, overwrite: false });
  await appendOutput(
    name,
    (file) => ({ keep: keptBytes(file), chunks: chunksOf(steps, { ...how, appendTo: file }) }),
    options,
  )
    .catch((error) => Promise.reject(inFile(error, name)));
}

/** Opens a container that is damaged or cut short, and finds which of its steps are whole by decoding them all. */
export async function salvageSeries(input: Input, options: DecompressOptions = {}): Promise<SalvagedSeries> {
  const salvageFaults: string[] = [];
  return await sortOut(await readSeries(input, { ...options, format: "mpk", salvageFaults }), salvageFaults);
}

/** Packs a mesh, or time steps, into a container. Every bit is kept but for `reorder`, `quantize` and `tolerance`. */
export async function compress(steps: Steps, options: CompressOptions = {}): Promise<Uint8Array> {
  return concat("uint8", await collect(chunksOf(steps, { ...options, format: "mpk" })));
}

/** Unpacks a container. */
export function decompress(input: Input, options: DecompressOptions = {}): Promise<Mesh> {
  return read(input, { ...options, format: "mpk" });
}

/** A thread has only the built-in plugins. */
function crewed<T extends CommonOptions>(options: T): Crewed<T> & { runner?: Pool } {
  const settled = settle(options), { formats, codecs } = settled.registry, plugins = [...formats, ...codecs];
  if (plugins.length !== BUILT_IN.length || plugins.some((plugin, i) => plugin !== BUILT_IN[i])) return settled;
  return { ...settled, startThread: () => startThread(sibling("workers/archive_worker", import.meta.url)) };
}

async function* archiveChunks(files: PackInput, options: PackOptions, existing?: Source): AsyncGenerator<Uint8Array> {
  const { packChunks } = await import("./archive/pack.ts"), settled = crewed(options);
  try {
    yield* packChunks(files, settled, existing && openRecords(existing));
  } finally {
    settled.runner?.rest();
  }
}

/** Packs any files into an archive, which gives back their bytes. Each is decoded and compared before it is stored. */
export function pack(files: PackInput, options: PackOptions = {}): ReadableStream<Uint8Array> {
  return toStream(archiveChunks(files, options));
}

/** Adds files to an archive, or makes it if there is none. What it holds stays intact whenever the work is stopped. */
export async function appendToArchive(
  path: string | URL,
  files: PackInput,
  options: PackOptions & AppendOptions = {},
): Promise<void> {
  const name = toPath(path), how = { ...options, name, overwrite: false };
  if (!(await loadSystem()).fs.existsSync(name)) return await writeOutput(name, () => archiveChunks(files, how), how);
  await appendOutput(
    name,
    (file) => ({ keep: openRecords(file).end, chunks: archiveChunks(files, how, file) }),
    options,
  )
    .catch((error) => Promise.reject(inFile(error, name)));
}

/** Opens an archive. Each member is decoded when it is asked for, with no more than what it depends on. */
export async function unpack(input: Input, options: UnpackOptions = {}): Promise<Archive> {
  const { openArchive } = await import("./archive/unpack.ts"), settled = crewed(options);
  return await openArchive(
    await toSource(input, formatContext(options)),
    settled,
    settled.runner?.rest,
    runtimeUnzstd(),
  );
}
