// The sections that hold the mesh itself, in both versions. Cells stay in their order: a new block starts wherever
// the type or the entity changes.

import { elementAt, List, shapeOf } from "../../plugin.ts";
import type { Layout } from "./layout.ts";
import type { Output } from "./output.ts";
import { type Entity, keyOf, partitionTagCount } from "./syntax.ts";
import type { NodeOrder } from "./turned.ts";

/** Writes `$Nodes` and `$Elements` of version 2.2. */
export function* writeMeshV2(out: Output, layout: Layout, orderOf: NodeOrder): Generator<Uint8Array> {
  const { mesh, points, nodeIds, elementIds, firstElements, groups, tags, partitions } = layout;
  out.line("$Nodes").integer(nodeIds.length).line();
  for (let point = 0; point < nodeIds.length; point++) {
    if (out.int(nodeIds[point]).reals(points, 3 * point, 3).row().full) yield out.take();
  }
  yield out.end("Nodes");

  const width = partitions ? partitions.length / tags.length : 0, { offsets, indices } = mesh.cells;
  const moreTags = (cell: number): number =>
    partitions ? partitionTagCount(partitions.subarray(width * cell, width * (cell + 1))) : 0;
  out.line("$Elements").integer(elementIds.length).line();
  const starts = runs(tags.length, (cell) => isNewType(layout, cell) || moreTags(cell) !== moreTags(cell - 1));
  for (let run = 0; run + 1 < starts.length; run++) {
    const start = starts[run], end = starts[run + 1], more = moreTags(start);
    const kind = elementAt(layout.elements, mesh, start), { code } = kind, { dimension } = shapeOf(kind.type)!;
    if (out.binary) out.int(code).int(firstElements[end] - firstElements[start]).int(2 + more);
    for (let cell = start; cell < end; cell++) {
      for (let element = firstElements[cell]; element < firstElements[cell + 1]; element++) {
        out.int(elementIds[element]);
        if (!out.binary) out.int(code).int(2 + more);
        const group = element - firstElements[cell];
        out.int(groups.signed(groups.tagsOf(cell)[group] ?? 0, dimension, tags[cell])).int(tags[cell]);
        for (let k = 0; k < more; k++) out.int(partitions![width * cell + k]);
        for (const node of orderOf(kind, cell, group)) out.int(nodeIds[indices[offsets[cell] + node]]);
        if (out.row().full) yield out.take();
      }
    }
  }
  yield out.end("Elements");
}

/** Writes `$Entities`, `$Nodes` and `$Elements` of version 4.1. */
export function* writeMeshV4(out: Output, layout: Layout): Generator<Uint8Array> {
  const { mesh, points, nodeIds, elementIds, tags, nodeEntities, parameters } = layout;
  yield* writeEntities(out, layout);
  const nodeStarts = runs(
    nodeIds.length,
    (i) => nodeEntities[2 * i] !== nodeEntities[2 * i - 2] || nodeEntities[2 * i + 1] !== nodeEntities[2 * i - 1],
  );
  openBlocks(out.line("$Nodes"), nodeStarts, nodeIds);
  for (let run = 0; run + 1 < nodeStarts.length; run++) {
    const start = nodeStarts[run], end = nodeStarts[run + 1], dimension = nodeEntities[2 * start];
    const parameterCount = parameters && dimension < 3 ? dimension : 0;
    out.int(dimension).int(nodeEntities[2 * start + 1]).int(Math.sign(parameterCount)).size(end - start).row();
    for (let point = start; point < end; point++) if (out.size(nodeIds[point]).row().full) yield out.take();
    for (let point = start; point < end; point++) {
      out.reals(points, 3 * point, 3);
      if (parameters) out.reals(parameters, 2 * point, parameterCount);
      if (out.row().full) yield out.take();
    }
  }
  yield out.end("Nodes");

  const starts = runs(tags.length, (cell) => isNewType(layout, cell) || tags[cell] !== tags[cell - 1]);
  const { offsets, indices } = mesh.cells;
  openBlocks(out.line("$Elements"), starts, elementIds);
  for (let run = 0; run + 1 < starts.length; run++) {
    const start = starts[run], end = starts[run + 1], { code, type, toFile } = elementAt(layout.elements, mesh, start);
    out.int(shapeOf(type)!.dimension).int(tags[start]).int(code).size(end - start).row();
    for (let cell = start; cell < end; cell++) {
      out.size(elementIds[cell]);
      for (const node of toFile) out.size(nodeIds[indices[offsets[cell] + node]]);
      if (out.row().full) yield out.take();
    }
  }
  yield out.end("Elements");
}

function* writeEntities(out: Output, { entities, partitioning }: Layout): Generator<Uint8Array> {
  const parentOf = ({ dimension, tag }: Entity): number[] | undefined =>
    partitioning?.parents.get(keyOf(dimension, tag));
  const list = (entities: Entity[]): Output => {
    for (const d of [0, 1, 2, 3]) out.size(entities.filter(({ dimension }) => dimension === d).length);
    out.row();
    for (const entity of entities) {
      const parent = parentOf(entity);
      out.int(entity.tag);
      if (parent) out.int(parent[0]).int(parent[1]).ints(parent.slice(2));
      out.reals(Float64Array.from(entity.box)).ints(entity.physicals);
      (entity.dimension === 0 ? out : out.ints(entity.bounds)).row();
    }
    return out;
  };
  out.line("$Entities");
  yield list(entities.filter((entity) => !parentOf(entity))).end("Entities");
  if (!partitioning) return;
  out.line("$PartitionedEntities").size(partitioning.count).row().size(partitioning.ghosts.size).row();
  for (const [tag, partition] of partitioning.ghosts) out.int(tag).int(partition).row();
  yield list(entities.filter(parentOf)).end("PartitionedEntities");
}

function openBlocks(out: Output, starts: Uint32Array, ids: Uint32Array): void {
  let least = ids[0] ?? 0, greatest = least;
  for (const id of ids) {
    if (id < least) least = id;
    if (id > greatest) greatest = id;
  }
  out.size(starts.length - 1).size(ids.length).size(least).size(greatest).row();
}

function isNewType({ mesh: { cells: { types, offsets } } }: Layout, cell: number): boolean {
  return types[cell] !== types[cell - 1] || offsets[cell + 1] - offsets[cell] !== offsets[cell] - offsets[cell - 1];
}

/** Where each run starts, and where the last ends. */
function runs(count: number, startsRun: (index: number) => boolean): Uint32Array {
  const starts = new List("uint32");
  for (let i = 0; i <= count; i++) if (i === 0 || i === count || startsRun(i)) starts.push(i);
  return starts.finish();
}
