import { inFile, MeshError, quote } from "../errors.ts";
import type { Format, WriteContext } from "./format.ts";
import { gzip } from "../bytes/gzip.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { type CommonOptions, formatContext, type Settled } from "./options.ts";
import type { Registry } from "./registry.ts";
import type { Chunks } from "../bytes/source.ts";
import { validateMesh } from "../mesh/validate.ts";

/** How to write. Any other option goes to the format. */
export interface WriteOptions extends CommonOptions {
  /** The name of the format, which may end in `.gz`. By default it is found by the extension of `name`. */
  format?: string;
  /** Writes text, in a format that has both text and binary. */
  ascii?: boolean;
  /** Takes the other files that a format writes, such as an OBJ's materials, by their relative paths. */
  writeBeside?(path: string, chunks: Chunks, options?: { ifMissing?: boolean }): Promise<void>;
  /** An option of the format. */
  [option: string]: unknown;
}

/** One mesh, or the steps of a time series. */
export type Steps = Mesh | Iterable<Mesh> | AsyncIterable<Mesh>;

/** The format that the options ask for. */
export function outputFormat({ format: name, name: file, registry }: Settled<WriteOptions>): Format {
  const format = name ? registry.format(name.replace(/\.gz$/i, "")) : registry.formatOfName(file ?? "");
  if (!format) throw new MeshError("the name does not say which format to write; name one with --to");
  if (!format.write && !format.writeSeries) throw new MeshError(`the format ${quote(format.name)} can only be read`);
  return format;
}

/** The file to write. If the format's data is a folder and `name` lacks its extension, that is a file in `name`. */
export function outputTarget(name: string, options: Settled<WriteOptions>): { name: string; isFolder: boolean } {
  let format: Format;
  try {
    format = outputFormat({ ...options, name });
  } catch (error) {
    throw inFile(error, name);
  }
  const isFolder = Boolean(format.folders);
  const isFile = !isFolder || format === options.registry.formatOfName(name);
  return { name: isFile ? name : `${name.replace(/\/$/, "")}/case${format.extensions[0]}`, isFolder };
}

/** The bytes of a file that holds the steps. */
export async function* writeChunks(steps: Steps, options: Settled<WriteOptions>): AsyncGenerator<Uint8Array> {
  try {
    const format = outputFormat(options);
    const context = { ...formatContext(options), ascii: options.ascii ?? false, writeBeside: options.writeBeside };
    const meshes = checked(steps, format, options.registry, context);
    const chunks = format.writeSeries && (isSeries(steps) || !format.write)
      ? format.writeSeries(meshes, context)
      : format.write!(await onlyStep(meshes, format), context);
    const isGzipped = [options.format, options.name].some((name) => /\.gz$/i.test(name ?? ""));
    for await (const chunk of isGzipped ? gzip(chunks) : chunks) {
      options.signal?.throwIfAborted();
      if (chunk.length > 0) yield chunk;
    }
  } catch (error) {
    throw inFile(error, options.name);
  }
}

function isSeries(steps: Steps): steps is Iterable<Mesh> | AsyncIterable<Mesh> {
  return Symbol.iterator in steps || Symbol.asyncIterator in steps;
}

async function* checked(steps: Steps, format: Format, registry: Registry, context: WriteContext): AsyncGenerator<Mesh> {
  const kept = format.attachments ?? [];
  for await (let mesh of isSeries(steps) ? steps : [steps]) {
    validateMesh(mesh);
    for (const { kind } of kept === "all" ? [] : mesh.attachments.filter(({ kind }) => !kept.includes(kind))) {
      const owner = registry.formats.find((other) => other.attachments !== "all" && other.attachments?.includes(kind));
      mesh = await owner?.flatten?.(mesh, context) ?? mesh;
    }
    for (const { kind, name } of mesh.attachments) {
      if (kept !== "all" && !kept.includes(kind)) context.lose(`${format.name} cannot hold ${quote(name)} (${kind})`);
    }
    if (mesh.grid && !format.grids) {
      context.lose(`${format.name} cannot hold that the points are a grid of ${mesh.grid.dimensions.join(" x ")}`);
    }
    yield mesh;
  }
}

async function onlyStep(meshes: AsyncIterable<Mesh>, format: Format): Promise<Mesh> {
  let only: Mesh | undefined;
  for await (const mesh of meshes) {
    if (only) throw new MeshError(`${format.name} holds one time step; choose one with --step, or write .mpk or .pvd`);
    only = mesh;
  }
  if (!only) throw new MeshError("there is no mesh to write");
  return only;
}
