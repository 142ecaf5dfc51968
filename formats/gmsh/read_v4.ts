import { checkSize, type ReadContext } from "../../plugin.ts";
import type { Input } from "./input.ts";
import { kindOf, type Model } from "./model.ts";
import { type Entity, keyOf } from "./syntax.ts";

/** Reads `$Entities`, or `$PartitionedEntities` as if they were the same. */
export function readEntities(input: Input, isPartitioned: boolean, entities: Map<number, Entity>): void {
  if (isPartitioned) {
    input.size();
    readInts(input, 2);
  }
  Array.from({ length: 4 }, () => input.size()).forEach((count, dimension) => {
    input.need(count, 5, "entities");
    for (let i = 0; i < count; i++) {
      const tag = input.int(), box = new Float64Array(dimension === 0 ? 3 : 6);
      // A face between partitions lists the groups of the volume that it cuts, but is in none.
      let isInGroups = true;
      if (isPartitioned) {
        isInGroups = input.int() === dimension;
        input.int();
        readInts(input);
      }
      input.reals(box, 0, box.length);
      const physicals = readInts(input).filter(() => isInGroups), bounds = dimension === 0 ? [] : readInts(input);
      entities.set(keyOf(dimension, tag), { dimension, tag, box: [...box], physicals, bounds });
    }
  });
}

/** Reads a count, and that many rows of ints. */
function readInts(input: Input, width = 1): number[] {
  const count = input.size();
  input.need(count, width, "tags");
  return Array.from({ length: count * width }, () => input.int());
}

/** Reads `$Nodes`. */
export function readNodesV4(input: Input, model: Model, context: ReadContext): void {
  const volumeParameters = new Float64Array(3);
  readBlocks(input, "nodes", 4, (dimension, tag, isParametric, count) => {
    model.points.reserve(3 * count);
    for (let i = 0; i < count; i++) model.addNode(input.size(), input);
    for (let i = 0; i < count; i++) {
      model.nodeEntities.push(dimension);
      model.nodeEntities.push(tag);
      model.readPoint(input);
      if (!isParametric || dimension === 0) continue;
      if (dimension < 3) model.readParameters(input, dimension);
      else input.reals(volumeParameters, 0, 3);
    }
    if (isParametric && dimension === 3) context.lose("the parameters of the nodes in volumes are left out");
  });
}

/** Reads `$Elements`. */
export function readElementsV4(input: Input, entities: Map<number, Entity>, model: Model, context: ReadContext): void {
  const points = new Uint32Array(27);
  let memberships = 0;
  readBlocks(input, "elements", 2, (dimension, tag, code, count) => {
    if (count === 0) return;
    const kind = kindOf(code, input), first = model.cellCount;
    for (let i = 0; i < count; i++) {
      const id = input.size();
      for (let k = 0; k < kind.toVtk.length; k++) points[k] = model.pointOf(input.size(), id, input);
      model.addCell(id, kind, points, tag);
    }
    const physicals = new Set(entities.get(keyOf(dimension, tag))?.physicals.map(Math.abs));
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
  what: string,
  numbersEach: number,
  readBlock: (dimension: number, tag: number, form: number, count: number) => void,
): void {
  const [blocks, total] = Array.from({ length: 4 }, () => input.size());
  input.need(blocks, 4, `blocks of ${what}`);
  let found = 0;
  for (let block = 0; block < blocks; block++) {
    const dimension = input.int(), tag = input.int(), form = input.int(), count = input.size();
    if (dimension < 0 || dimension > 3) throw input.error(`a block of ${what} has the dimension ${dimension}`);
    input.need(count, numbersEach, what);
    readBlock(dimension, tag, form, count);
    found += count;
  }
  if (found !== total) throw input.error(`the section claims ${total} ${what}, but its blocks hold ${found}`);
}
