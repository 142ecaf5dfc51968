// Version 4.0 has the sections of 4.1, but its ids are ints, and each node's id is beside its coordinates.

import { checkSize, type ReadContext } from "../../plugin.ts";
import type { Input } from "../shared/input.ts";
import { MAX_NODES, type Model } from "./model.ts";
import { isCut, isGhost, type Partitioning } from "./partitions.ts";
import { keyOf } from "./syntax.ts";

/** Reads what is an int in version 4.0, and a `size_t` in 4.1. */
export function idReader(input: Input, version: number): () => number {
  return version === 4 ? () => input.int() : () => input.size();
}

/** Reads `$Entities` or `$PartitionedEntities`. */
export function readEntities(input: Input, version: number, isPartitioned: boolean, model: Model): void {
  const number = idReader(input, version);
  let partitioning: Partitioning | undefined;
  if (isPartitioned) {
    partitioning = model.partitioning = { count: number(), ghosts: new Map(), parents: new Map() };
    const ghosts = readInts(input, 2 * number());
    for (let at = 0; at < ghosts.length; at += 2) partitioning.ghosts.set(ghosts[at], ghosts[at + 1]);
  }
  Array.from({ length: 4 }, () => input.size()).forEach((count, dimension) => {
    input.need(count, 5, "entities");
    for (let i = 0; i < count; i++) {
      const tag = input.int(), key = keyOf(dimension, tag), corners = new Float64Array(6);
      partitioning?.parents.set(key, [input.int(), input.int(), ...readInts(input, number())]);
      // Version 4.0 gives a point a box too, whose corners are both the point.
      input.reals(corners, 0, dimension === 0 && version > 4 ? 3 : 6);
      const physicals = readInts(input, input.size()), bounds = dimension === 0 ? [] : readInts(input, input.size());
      model.entities.set(key, {
        dimension,
        tag,
        box: [...corners].slice(0, dimension === 0 ? 3 : 6),
        physicals,
        bounds,
      });
    }
  });
}

function readInts(input: Input, count: number): number[] {
  input.need(count, 1, "tags");
  return Array.from({ length: count }, () => input.int());
}

/** Reads `$Nodes`. */
export function readNodesV4(input: Input, version: number, model: Model, context: ReadContext): void {
  const volumeParameters = new Float64Array(3);
  readBlocks(input, version, context, "nodes", 4, (dimension, tag, isParametric, count) => {
    model.points.reserve(3 * count);
    for (let i = 0; i < count && version > 4; i++) model.addNode(input.size(), input);
    for (let i = 0; i < count; i++) {
      if (version === 4) model.addNode(input.int(), input);
      model.nodeEntities.push(dimension);
      model.nodeEntities.push(tag);
      model.readPoint(input);
      if (!isParametric || dimension === 0) continue;
      if (dimension < 3) model.readParameters(input, dimension);
      else input.reals(volumeParameters, 0, 3);
    }
    if (isParametric && dimension === 3 && count > 0) {
      context.lose("the parameters of the nodes in volumes are left out");
    }
  });
}

/** Reads `$Elements`. */
export function readElementsV4(input: Input, version: number, model: Model, context: ReadContext): void {
  const points = new Uint32Array(MAX_NODES), number = idReader(input, version);
  let memberships = 0;
  readBlocks(input, version, context, "elements", 2, (dimension, tag, code, count) => {
    if (count === 0) return;
    const kind = model.kindOf(code, input), first = model.cellCount;
    for (let i = 0; i < count; i++) {
      const id = number();
      for (let k = 0; k < kind.toFile.length; k++) points[k] = model.pointOf(number(), id, input);
      model.addCell(id, kind, points, tag);
    }
    if (isGhost(model.partitioning, dimension, tag)) { for (let i = 0; i < count; i++) model.ghosts.push(first + i); }
    if (isCut(model.partitioning, dimension, tag)) return;
    const physicals = new Set(model.entities.get(keyOf(dimension, tag))?.physicals.map(Math.abs));
    physicals.delete(0);
    checkSize(4 * (memberships += count * physicals.size), "the physical groups", context);
    for (const physical of physicals) {
      const { cells } = model.group(kind.dimension, physical);
      for (let i = 0; i < count; i++) cells.push(first + i);
    }
  });
}

/** Nodes and elements both come in blocks, each headed by its entity, a number that says its form, and a count. */
function readBlocks(
  input: Input,
  version: number,
  context: ReadContext,
  what: string,
  numbersEach: number,
  readBlock: (dimension: number, tag: number, form: number, count: number) => void,
): void {
  const [blocks, total] = Array.from({ length: version === 4 ? 2 : 4 }, () => input.size());
  input.need(blocks, 4, `blocks of ${what}`);
  let found = 0;
  for (let block = 0; block < blocks; block++) {
    const first = input.int(), second = input.int(), form = input.int(), count = input.size();
    const [dimension, tag] = version === 4 ? [second, first] : [first, second];
    if (dimension < 0 || dimension > 3) throw input.error(`a block of ${what} has the dimension ${dimension}`);
    input.need(count, numbersEach, what);
    readBlock(dimension, tag, form, count);
    found += count;
  }
  if (found !== total) context.warn(`the section claims ${total} ${what}, but its blocks hold ${found}`);
}
