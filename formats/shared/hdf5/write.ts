// Makes an HDF5 file. The library goes back and forth in it, so it is held in memory, compressed, until it is whole.

import { bytesOf, concat, encodeText, isFloat, type NumberArray, quote, typeOf } from "../../../plugin.ts";
import { sizeOf } from "../stored_arrays.ts";
import {
  Handle,
  type Library,
  selection,
  SLAB_BYTES,
  slabsOf,
  type Storage,
  TypeClass,
  withMemory,
} from "./library.ts";

/** What a dataset holds. `chars` are strings of one byte each, as netCDF has them. */
export type Values = NumberArray | string[] | { chars: Uint8Array };

type Description = Parameters<Library["create_dataset"]>[3];

const PAGE_BYTES = 1 << 16;
/** Smaller datasets are not worth compressing. */
const SMALL_BYTES = 2048;
const DEFLATE = { compression: 1, compression_opts: [1] };
/** Attributes keep their order. */
const ORDERED = { track_order: true };
const UNLIMITED = 2n ** 64n - 1n;
/** Text is UTF-8, but is declared as ASCII, since VTK cannot read a string that is declared otherwise. */
const ASCII = 0;

/** An HDF5 file that is written. Paths start at its root. */
export class Hdf5Writer {
  readonly #pages = new Pages();
  readonly #handle = new Handle(this.#pages);
  readonly #rows = new Map<string, number>();

  /** The bytes so far, but for what the library still holds back. */
  get size(): number {
    return this.#pages.size;
  }

  /** Makes a group, which keeps the order of what is put in it. */
  group(path: string): void {
    this.#call(path, (h5, file) => h5.create_group(file, path, true));
  }

  /** Gives a group or dataset an attribute: text, a list of numbers, or with `isScalar` one number. */
  attribute(path: string, name: string, value: NumberArray | string, isScalar = false): void {
    const isText = typeof value === "string", bytes = isText ? encodeText(value || "\0") : bytesOf(value);
    const type = isText ? { ...describe({ chars: bytes }), size: bytes.length } : describe(value);
    const description = shaped(type, isText || isScalar ? [] : [value.length]);
    this.#call(
      path,
      (h5, file) => withCopy(h5, bytes, (data) => h5.create_attribute(file, path, name, data, description)),
    );
  }

  /** Makes a dataset that will not grow. */
  dataset(path: string, values: Values, shape: readonly number[]): void {
    const type = describe(values), bytes = type.size * sizeOf(shape);
    if (bytes > SMALL_BYTES || (type.vlen && bytes > 0)) {
      return void this.#append(path, values, shape, BigInt(shape[0]));
    }
    this.#call(path, (h5, file) =>
      withCopy(h5, Array.isArray(values) ? [] : storedBytes(values), (data) => {
        h5.create_dataset(file, path, data, shaped(type, shape));
      }));
  }

  /** Adds rows to a dataset, which the first call makes. Returns the number of the first of them. */
  append(path: string, values: Values, shape: readonly number[]): number {
    return this.#append(path, values, shape, UNLIMITED);
  }

  /** The number of rows that have been appended to a dataset, or undefined if there is none. */
  rows(path: string): number | undefined {
    return this.#rows.get(path);
  }

  /** Makes a dimension scale without values, which gives a name and a length to the axes that it is attached to. */
  scale(path: string, label: string, length: number, isUnlimited: boolean): void {
    this.#create(path, describe(new Float32Array(0)), [length], isUnlimited ? UNLIMITED : BigInt(length));
    this.#call(path, (h5, file) => h5.resize_dataset(file, path, [BigInt(length)]));
    this.#call(path, (h5, file) => h5.set_scale(file, path, label));
  }

  /** Attaches a scale to an axis of a dataset. */
  attach(path: string, axis: number, scale: string): void {
    this.#call(path, (h5, file) => h5.attach_scale(file, path, scale, axis));
  }

  /** The bytes of the file. */
  finish(): Iterable<Uint8Array> {
    this.#handle.flush();
    return this.#pages.chunks();
  }

  #call(path: string, body: (library: Library, file: bigint) => void): void {
    this.#handle.call(`cannot write ${quote(path)}`, body);
  }

  #append(path: string, values: Values, shape: readonly number[], maxRows: bigint): number {
    const type = describe(values), first = this.#rows.get(path) ?? 0;
    if (!this.#rows.has(path)) this.#create(path, type, shape, maxRows);
    this.#rows.set(path, first + shape[0]);
    this.#call(path, (h5, file) => h5.resize_dataset(file, path, shape.with(0, first + shape[0]).map(BigInt)));
    let at = 0;
    const box = { start: shape.map((_, axis) => axis ? 0 : first), count: shape };
    for (const slab of slabsOf(box, type.size, null)) {
      const end = at + sizeOf(slab.count);
      const part = Array.isArray(values)
        ? values.slice(at, end)
        : storedBytes(values).subarray(at * type.size, end * type.size);
      this.#call(
        path,
        (h5, file) => withCopy(h5, part, (data) => h5.set_dataset_data(file, path, ...selection(slab), data)),
      );
      at = end;
    }
    return first;
  }

  /** Makes a dataset without rows. Its chunks are the slabs in which `shape` is written, so each is deflated once. */
  #create(path: string, type: Description, shape: readonly number[], maxRows: bigint): void {
    const row = shape.slice(1).map((length) => Math.max(1, length)), rowBytes = type.size * sizeOf(row);
    const isSmall = shape[0] * rowBytes <= SMALL_BYTES;
    const rows = isSmall && maxRows === UNLIMITED ? Math.ceil(SMALL_BYTES / 8 / rowBytes) : 1;
    const count = [Math.max(rows, shape[0]), ...row];
    const [{ count: chunk }] = slabsOf({ start: count.map(() => 0), count }, type.size, null);
    const description = {
      ...shaped(type, shape.with(0, 0)),
      maxshape: shape.map(BigInt).with(0, maxRows),
      chunks: chunk.map(BigInt),
      ...!isSmall && !type.vlen && DEFLATE,
    };
    this.#call(path, (h5, file) => h5.create_dataset(file, path, 0n, description));
  }
}

function describe(values: Values): Description {
  const common = { littleEndian: true, signed: false, vlen: false, total_size: 0, shape: null, maxshape: null };
  if (Array.isArray(values)) return { ...common, type: TypeClass.string, size: 4, vlen: true, cset: ASCII };
  if ("chars" in values) return { ...common, type: TypeClass.string, size: 1, cset: ASCII };
  const type = isFloat(values) ? TypeClass.float : TypeClass.integer;
  return { ...common, type, size: values.BYTES_PER_ELEMENT, signed: !typeOf(values).startsWith("u") };
}

function shaped(type: Description, shape: readonly number[]): Description {
  return { ...type, shape: shape.map(BigInt), ...ORDERED };
}

function storedBytes(values: Exclude<Values, string[]>): Uint8Array {
  return "chars" in values ? values.chars : bytesOf(values);
}

/** Lends `body` a copy in the library's memory. That of strings is a table of pointers, and then their text. */
function withCopy(h5: Library, data: Uint8Array | string[], body: (address: bigint) => void): void {
  const texts = Array.isArray(data) ? data.map((text) => encodeText(text + "\0")) : [];
  const bytes = Array.isArray(data) ? concat("uint8", [new Uint8Array(4 * texts.length), ...texts]) : data;
  withMemory(bytes.length, (address) => {
    h5.HEAPU8.set(bytes, address);
    const pointers = new Uint32Array(h5.HEAPU8.buffer, address, texts.length);
    for (let i = 0, at = address + 4 * texts.length; i < texts.length; at += texts[i++].length) pointers[i] = at;
    body(BigInt(address));
  });
}

/** A file in memory, which may be longer than one array can be. */
class Pages implements Storage {
  size = 0;
  readonly #pages: Uint8Array[] = [];

  read(offset: number, length: number): Uint8Array {
    return concat("uint8", [...this.#spans(offset, Math.min(offset + length, this.size))]);
  }

  write(offset: number, bytes: Uint8Array): void {
    let at = 0;
    for (const span of this.#spans(offset, offset + bytes.length)) span.set(bytes.subarray(at, at += span.length));
    this.size = Math.max(this.size, offset + at);
  }

  resize(size: number): void {
    for (const span of this.#spans(size, this.size)) span.fill(0);
    this.size = size;
  }

  /** The bytes, a piece at a time. */
  *chunks(): Generator<Uint8Array> {
    for (let at = 0; at < this.size; at += SLAB_BYTES) yield this.read(at, SLAB_BYTES);
  }

  *#spans(start: number, end: number): Generator<Uint8Array> {
    for (let page = Math.floor(start / PAGE_BYTES), base = page * PAGE_BYTES; base < end; page++, base += PAGE_BYTES) {
      yield (this.#pages[page] ??= new Uint8Array(PAGE_BYTES)).subarray(Math.max(0, start - base), end - base);
    }
  }
}
