// A PLY file is a list of tables, which it calls elements. Those that mean nothing to a mesh travel as attachments.

import {
  asBytes,
  asList,
  asNumber,
  asRecord,
  asText,
  type Attachment,
  bytesOf,
  fromBytes,
  MeshError,
  NUMBER_TYPES,
  type NumberArray,
  type NumberType,
  quote,
  typeOf,
  type Value,
  widthOf,
} from "../../plugin.ts";
import { ELEMENT } from "./kinds.ts";

/** A column: one value a row, or a list. */
export interface Property {
  name: string;
  values: NumberArray;
  /** For a list: where each row starts in `values`, and where the last one ends. */
  offsets?: Uint32Array;
}

/** A table. */
export interface Element {
  name: string;
  count: number;
  properties: Property[];
}

/** The length of the longest row of a list. */
export function longestRow(offsets: Uint32Array): number {
  let longest = 0;
  for (let row = 1; row < offsets.length; row++) longest = Math.max(longest, offsets[row] - offsets[row - 1]);
  return longest;
}

/** The smallest of the usual types that holds the length of every row of a list. */
export function countTypeOf(offsets: Uint32Array): NumberType {
  return longestRow(offsets) < 256 ? "uint8" : "int32";
}

/** An element as an attachment. Nothing says what its numbers mean, so they may be those of points or cells. */
export function toAttachment({ name, count, properties }: Element): Attachment {
  const stored = properties.map(({ name, values, offsets }) => ({
    name,
    type: typeOf(values),
    values: bytesOf(values),
    ...offsets && { offsets: bytesOf(offsets) },
  }));
  return { kind: ELEMENT, name, data: { count, properties: stored }, positional: true };
}

/** Undoes {@linkcode toAttachment}. */
export function fromAttachment({ name, data }: Attachment): Element {
  const fault = (): MeshError => new MeshError(`the attachment ${quote(name)} is not a sound PLY element`);
  const arrayOf = (type: NumberType | undefined, value: Value | undefined): NumberArray => {
    const bytes = asBytes(value);
    if (!type || !bytes || bytes.length % widthOf(type)) throw fault();
    return fromBytes(type, bytes);
  };
  const count = asNumber(asRecord(data).count) ?? -1;
  if (!Number.isSafeInteger(count) || count < 0) throw fault();
  const properties = asList(asRecord(data).properties).map(asRecord).map((stored) => {
    const values = arrayOf(NUMBER_TYPES.find((type) => type === stored.type), stored.values);
    const offsets = stored.offsets ? arrayOf("uint32", stored.offsets) as Uint32Array : undefined;
    const isSound = offsets
      ? offsets.length === count + 1 && offsets[count] === values.length &&
        offsets.every((offset, row) => row > 0 ? offset >= offsets[row - 1] : offset === 0)
      : values.length === count;
    if (!isSound) throw fault();
    return { name: asText(stored.name) ?? "", values, offsets };
  });
  return { name, count, properties };
}
