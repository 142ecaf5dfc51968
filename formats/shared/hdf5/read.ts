// Groups, datasets and attributes of an HDF5 file. Only what is asked for is read, so the file may have any size.

import {
  bytesOf,
  checkSize,
  fromBytes,
  type Limits,
  MeshError,
  newArray,
  NUMBER_TYPES,
  type NumberArray,
  type NumberType,
  quote,
  type Source,
} from "../../../plugin.ts";
import { fixedStrings, sizeOf, untilZero } from "../stored_arrays.ts";
import { isHdf5 } from "./detect.ts";
import { type Box, Handle, type Library, type Metadata, selection, slabsOf, TypeClass, withMemory } from "./library.ts";

/** A dataset, without its values. */
export interface Dataset {
  path: string;
  /** Its length along each axis, the last of which runs fastest. */
  shape: number[];
  /** Undefined for a type that no field can hold, such as a compound. */
  type?: NumberType | "string";
  metadata: Metadata;
}

/** An HDF5 file that is read. Paths start at its root. */
export class Hdf5Reader {
  readonly #handle: Handle;
  readonly #limits: Limits;

  constructor(source: Source, limits: Limits) {
    if (!isHdf5({ bytes: source.read(0, 4096) })) throw new MeshError("expected the signature of HDF5", { offset: 0 });
    this.#handle = new Handle(source);
    this.#limits = limits;
  }

  /** What lies at a path, if anything does. */
  kind(path: string): "group" | "dataset" | undefined {
    return this.#call(path, (h5, file) => {
      const type = h5.get_type(file, path);
      if (type === h5.H5G_UDLINK) {
        throw new MeshError(`${quote(path)} is a link to another file, which is not followed`);
      }
      return type === h5.H5G_GROUP ? "group" : type === h5.H5G_DATASET ? "dataset" : undefined;
    });
  }

  /** The names in a group, in the order of their making if the file has kept it. None if there is no such group. */
  names(path: string): string[] {
    return this.kind(path) === "group" ? this.#call(path, (h5, file) => h5.get_names(file, path, false)) : [];
  }

  /** The dataset that must be there. */
  dataset(path: string): Dataset {
    if (this.kind(path) !== "dataset") throw new MeshError(`the file has no dataset ${quote(path)}`);
    const metadata = this.#call(path, (h5, file) => h5.get_dataset_metadata(file, path));
    // The library would give zeros for the files that it cannot open.
    if (metadata.virtual_sources?.some(({ file_name }) => file_name !== ".")) {
      throw new MeshError(`${quote(path)} is a virtual dataset over other files, which are not followed`);
    }
    return { path, shape: metadata.shape ?? [0], type: typeOf(metadata), metadata };
  }

  /** The numbers or strings of a dataset, or of a box in it. */
  values(dataset: Dataset, box?: Box): NumberArray | string[] {
    if (dataset.type !== "string") return this.numbers(dataset, box);
    const { path, metadata } = dataset, part = this.#checked(dataset, box);
    if (!metadata.vlen) return fixedStrings(this.bytes(dataset, part), metadata.size);
    return sizeOf(part.count) === 0
      ? []
      : this.#call(path, (h5, file) =>
        withMemory(4 * sizeOf(part.count), (address) => {
          if (h5.get_dataset_data(file, path, ...selection(part), BigInt(address)) < 0) return [];
          return takeStrings(h5, address, sizeOf(part.count));
        }));
  }

  /** The same, where they must be numbers. */
  numbers(dataset: Dataset, box?: Box): NumberArray {
    const { path, type } = dataset;
    if (!type || type === "string") throw new MeshError(`${quote(path)} holds neither integers nor IEEE floats`);
    const part = this.#checked(dataset, box), values = newArray(type, sizeOf(part.count));
    this.#fill(bytesOf(values), dataset, part);
    return values;
  }

  /** The same as they are stored, for a type of fixed size. */
  bytes(dataset: Dataset, box?: Box): Uint8Array {
    const part = this.#checked(dataset, box), bytes = new Uint8Array(sizeOf(part.count) * dataset.metadata.size);
    this.#fill(bytes, dataset, part);
    return bytes;
  }

  /** The attributes of a group or dataset that hold numbers or text. Several strings become lines. */
  attributes(path: string): Map<string, NumberArray | string> {
    return this.#call(path, (h5, file) => {
      const found = new Map<string, NumberArray | string>();
      for (const name of h5.get_attribute_names(file, path)) {
        const metadata = h5.get_attribute_metadata(file, path, name), type = typeOf(metadata);
        const { size, total_size: count, vlen } = metadata;
        if (!type) continue;
        checkSize(size * count, `the attribute ${quote(name)}`, this.#limits);
        withMemory(size * count, (address) => {
          if (count > 0 && h5.get_attribute_data(file, path, name, BigInt(address)) < 0) return;
          const bytes = h5.HEAPU8.subarray(address, address + size * count);
          if (type !== "string") found.set(name, fromBytes(type, bytes));
          else found.set(name, (vlen ? takeStrings(h5, address, count) : fixedStrings(bytes, size)).join("\n"));
        });
      }
      return found;
    });
  }

  /** The path of the dimension scale on an axis of a dataset, if it has one. */
  scale({ path }: Dataset, axis: number): string | undefined {
    return this.#call(path, (h5, file) => h5.get_attached_scales(file, path, axis)[0]);
  }

  #call<T>(path: string, body: (library: Library, file: bigint) => T): T {
    return this.#handle.call(`cannot read ${quote(path)}`, body);
  }

  #checked({ path, shape, metadata }: Dataset, box: Box = { start: shape.map(() => 0), count: shape }): Box {
    const { start, count } = box;
    if (!shape.every((length, i) => start[i] >= 0 && count[i] >= 0 && start[i] + count[i] <= length)) {
      const wanted = `${count.join(" x ")} values from [${start.join(", ")}]`;
      throw new MeshError(`${quote(path)} has the shape ${shape.join(" x ")}, but ${wanted} are needed`);
    }
    checkSize(sizeOf(count) * metadata.size, quote(path), this.#limits);
    return box;
  }

  #fill(bytes: Uint8Array, { path, metadata: { size, chunks } }: Dataset, box: Box): void {
    let at = 0;
    for (const slab of slabsOf(box, size, chunks)) {
      const length = size * sizeOf(slab.count);
      this.#call(path, (h5, file) =>
        withMemory(length, (address) => {
          h5.get_dataset_data(file, path, ...selection(slab), BigInt(address));
          bytes.set(h5.HEAPU8.subarray(address, address + length), at);
        }));
      at += length;
    }
  }
}

/** Some rows of a dataset, whole along its other axes. */
export function rowsOf({ shape }: Dataset, first: number, count: number): Box {
  return { start: shape.map((_, axis) => axis ? 0 : first), count: shape.map((length, axis) => axis ? length : count) };
}

function typeOf({ type, size, signed }: Metadata): Dataset["type"] {
  if (type === TypeClass.string) return "string";
  const isWhole = type === TypeClass.integer || type === TypeClass.enumeration;
  const name = `${type === TypeClass.float ? "float" : !isWhole ? "" : signed ? "int" : "uint"}${8 * size}`;
  return NUMBER_TYPES.find((known) => known === name);
}

/** Reads and frees the strings to which the library has given pointers. */
function takeStrings(h5: Library, address: number, count: number): string[] {
  return Array.from(new Uint32Array(h5.HEAPU8.buffer, address, count), (pointer) => {
    const text = pointer ? untilZero(h5.HEAPU8.subarray(pointer)) : "";
    h5._free(pointer);
    return text;
  });
}
