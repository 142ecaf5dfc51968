// What a program that only decodes sees of the core. ../mod.ts has the rest.

export type { ArrayOf, NumberArray, NumberType } from "../arrays/arrays.ts";
export { CellType } from "../mesh/cell_types.ts";
export type { CellLayout } from "../mesh/cells.ts";
export type * from "./codec.ts";
export { MeshError, type Place } from "../errors.ts";
export type { Series } from "./format.ts";
export type { Decoder } from "./jobs.ts";
export { NO_INDEX } from "../mesh/mesh.ts";
export type {
  Attachment,
  Cells,
  Field,
  FieldRole,
  Grid,
  Location,
  Mesh,
  MeshSet,
  Quantized,
  Reordering,
  SetRole,
} from "../mesh/mesh.ts";
export type { Progress } from "./options.ts";
export type { Value, ValueRecord } from "../mesh/value.ts";
