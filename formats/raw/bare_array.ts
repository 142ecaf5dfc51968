import {
  checkSize,
  isLittleEndian,
  type Limits,
  MeshError,
  Scanner,
  sliceSource,
  type Source,
  widthOf,
} from "../../plugin.ts";
import type { NdArray } from "./nd_array.ts";
import { toCount, toNumberType } from "./options.ts";

/** What a user says of an array without a header. Every value is still to be checked. */
export interface Description {
  type?: unknown;
  /** The values in a row. Without it, the array has one axis. */
  components?: unknown;
  byteOrder?: unknown;
  /** The bytes before the array. */
  skip?: unknown;
  /** The number of rows. Without it, the array runs to the end of the file. */
  count?: unknown;
}

/** Reads an array without a header. */
export function readBare(source: Source, description: Description, limits: Limits): NdArray {
  const type = toNumberType(description.type), components = toCount(description.components ?? 1, "components", 1);
  const skip = toCount(description.skip ?? 0, "skip"), size = source.size - skip, row = components * widthOf(type);
  const rows = description.count === undefined ? size / row : toCount(description.count, "count");
  if (size < 0) throw new MeshError(`${skip} bytes cannot be skipped in a file of ${source.size}`);
  if (!Number.isInteger(rows)) {
    throw new MeshError(
      `${size} bytes do not make whole rows of ${components} ${type}; check type, components and skip`,
    );
  }
  checkSize(rows * row, "the array", limits);
  const scanner = new Scanner(sliceSource(source, skip), { binary: true });
  const values = scanner.binary(type, rows * components, isLittleEndian(description.byteOrder));
  return { shape: description.components === undefined ? [rows] : [rows, components], values };
}
