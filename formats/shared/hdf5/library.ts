// The one door to h5wasm, which is the HDF5 library in WebAssembly.
//
// Left to itself, h5wasm copies a file into memory, prints its errors and carries on, and stays broken after a damaged
// file has crashed it. Here it reads and writes through a `Storage`, and a call that fails is undone: the library's
// memory is put back as it was before the file was opened. For that to be safe only one file is open at a time, and
// none across an `await`. A file opens again when it is next used, so no caller has to close one.

import { ready } from "npm:h5wasm@0.10.3";
import { decodeText, MeshError, type Source } from "../../../plugin.ts";
import { sizeOf } from "../stored_arrays.ts";

/** The library's functions. */
export type Library = Awaited<typeof ready>;

/** What the library says of a dataset or an attribute. */
export type Metadata = ReturnType<Library["get_dataset_metadata"]>;

/** HDF5's numbers for the classes of type that a mesh has. */
export const TypeClass = { integer: 0, float: 1, string: 3, enumeration: 8 } as const;

/** The most bytes that pass through the library's memory at once. */
export const SLAB_BYTES = 1 << 22;

/** The bytes of a file. */
export interface Storage extends Source {
  /** Present in a file that is being written. */
  write?(offset: number, bytes: Uint8Array): void;
  /** Present with `write`. */
  resize?(size: number): void;
}

/** The parts of Emscripten's runtime that h5wasm's types leave out. */
interface Runtime {
  FS: {
    create(path: string): Operations & { node_ops: object };
    unlink(path: string): void;
    streams: ((Operations & { fd: number; path: string }) | null)[];
    closeStream(fd: number): void;
  };
  ccall(name: string, returns: null, types: string[], values: string[]): void;
  _meshpack?(): void;
  onAbort?(reason: string): void;
}

interface Operations {
  stream_ops: object;
}

let library: Library, runtime: Runtime;

/** Nothing else here may be used before this. `withHdf5` waits for it. */
export const started: Promise<void> = ready.then((module) => {
  library = module;
  runtime = module as unknown as Runtime;
});

const PATH = "/meshpack.h5";

/** The file that is open. */
let current: { handle: Handle; id: bigint } | undefined;
/** The library's memory before that file was opened. */
let snapshot = new Uint8Array(0);

/** An HDF5 file. */
export class Handle {
  readonly #storage: Storage;
  /** What the storage threw, which is no fault of the file's. */
  #storageError?: unknown;
  /** Once a call has failed, what was written may be incomplete. */
  #writeError?: unknown;

  constructor(storage: Storage) {
    this.#storage = storage;
  }

  /** Calls the library with the file's id. A failure is a MeshError that starts with `what`. */
  call<T>(what: string, body: (library: Library, file: bigint) => T): T {
    if (this.#writeError) throw this.#writeError;
    if (current?.handle !== this) this.#open();
    return this.#guarded(what, () => body(library, current!.id));
  }

  /** Brings the storage up to date. */
  flush(): void {
    this.#close();
    if (this.#writeError) throw this.#writeError;
  }

  #open(): void {
    if (current) current.handle.#close();
    if (snapshot.length !== library.HEAPU8.length) snapshot = new Uint8Array(library.HEAPU8.length);
    snapshot.set(library.HEAPU8);
    this.#mount();
    const { write, size } = this.#storage, { H5F_ACC_RDONLY, H5F_ACC_RDWR, H5F_ACC_TRUNC, H5F_LIBVER_V18 } = library;
    const mode = !write ? H5F_ACC_RDONLY : size > 0 ? H5F_ACC_RDWR : H5F_ACC_TRUNC;
    // What is written keeps to the layout of HDF5 1.8, which every program reads.
    const version = write ? H5F_LIBVER_V18 : -1;
    const id = this.#guarded("cannot open the file", () => library.open(PATH, mode, true, version, version));
    current = { handle: this, id };
    queueMicrotask(() => this.#close());
  }

  #close(): void {
    if (current?.handle !== this) return;
    try {
      this.#guarded("cannot close the file", () => library.close_file(current!.id));
    } catch {
      // A writer hears of it at its next call, and a reader has had its answers.
      return;
    }
    if (runtime.FS.streams.some((stream) => stream?.path === PATH)) library.HEAPU8.set(snapshot);
    unmount();
  }

  /** Shows the storage to the library as a file. */
  #mount(): void {
    const storage = this.#storage, node = runtime.FS.create(PATH);
    const read = (_: unknown, heap: Int8Array, at: number, length: number, offset: number): number => {
      try {
        const bytes = offset < storage.size ? storage.read(offset, length) : new Uint8Array(0);
        new Uint8Array(heap.buffer).set(bytes, at);
        return bytes.length;
      } catch (error) {
        throw this.#storageError = error;
      }
    };
    const write = (_: unknown, heap: Int8Array, at: number, length: number, offset: number): number => {
      storage.write!(offset, new Uint8Array(heap.buffer, at, length));
      return length;
    };
    const setattr = (_: unknown, { size }: { size?: number }): void => {
      if (size !== undefined) storage.resize?.(size);
    };
    Object.defineProperty(node, "usedBytes", { get: () => storage.size });
    node.stream_ops = { ...node.stream_ops, read, write };
    node.node_ops = { ...node.node_ops, setattr };
  }

  #guarded<T>(what: string, body: () => T): T {
    const { value, error, printed } = attempt(this.#storage.write ? () => withoutClock(body) : body);
    if (!error && !printed) return value!;
    library.HEAPU8.set(snapshot);
    unmount();
    const isOurs = error && (error instanceof MeshError || error === this.#storageError);
    const fault = isOurs ? error : new MeshError(`${what}: ${explain(printed)}`, {}, { cause: error });
    if (this.#storage.write) this.#writeError = fault;
    throw fault;
  }
}

function unmount(): void {
  for (const stream of runtime.FS.streams) if (stream?.path === PATH) runtime.FS.closeStream(stream.fd);
  runtime.FS.unlink(PATH);
  current = undefined;
}

/**
 * HDF5 stamps each object with the time, and h5wasm has no setting against it. So that the same mesh gives the same
 * bytes, its clock stands still during a call, in which no other code can run.
 */
function withoutClock<T>(body: () => T): T {
  const { now } = Date;
  Reflect.set(Date, "now", () => 0);
  try {
    return body();
  } finally {
    Reflect.set(Date, "now", now);
  }
}

/** Runs `body`, and collects what the library prints as errors meanwhile. */
function attempt<T>(body: () => T): { value?: T; error?: unknown; printed: string } {
  const outcome: { value?: T; error?: unknown; printed: string } = { printed: "" };
  const errors = runtime.FS.streams[2]!, { stream_ops } = errors, { onAbort } = runtime;
  errors.stream_ops = {
    write(_: unknown, heap: Int8Array, at: number, length: number): number {
      outcome.printed += decodeText(new Uint8Array(heap.buffer, at, length));
      return length;
    },
  };
  runtime.onAbort = (reason) => {
    throw new Error(reason);
  };
  runtime._meshpack = () => {
    try {
      outcome.value = body();
    } catch (error) {
      outcome.error = error;
    }
  };
  // An exception leaves the pointer of WebAssembly's stack where it was. Only `ccall` can put it back, which it does
  // when it has passed a string.
  runtime.ccall("meshpack", null, ["string"], [""]);
  Object.assign(runtime, { onAbort, _meshpack: undefined });
  errors.stream_ops = stream_ops;
  return outcome;
}

/** The cause of a failure, from the first of HDF5's traces, whose last line is the deepest. */
function explain(printed: string): string {
  const lines = Array.from(printed.split("HDF5-DIAG")[1]?.matchAll(/\(\): (.*)/g) ?? [], ([, line]) => line);
  if (lines.some((line) => /required filter/.test(line))) {
    return "it is compressed with a plugin of HDF5; h5repack -f GZIP=4 makes a copy without it";
  }
  if (lines.some((line) => /external/.test(line))) return "its data lies in another file, which is not followed";
  if (lines.some((line) => /truncated file/.test(line))) return "it is HDF5, and is cut short";
  const cause = lines.at(-1)?.replace(/[^ -~]/g, "?").slice(0, 120);
  return `the HDF5 file is damaged${cause ? ` (${cause})` : ""}`;
}

/** Lends `body` some of the library's memory, zeroed. `library.HEAPU8` is replaced whenever that memory grows. */
export function withMemory<T>(bytes: number, body: (address: number) => T): T {
  const address = bytes < 2 ** 31 ? library._malloc(Math.max(1, bytes)) : 0;
  if (!address) throw new MeshError(`HDF5 has no room for ${bytes} bytes; it has 2 GiB for a chunk and its copies`);
  library.HEAPU8.fill(0, address, address + bytes);
  const value = body(address);
  library._free(address);
  return value;
}

/** A box within a dataset: its first index and its length along each axis. */
export interface Box {
  start: readonly number[];
  count: readonly number[];
}

/**
 * Cuts a box into slabs that follow each other in memory. Each has about `SLAB_BYTES`, or else is one chunk thick,
 * since the library inflates every chunk that a slab touches.
 */
export function* slabsOf(box: Box, width: number, chunk: readonly number[] | null, axis = 0): Generator<Box> {
  const { start, count } = box;
  if (sizeOf(count) === 0) return;
  if (axis === count.length || sizeOf(count) * width <= SLAB_BYTES) return yield box;
  const unit = chunk?.[axis] || 1, fitting = SLAB_BYTES / (width * sizeOf(count.slice(axis + 1)));
  const step = unit * Math.max(1, Math.floor(fitting / unit));
  for (let at = 0; at < count[axis]; at += step) {
    const length = Math.min(step, count[axis] - at);
    const slab = { start: start.with(axis, start[axis] + at), count: count.with(axis, length) };
    yield* length > 1 ? [slab] : slabsOf(slab, width, chunk, axis + 1);
  }
}

/** The count, offset and strides by which the library takes a box. A dataset without axes has none. */
export function selection({ start, count }: Box): [bigint[] | null, bigint[] | null, bigint[] | null] {
  return count.length > 0 ? [count.map(BigInt), start.map(BigInt), count.map(() => 1n)] : [null, null, null];
}
