import { ByteReader } from "../../../core/bytes/bytes.ts";
import type { Codec } from "../../../core/plugins/codec.ts";
import { inflateExact } from "../../../core/bytes/deflate.ts";
import { undoFilter } from "./filters.ts";

/** In place of the filter: the values follow as they are. */
export const STORED = 4;

/** The data is a byte for the filter, then the filtered array in raw deflate. */
export const decodeDeflate: Codec["decode"] = ({ data }, values, { components }) => {
  const reader = new ByteReader(data), filter = reader.byte(), size = values.byteLength;
  undoFilter(filter === STORED ? reader.bytes(size) : inflateExact(reader.bytes(), size), values, components, filter);
};
