// Runs the WebAssembly modules that `deno task build:kernels` makes. spec.md describes how one is written.

import { MeshError } from "../../../core/errors.ts";

/** An instance whose memory has grown past this is dropped after the call, since a memory cannot shrink. */
const MAX_KEPT_BYTES = 64 << 20;

/** What every module exports, from assembly/memory.ts. */
interface Memory {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  heapStart(): number;
  release(mark: number): void;
}

/** An instance of a module, for the length of one call. Addresses and views are void once the call ends. */
export class Machine<Functions> {
  /** The functions of the module. */
  readonly call: Functions;
  readonly #exports: Memory;
  readonly #constants: Uint8Array;

  constructor(module: WebAssembly.Module) {
    const { exports } = new WebAssembly.Instance(module);
    this.call = exports as Functions;
    this.#exports = exports as unknown as Memory;
    this.#constants = this.bytes(0, this.#exports.heapStart()).slice();
  }

  /** The size of the memory. */
  get size(): number {
    return this.#exports.memory.buffer.byteLength;
  }

  /** The address of new room, which holds anything. */
  reserve(bytes: number): number {
    if (bytes > 0xf0000000) throw new MeshError("the array is too large for the 4 GB of a WebAssembly module");
    return this.#exports.allocate(bytes) >>> 0;
  }

  /** Copies an array in, and returns its address. */
  put(array: ArrayBufferView): number {
    const at = this.reserve(array.byteLength);
    this.set(at, array);
    return at;
  }

  /** Copies an array to an address. */
  set(at: number, array: ArrayBufferView): void {
    this.bytes(at, array.byteLength).set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  }

  /** Fills an array from the memory. */
  get(at: number, array: ArrayBufferView): void {
    new Uint8Array(array.buffer, array.byteOffset, array.byteLength).set(this.bytes(at, array.byteLength));
  }

  /** A view of the memory, which is void as soon as anything more is allocated. */
  bytes(at: number, length: number): Uint8Array {
    return new Uint8Array(this.#exports.memory.buffer, at >>> 0, length >>> 0);
  }

  /** Frees everything, and restores the constants, in case damaged data led the last call to write over them. */
  reset(): void {
    this.bytes(0, this.#constants.length).set(this.#constants);
    this.#exports.release(this.#constants.length);
  }
}

/** A module, which is compiled when it is first run: a page that forbids WebAssembly can import it. */
export class Kernel<Functions> {
  readonly #hex: string;
  #module?: WebAssembly.Module;
  #idle?: Machine<Functions>;

  constructor(hex: string) {
    this.#hex = hex;
  }

  /** Gives `work` an instance with nothing allocated. A trap becomes a MeshError with the message `failure`. */
  run<T>(work: (machine: Machine<Functions>) => T, failure = "the data is damaged"): T {
    const machine = this.#idle ?? new Machine<Functions>(this.#module ??= compile(this.#hex));
    // An instance that throws is never used again, and a call from within `work` gets one of its own.
    this.#idle = undefined;
    try {
      machine.reset();
      const result = work(machine);
      if (machine.size <= MAX_KEPT_BYTES) this.#idle = machine;
      return result;
    } catch (cause) {
      throw cause instanceof WebAssembly.RuntimeError ? new MeshError(failure, {}, { cause }) : cause;
    }
  }
}

function compile(hex: string): WebAssembly.Module {
  const digit = (at: number): number => (hex.charCodeAt(at) & 15) + 9 * (hex.charCodeAt(at) >> 6);
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = digit(2 * i) << 4 | digit(2 * i + 1);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    const advice = "a page's Content-Security-Policy must allow 'wasm-unsafe-eval'";
    throw new MeshError(`this codec needs WebAssembly with SIMD, which is not available here; ${advice}`, {}, {
      cause,
    });
  }
}
