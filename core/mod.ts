// What mod.ts and plugin.ts both export.

export { ByteReader, ByteWriter } from "./bytes/bytes.ts";
export { type CellTypeName, type NodeLists, type Shape, shapeOf } from "./mesh/cell_types.ts";
export { CellBuilder } from "./mesh/cells.ts";
export { createMesh } from "./mesh/create_mesh.ts";
export type { CellBlock, CellsInit, FieldInit, MeshInit, Numbers, SetInit } from "./mesh/create_mesh.ts";
export * from "./plugins/decoder_exports.ts";
export type { Chunks } from "./bytes/source.ts";
export type { Format, FormatContext, FormatOption, Head, ReadContext, WriteContext } from "./plugins/format.ts";
export type { DecodeJob, EncodeJob, Runner } from "./plugins/jobs.ts";
export { checkSize, type Limits } from "./limits.ts";
export { List, type PlainType } from "./arrays/list.ts";
export { cellCount, pointCount } from "./mesh/mesh.ts";
export type { CommonOptions } from "./plugins/options.ts";
export type { Input, OpenSeries, ReadOptions } from "./plugins/read.ts";
export { type Plugin, Registry } from "./plugins/registry.ts";
export { renumber } from "./geometry/renumber.ts";
export { rotatedNode } from "./geometry/rotations.ts";
export { type Mark, Scanner, type ScannerOptions } from "./text/scanner.ts";
export type { Source } from "./bytes/source.ts";
export type {
  AnimationSummary,
  FieldSummary,
  ImageSummary,
  MeshSummary,
  SceneSummary,
  SectionSummary,
  SetSummary,
} from "./mesh/summary.ts";
export { TextWriter } from "./text/text_writer.ts";
export { validateMesh } from "./mesh/validate.ts";
export type { Steps, WriteOptions } from "./plugins/write.ts";
