import type { Input } from "../shared/input.ts";
import { type Kind, MAX_NODES, type Model } from "./model.ts";
import { partitionTagCount } from "./syntax.ts";

/** An element has its group, its entity, and the few partitions that it is in. */
const MAX_TAGS = 64;

/** Reads the `count` rows of `$Nodes`, or of `$ParametricNodes`. */
export function readNodesV2(input: Input, count: number, isParametric: boolean, model: Model): void {
  input.need(count, 4, "nodes");
  model.points.reserve(3 * count);
  for (let i = 0; i < count; i++) {
    model.addNode(input.int(), input);
    model.readPoint(input);
    if (!isParametric) continue;
    const dimension = input.int();
    model.nodeEntities.push(dimension);
    model.nodeEntities.push(input.int());
    if (dimension === 1 || dimension === 2) model.readParameters(input, dimension);
  }
}

/**
 * Reads the `count` rows of `$Elements`, or of version 1's `$ELM`. An element that only repeats the one before it for
 * another physical group is the same cell.
 */
export function readElementsV2(input: Input, count: number, version: number, isBinary: boolean, model: Model): void {
  input.need(count, 2, "elements");
  const points = new Uint32Array(MAX_NODES), tags = new Int32Array(MAX_TAGS);
  let kind: Kind | undefined, lastKind: Kind | undefined, lastEntity = 0, lastPhysical = 0;
  for (let i = 0, leftInBlock = 0, tagCount = 0; i < count; i++) {
    while (isBinary && leftInBlock === 0) {
      kind = model.kindOf(input.int(), input);
      leftInBlock = input.int();
      tagCount = input.int();
      if (leftInBlock < 0 || leftInBlock > count - i) throw input.error(`a block claims ${leftInBlock} elements`);
    }
    const id = input.int();
    if (isBinary) leftInBlock--;
    else {
      kind = model.kindOf(input.int(), input);
      tagCount = version < 2 ? 2 : input.int();
    }
    if (tagCount < 0 || tagCount > MAX_TAGS) throw input.error(`element ${id} claims ${tagCount} tags`);
    for (let k = 0; k < tagCount; k++) tags[k] = input.int();
    const size = kind!.toFile.length, claimed = version < 2 ? input.int() : size;
    if (claimed !== size) throw input.error(`element ${id} claims ${claimed} nodes, but its type has ${size}`);
    const physical = tagCount > 0 ? tags[0] : 0, entity = tagCount > 1 ? tags[1] : 0;
    const group = physical === 0 ? undefined : model.group(kind!.dimension, Math.abs(physical)), members = group?.cells;
    if (physical < 0) group!.turned.add(entity);
    let isRepeat = kind === lastKind && entity === lastEntity && lastPhysical !== 0 && members !== undefined &&
      members.values[members.length - 1] !== model.cellCount - 1;
    for (let k = 0; k < size; k++) {
      const point = model.pointOf(input.int(), id, input);
      isRepeat &&= point === points[k];
      points[k] = point;
    }
    if (isRepeat) model.repeatCell(id);
    else model.addCell(id, kind!, points, entity);
    members?.push(model.cellCount - 1);
    if (tagCount > 2) addPartitions(tags.subarray(2, tagCount), version, model);
    lastKind = kind;
    lastEntity = entity;
    lastPhysical = physical;
  }
}

/** Version 2.2 counts an element's partitions first. Earlier versions have just one, which is 0 for none. */
function addPartitions(given: Int32Array, version: number, model: Model): void {
  const tags = version < 2.2 && given[0] !== 0 ? Int32Array.of(1, ...given) : given;
  for (let k = partitionTagCount(tags) - 1; k >= 0; k--) model.addPartitionTag(k, tags[k]);
}
