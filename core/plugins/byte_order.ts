import { MeshError, quote } from "../errors.ts";
import type { FormatOption } from "./format.ts";

/** The option of the formats that come in both byte orders. */
export const BYTE_ORDER: FormatOption = {
  name: "byteOrder",
  value: "little|big",
  description: "the byte order of binary numbers (default little)",
};

/** Whether a value of that option asks for little-endian numbers. */
export function isLittleEndian(order: unknown = "little"): boolean {
  if (order === "little" || order === "big") return order === "little";
  throw new MeshError(`the byte order must be little or big, not ${quote(JSON.stringify(order).replaceAll('"', ""))}`);
}
