import {
  bytesOf,
  checkSize,
  chunksOf,
  decodeText,
  fromBytes,
  type Limits,
  MAX_NAME_BYTES,
  MeshError,
  newArray,
  type NumberArray,
  quote,
  Scanner,
  sliceSource,
  type Source,
  swapBytes,
  viewOf,
} from "../../../plugin.ts";
import { sizeOf, untilZero } from "../../shared/stored_arrays.ts";
import { bytesFor, heldAs, padded, recordBytes, Tag, TYPES } from "./classic.ts";
import { type Attributes, hasRecords, type NetCdf, readShape, TIME, type Type, type Variable } from "./model.ts";

/** Opens a file in one of the classic layouts. */
export function readClassic(source: Source, limits: Limits): NetCdf {
  const header = new Header(source), stated = header.records();
  const listed = header.list(Tag.dimensions, () => header.count()), dimensions = new Map(listed);
  const attributes = header.attributes();
  const entries = header.list(Tag.variables, () => {
    const names = header.repeat(() => listed[header.count()]?.[0] ?? header.fail("the number of a dimension"));
    const entry = { dimensions: names, attributes: header.attributes(), type: header.type() };
    // The size that the file states cannot count past 4 GiB.
    header.count();
    return { ...entry, begin: header.offset(), bytes: bytesFor(entry.type, sizeOf(readShape(entry, dimensions))) };
  });
  const isGrowing = dimensions.get(TIME) === 0, recorded = entries.map(([, entry]) => entry).filter(hasRecords);
  const stride = recordBytes(recorded.map(({ bytes }) => bytes));
  if (isGrowing) {
    const fitting = stride > 0 ? Math.floor((source.size - recorded[0].begin) / stride) : 0;
    dimensions.set(TIME, stated ?? Math.max(0, fitting));
  }
  const variables = entries.map(([name, { begin, bytes, ...entry }]): [string, Variable] => {
    const read = (record: number): NumberArray => {
      const start = begin + (hasRecords(entry) ? record * (isGrowing ? stride : bytes) : 0);
      if (bytes > 0 && start + bytes > source.size) {
        throw new MeshError(`the file ends inside the variable ${quote(name)}; it is cut short`, { offset: start });
      }
      checkSize(bytes, `the variable ${quote(name)}`, limits);
      return readValues(sliceSource(source, start, start + bytes), entry.type);
    };
    return [name, { ...entry, read }];
  });
  return { dimensions, attributes, variables: new Map(variables) };
}

function readValues(source: Source, type: Type): NumberArray {
  const values = newArray(heldAs(type), source.size / bytesFor(type, 1)), bytes = bytesOf(values);
  let at = 0;
  for (const chunk of chunksOf(source)) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return swapBytes(values);
}

/** Reads the parts of a header in turn. */
class Header {
  readonly #scanner: Scanner;
  readonly #version: number;
  /** Where the last number began. */
  #last = 0;

  constructor(source: Source) {
    this.#scanner = new Scanner(source, { binary: true });
    const magic = this.#bytes(4);
    this.#version = magic[3];
    if (decodeText(magic.subarray(0, 3)) !== "CDF" || ![1, 2, 5].includes(magic[3])) {
      this.fail("the signature of netCDF or HDF5");
    }
  }

  fail(expected: string): never {
    throw new MeshError(`expected ${expected}; the file is not Exodus II, or is damaged`, { offset: this.#last });
  }

  /** The number of records, which a file that was written as a stream leaves open. */
  records(): number | undefined {
    const count = this.count();
    return count === 2 ** 32 - 1 || count === 2 ** 64 ? undefined : count;
  }

  count(): number {
    return this.#number(this.#version === 5);
  }

  offset(): number {
    return this.#number(this.#version > 1);
  }

  type(): Type {
    return TYPES[this.#number(false) - 1] ?? this.fail("the number of a type");
  }

  /** A count, and then that many of something. */
  repeat<T>(readOne: () => T): T[] {
    const length = this.count();
    this.#scanner.need(length, 4, "entries of the header");
    return Array.from({ length }, readOne);
  }

  list<T>(tag: number, readOne: () => T): [name: string, item: T][] {
    if (![tag, 0].includes(this.#number(false))) this.fail(`the tag ${tag} of a list`);
    return this.repeat(() => {
      const length = this.count();
      if (length > MAX_NAME_BYTES) this.fail("the length of a name");
      return [decodeText(this.#bytes(length)), readOne()];
    });
  }

  attributes(): Attributes {
    return new Map(this.list(Tag.attributes, () => {
      const type = this.type(), bytes = this.#bytes(bytesFor(type, this.count()));
      return type === "char" ? untilZero(bytes) : fromBytes(type, bytes, false);
    }));
  }

  #number(isLong: boolean): number {
    this.#last = this.#scanner.offset;
    const view = viewOf(this.#bytes(isLong ? 8 : 4));
    return isLong ? Number(view.getBigUint64(0)) : view.getUint32(0);
  }

  #bytes(length: number): Uint8Array {
    return this.#scanner.bytes(padded(length), "bytes of the header").subarray(0, length);
  }
}
