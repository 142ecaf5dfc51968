// The part of plugin.ts that leads from a mesh back to its asset. The loader for three.js runs that code, and a bundler
// would put into the loader's first chunk whatever a later chunk uses of a module that both can reach.

export {
  bytesOf,
  copyOf,
  fromBytes,
  gather,
  newArray,
  sameBits,
  sequence,
  typeOf,
  viewAs,
  widthOf,
} from "../../core/arrays/arrays.ts";
export { toFloat32 } from "../../core/arrays/casts.ts";
export { List } from "../../core/arrays/list.ts";
export { crc32 } from "../../core/bytes/crc32.ts";
export { MeshError, quote } from "../../core/errors.ts";
export { incidenceOf } from "../../core/geometry/incidence.ts";
export { checkSize, type Limits, MAX_NESTING } from "../../core/limits.ts";
export { CellType } from "../../core/mesh/cell_types.ts";
export { uniformCells } from "../../core/mesh/cells.ts";
export { countAt, NO_INDEX, pointCount } from "../../core/mesh/mesh.ts";
export { asBytes, asList, asRecord } from "../../core/mesh/value.ts";
export { unescapeName } from "../../core/text/names.ts";
export type {
  Attachment,
  Cells,
  Field,
  FieldRole,
  FormatContext,
  Mesh,
  NumberArray,
  PlainArray,
  PlainType,
  ReadContext,
  Value,
  ValueRecord,
} from "../../plugin.ts";
