import { inFile, MeshError, quote } from "../errors.ts";
import { checkStep, type Format, type Head, type ReadContext, type Series } from "./format.ts";
import { gunzip, isGzip } from "../bytes/gzip.ts";
import { checkSize } from "../limits.ts";
import { type Mesh, sizeOfArrays } from "../mesh/mesh.ts";
import { type CommonOptions, formatContext, type Settled } from "./options.ts";
import { bytesSource, chunkSource, type Source } from "../bytes/source.ts";
import { collect } from "../bytes/streams.ts";
import { type MeshSummary, summarizeMesh } from "../mesh/summary.ts";
import { decodeText, looksMisread, plainText } from "../text/text.ts";
import { validateMesh, validateOnCells } from "../mesh/validate.ts";

/** How to read. Any other option goes to the format. */
export interface ReadOptions extends CommonOptions {
  /** The name of the format. By default it is found by the content, then by the extension of `name`. */
  format?: string;
  /** Which step of a time series to read, counted from 0. */
  step?: number;
  /** The code page of a text file that is neither Unicode nor Windows-1252, such as `"shift_jis"`. */
  encoding?: string;
  /** Gives the bytes of a file that this one refers to, such as an OBJ's materials, by its relative path. */
  open?(path: string): Source | Uint8Array;
  /** Gives the names in a folder by its relative path, those of folders with a final slash, for an OpenFOAM case. */
  list?(path: string): string[];
  /** An option of the format. */
  [option: string]: unknown;
}

/** The bytes of a file. */
export type Input = Uint8Array | ArrayBuffer | ReadableStream<Uint8Array> | Source;

/** The steps of a file. A file that holds one mesh has one step. */
export interface OpenSeries extends Series, AsyncIterable<Mesh> {
  /** The name of the file's format. */
  format: string;
}

/** A .pvd may name a .pvtu, which names a .vtu. Deeper than this, files name each other. */
const MAX_REFERENCE_DEPTH = 4;

/** Reads one mesh: the only one, or the step that is asked for. */
export async function readMesh(input: Input, options: Settled<ReadOptions>, depth = 0): Promise<Mesh> {
  const series = await openSeries(input, options, depth);
  if (series.length > 1 && options.step === undefined) {
    formatContext(options).lose(`the file has ${series.length} time steps, and only the first is read`);
  }
  return series.step(options.step ?? 0);
}

/** Finds a file's format, and gives its steps, each validated. */
export async function openSeries(
  input: Input,
  options: Settled<ReadOptions>,
  depth = 0,
  afterStep?: () => void,
): Promise<OpenSeries> {
  const fault = (error: unknown): never => {
    throw inFile(error, options.name);
  };
  const { format, series } = await open(input, options, depth).catch(fault);
  const load = async (index: number): Promise<Mesh> => {
    options.signal?.throwIfAborted();
    checkStep(index, series.length);
    const mesh = await Promise.resolve(series.step(index)).finally(afterStep);
    // The container checks its cells before any codec is given them.
    if ("checksCells" in series) validateOnCells(mesh);
    else validateMesh(mesh);
    return mesh;
  };
  return {
    format: format.name,
    length: series.length,
    step: (index) => load(index).catch(fault),
    async *[Symbol.asyncIterator](): AsyncGenerator<Mesh> {
      for (let index = 0; index < series.length; index++) yield load(index).catch(fault);
    },
  };
}

/** The input as a source, with any gzip undone. */
export async function toSource(input: Input, limits: Pick<ReadContext, "maxBytes">): Promise<Source> {
  let source: Source;
  if (input instanceof Uint8Array) source = bytesSource(input);
  else if (input instanceof ArrayBuffer) source = bytesSource(new Uint8Array(input));
  else if (input instanceof ReadableStream) source = chunkSource(await collect(input, limits));
  else if (typeof input?.read === "function") source = input;
  else throw new MeshError("the input must be a Uint8Array or a ReadableStream; readFile takes a path");
  return isGzip(source) ? gunzip(source, limits) : source;
}

/** Describes a file by its first step, or by the one that is asked for. */
export async function summarizeInput(input: Input, options: Settled<ReadOptions>): Promise<MeshSummary> {
  try {
    const bytes = await toSource(input, formatContext(options));
    const { format, source, context } = await identify(bytes, options, 0);
    const { isPartial, ...own } = format.summarize?.(source, context) ?? { isPartial: true };
    if (!isPartial) return own as MeshSummary;
    const series = await openSeries(bytes, { ...options, format: format.name }), step = series.step(options.step ?? 0);
    const summary = format.summarize ? own as MeshSummary : summarizeMesh(await step, format.name, series.length);
    return await step.then((mesh) => described(summary, mesh, options.registry.formats, context)).catch((error) => {
      if (!(error instanceof MeshError)) throw error;
      context.warn(`the attachments are not described: ${error.reason}`);
      return summary;
    });
  } catch (error) {
    throw inFile(error, options.name);
  }
}

/** The summary, with what the mesh's attachments add to it. */
async function described(
  summary: MeshSummary,
  mesh: Mesh,
  formats: readonly Format[],
  context: ReadContext,
): Promise<MeshSummary> {
  const owner = formats.find(({ describe, attachments = [] }) =>
    describe && mesh.attachments.some(({ kind }) => attachments.includes(kind))
  );
  return { ...summary, ...await owner?.describe?.(mesh, context) };
}

async function identify(
  input: Input,
  options: Settled<ReadOptions>,
  depth: number,
): Promise<{ format: Format; source: Source; context: ReadContext }> {
  const context = readContext(options, depth), { registry } = options;
  const formatOf = (source: Source): Format | undefined =>
    options.format ? registry.format(options.format) : registry.detect(headOf(source), options.name);
  const bytes = await toSource(input, context);
  // A format may have an option of this name, with a meaning of its own.
  const isCodePage = options.encoding && !formatOf(bytes)?.options?.some(({ name }) => name === "encoding");
  const source = isCodePage ? plainText(bytes, options.encoding) : bytes;
  if (source.size === 0) return { format: formatOfFolder(options), source, context };
  const format = formatOf(source);
  if (format) return { format, source, context };
  const unread = registry.unread(headOf(source), options.name);
  if (!unread) throw new MeshError("the format is not recognised; name it with --from");
  throw new MeshError(
    `this is a file of ${unread}, which meshpack does not read; export another format, or load a reader with --plugin`,
  );
}

/** An empty file may stand for its folder. A folder is given as such a file, with a final slash in its name. */
function formatOfFolder({ format: given, name = "", registry, list }: Settled<ReadOptions>): Format {
  const isFolder = name.endsWith("/"), names = isFolder ? list?.("") : undefined;
  const format = given ? registry.format(given) : registry.formatOfName(name) ??
    registry.formats.findLast(({ folders }) => folders?.some((folder) => names?.includes(folder + "/")));
  if (format?.folders) return format;
  throw new MeshError(isFolder ? "cannot read the file: it is a folder" : "the file is empty");
}

async function open(
  input: Input,
  options: Settled<ReadOptions>,
  depth: number,
): Promise<{ format: Format; series: Series }> {
  const { format, source, context } = await identify(input, options, depth);
  if (format.readSeries) return { format, series: await format.readSeries(source, context) };
  if (!format.read) throw new MeshError(`the format ${quote(format.name)} can only be written`);
  const step = async (): Promise<Mesh> => {
    const mesh = await format.read!(watched(source, options), context);
    checkSize(sizeOfArrays(mesh), "the mesh", context);
    checkNames(mesh, context);
    return mesh;
  };
  return { format, series: { length: 1, step } };
}

/** A file does not say which code page its names are in, so a wrong guess can only be suspected. */
function checkNames({ fields = [], sets = [], title = "" }: Mesh, context: ReadContext): void {
  const texts = fields.flatMap(({ values }) => Array.isArray(values) ? values.find(looksMisread) ?? [] : []);
  const name = [...[...fields, ...sets].map(({ name }) => name), title, ...texts].find(looksMisread);
  if (name) context.warn(`if ${quote(name)} looks wrong, give the code page of the file with --encoding`);
}

function headOf(source: Source): Head {
  const bytes = source.read(0, 4096);
  const text = decodeText(plainText(bytesSource(bytes)).read(0, 4096)).replace(/\r\n?/g, "\n");
  return { bytes, text, size: source.size };
}

/** The source, reporting progress and stopping at the signal as it is read. */
function watched(source: Source, { signal, onProgress }: ReadOptions): Source {
  let done = 0;
  return {
    size: source.size,
    read(offset, length): Uint8Array {
      signal?.throwIfAborted();
      const bytes = source.read(offset, length);
      if (offset + bytes.length > done) {
        onProgress?.({ stage: "read", done: done = offset + bytes.length, total: source.size });
      }
      return bytes;
    },
  };
}

function readContext(options: Settled<ReadOptions>, depth: number): ReadContext {
  const context = formatContext(options);
  const open = (path: string): Source => {
    if (!options.open) throw new MeshError(`cannot open ${quote(path)}, because the input has no folder`);
    const found = options.open(path);
    return found instanceof Uint8Array ? bytesSource(found) : found;
  };
  const read = async (path: string): Promise<Mesh> => {
    if (depth >= MAX_REFERENCE_DEPTH) {
      throw new MeshError(`files refer to each other in a loop, through ${quote(path)}`);
    }
    const folder = path.replace(/[^\\/]*$/, "");
    const inner = { ...options, format: undefined, step: undefined, name: path, onWarning: context.warn };
    const list = options.list && ((next: string): string[] => options.list!(folder + next));
    return await readMesh(open(path), { ...inner, open: (next) => open(folder + next), list }, depth + 1);
  };
  return { ...context, open, read, list: options.list };
}
