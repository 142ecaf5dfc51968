import {
  asList,
  asNumber,
  asRecord,
  type Attachment,
  cellCount,
  columnOf,
  exactlyAs,
  isFlat,
  isFloat,
  type Mesh,
  MeshError,
  pointCount,
  sameBits,
  topDimension,
  type WriteContext,
} from "../../plugin.ts";
import { haveSameCells } from "../shared/cell_lists.ts";
import { withHdf5 } from "../shared/hdf5/late.ts";
import { chosen } from "../shared/options.ts";
import { arrange, type Arranged } from "./arrange.ts";
import { Draft } from "./draft.ts";
import type { NetCdf } from "./netcdf/model.ts";
import { writeClassic } from "./netcdf/write_classic.ts";
import { NETCDF } from "./options.ts";
import { writeOthers } from "./others.ts";
import { writeBlocks } from "./write_blocks.ts";
import { isAttribute, Results, writeAttributes } from "./write_fields.ts";
import { writeSets } from "./write_sets.ts";

/** The version of the library whose layout this is. */
const VERSION = 7.06;
const MAX_TITLE = 80;
/** The bits of `int64_status` that say that the id maps, and the ids of blocks and sets, have 64 bits. */
const [LONG_MAPS, LONG_IDS] = [0x400, 0x800];

/** Writes an Exodus file. netCDF gives the number of steps first, so their fields are held until the last has come. */
export async function* writeExodus(steps: AsyncIterable<Mesh>, context: WriteContext): AsyncGenerator<Uint8Array> {
  const layout = chosen(NETCDF, context), results = new Results(context);
  const times: (number | undefined)[] = [], others: Attachment[][] = [];
  let first: Arranged | undefined;
  for await (const step of steps) {
    const arranged = arrange(step, context), { mesh } = arranged;
    if (first) checkSameModel(first.mesh, mesh, times.length, context);
    first ??= arranged;
    results.add(mesh.fields.filter((field) => !isAttribute(field)));
    times.push(mesh.time);
    others.push(mesh.attachments);
  }
  if (!first) throw new MeshError("there is no mesh to write");
  const hasSteps = times.length > 1 || times[0] !== undefined || !results.isEmpty;
  const file = draftFile(first, hasSteps ? times.map((time, step) => time ?? step) : [], results, context);
  writeOthers(file, first.mesh, others, context);
  if (layout === "netcdf4") yield* (await withHdf5(import("./netcdf/version4.ts"))).writeVersion4(file);
  else yield* writeClassic(file, layout === "classic" ? 1 : layout === "cdf5" ? 5 : undefined);
}

function checkSameModel(first: Mesh, mesh: Mesh, step: number, context: WriteContext): void {
  if (!sameBits(first.points, mesh.points) || !haveSameCells(first.cells, mesh.cells)) {
    throw new MeshError(
      `Exodus has one mesh for all steps, but step ${step} has other points or cells than the first; ` +
        "choose one with --step, or write .vtkhdf or .xdmf",
    );
  }
  const areSame = first.sets.length === mesh.sets.length &&
    first.sets.every(({ members }, i) => sameBits(members, mesh.sets[i].members));
  if (!areSame) context.lose("Exodus has the same sets in all steps, so those of the first are written");
}

function draftFile(first: Arranged, times: number[], results: Results, context: WriteContext): NetCdf {
  const { mesh, blocks, pointIds, cellIds } = first, spelling = asRecord(mesh.extras.exodus);
  const attributes = mesh.fields.filter(isAttribute), dimension = dimensionOf(mesh);
  const reals = [...attributes, ...mesh.sets].map(({ values }) => values).filter(isFloat);
  const isSingle = mesh.points instanceof Float32Array && results.areSingle &&
    [...reals, Float64Array.from(times)].every((values) => exactlyAs("float32", values));
  const draft = new Draft(times.length, isSingle ? "float32" : "float64", context), { file } = draft;
  const nodes = { num_nodes: pointCount(mesh) }, elements = { num_elem: cellCount(mesh) };
  draft.count({ num_dim: dimension, ...nodes, ...elements });
  draft.reals("time_whole", {}, (step) => Float64Array.of(times[step]), true);
  const axes = [..."xyz"].slice(0, dimension);
  axes.forEach((axis, k) => draft.reals("coord" + axis, nodes, () => columnOf(mesh.points, k, 3)));
  draft.names("coor_names", "num_dim", axes.map((axis, k) => String(asList(spelling.axes)[k] ?? axis)));
  if (pointIds) draft.integers("node_num_map", nodes, pointIds);
  if (cellIds) draft.integers("elem_num_map", elements, cellIds);
  writeSets(draft, mesh, writeBlocks(draft, blocks, mesh, dimension));
  writeAttributes(draft, blocks, attributes);
  results.write(draft, blocks, nodes.num_nodes);

  const isLong = (pattern: RegExp): boolean =>
    [...file.variables].some(([name, { type }]) => type === "int64" && pattern.test(name));
  const nameLength = Math.min(256, (asNumber(spelling.nameLength) ?? 0) | 0);
  draft.count({ len_name: Math.max(draft.longestName + 1, nameLength) });
  file.attributes
    .set("api_version", Float32Array.of(VERSION))
    .set("version", Float32Array.of(VERSION))
    .set("floating_point_word_size", Int32Array.of(isSingle ? 4 : 8))
    .set("file_size", Int32Array.of(1))
    .set("maximum_name_length", Int32Array.of(draft.longestName))
    .set("int64_status", Int32Array.of((isLong(/_map$/) ? LONG_MAPS : 0) | (isLong(/_prop1$/) ? LONG_IDS : 0)))
    .set("title", draft.fitted(mesh.title ?? "", MAX_TITLE));
  return file;
}

/** The number of coordinates: as it was, or 2 for a plane mesh, as long as those that are left out are 0. */
function dimensionOf(mesh: Mesh): number {
  const wanted = asNumber(asRecord(mesh.extras.exodus).dimension) ?? (topDimension(mesh) === 2 ? 2 : 3);
  if (wanted > 2 || !isFlat(mesh)) return 3;
  return wanted === 1 && columnOf(mesh.points, 1, 3).every((y) => Object.is(y, 0)) ? 1 : 2;
}
