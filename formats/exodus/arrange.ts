// In Exodus every element is in one block, and a block is a run of elements of one type.

import {
  asRecord,
  cellCount,
  elementAt,
  type ElementType,
  type Mesh,
  type MeshSet,
  quote,
  renumber,
  sequence,
  takeIds,
  toElements,
  verticesToPointSets,
  type WriteContext,
} from "../../plugin.ts";
import { absorbBoundaryCells, withLabelsAsSets } from "../shared/regions.ts";
import { ELEMENTS } from "./elements.ts";

/** A block that is to be written. */
export interface Block {
  /** What gives it a name and an id. Its members are not used. */
  set: MeshSet;
  /** Undefined if the block is empty. */
  element?: ElementType<string>;
  start: number;
  size: number;
}

/** A mesh whose cells are in the order of its blocks, and whose sets are the others. */
export interface Arranged {
  mesh: Mesh;
  blocks: Block[];
  pointIds?: Float64Array;
  cellIds?: Float64Array;
}

const UNNAMED: MeshSet = { name: "", kind: "cell", members: new Uint32Array(0) };

/** Fits a mesh to the elements and blocks of Exodus. */
export function arrange(input: Mesh, context: WriteContext): Arranged {
  const isNative = input.extras.exodus !== undefined;
  const marked = isNative ? input : verticesToPointSets(withLabelsAsSets(input), context);
  const fitted = toElements(marked, ELEMENTS, context, "exodus");
  const points = takeIds(isNative ? fitted : absorbBoundaryCells(fitted, context), "point", Number.MAX_SAFE_INTEGER);
  const { mesh: unordered, ids } = takeIds(points.mesh, "cell", Number.MAX_SAFE_INTEGER);
  const { blocks, order } = findBlocks(unordered), taken = new Set(blocks.map(({ set }) => set));
  const mesh = { ...unordered, sets: unordered.sets.filter((set) => !taken.has(set)) };
  if (order.every((cell, i) => cell === i)) return { mesh, blocks, pointIds: points.ids, cellIds: ids };

  context.lose("the cells change order, since Exodus lists them by block; their ids tell the old order");
  for (const { name, positional } of mesh.attachments) {
    if (positional) context.lose(`${quote(name)} depends on the order of the cells, and is left out`);
  }
  const attachments = mesh.attachments.filter(({ positional }) => !positional);
  const cellIds = Float64Array.from(order, (cell) => ids?.[cell] ?? cell + 1);
  return { mesh: renumber({ ...mesh, attachments }, { cells: order }), blocks, pointIds: points.ids, cellIds };
}

function wasBlock(set: MeshSet): boolean {
  return set.kind === "cell" && asRecord(set.extras?.exodus).element !== undefined;
}

/** The blocks in the order of their first cells, and the cells in the order of the blocks. */
function findBlocks(mesh: Mesh): { blocks: Block[]; order: Uint32Array } {
  const { sets, owners } = partition(mesh), { types } = mesh.cells, found = new Map<number, Block>();
  const keyOf = (cell: number): number => 256 * owners[cell] + types[cell];
  for (let cell = 0; cell < types.length; cell++) {
    if (!found.has(keyOf(cell))) {
      const set = sets[owners[cell] - 1] ?? UNNAMED;
      found.set(keyOf(cell), { set, element: elementAt(ELEMENTS, mesh, cell), start: 0, size: 0 });
    }
    found.get(keyOf(cell))!.size++;
  }
  const blocks = [...found.values()], order = sequence(types.length);
  let start = 0;
  for (const block of blocks) {
    const { set, size, element } = block;
    // A set of several types gives a block for each, and stays as an element set.
    if (set !== UNNAMED && size < set.members.length) block.set = { ...UNNAMED, name: `${set.name}_${element!.code}` };
    Object.assign(block, { start, size: 0 });
    start += size;
  }
  for (let cell = 0; cell < types.length; cell++) {
    const block = found.get(keyOf(cell))!;
    order[block.start + block.size++] = cell;
  }
  mesh.sets.filter(wasBlock).forEach((set, place) => {
    if (set.members.length === 0) blocks.splice(place, 0, { set, start: 0, size: 0 });
  });
  return { blocks, order };
}

/** Sets that share no cell, and for each cell the number of its set from 1, or 0. */
function partition(mesh: Mesh): { sets: MeshSet[]; owners: Uint32Array } {
  const count = cellCount(mesh), rank = (set: MeshSet): number => wasBlock(set) ? 0 : set.role === "material" ? 1 : 2;
  const candidates = mesh.sets.filter((set) =>
    wasBlock(set) || (set.kind === "cell" && !set.extras?.exodus && set.role !== "boundary" && !set.values?.length)
  ).sort((a, b) => rank(a) - rank(b));
  const choose = (among: MeshSet[]): { sets: MeshSet[]; owners: Uint32Array } => {
    const owners = new Uint32Array(count), sets: MeshSet[] = [];
    for (const set of among) {
      if (set.members.some((cell) => owners[cell] > 0)) continue;
      sets.push(set);
      for (const cell of set.members) owners[cell] = sets.length;
    }
    return { sets, owners };
  };
  // A deck often has a set of all its elements beside one for each region, and the regions are the better blocks.
  const parts = choose(candidates.filter((set) => set.members.length < count || wasBlock(set)));
  return parts.owners.includes(0) ? choose(candidates) : parts;
}
