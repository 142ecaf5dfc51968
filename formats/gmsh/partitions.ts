// In version 4 a partitioned mesh lies on entities of its own, each cut from an entity of the geometry. A partition may
// also have a ghost entity, for copies of its neighbours' elements.

import { asList, asNumber, asRecord, type Value } from "../../plugin.ts";
import type { Input } from "../shared/input.ts";
import type { Output } from "./output.ts";
import { keyOf } from "./syntax.ts";

/** What `$PartitionedEntities` says beyond what `$Entities` does. */
export interface Partitioning {
  /** The number of partitions. */
  count: number;
  /** The partition of each ghost entity, by its tag. */
  ghosts: Map<number, number>;
  /** By the key of each entity: the dimension and the tag of its parent, then its partitions. */
  parents: Map<number, number[]>;
}

/** Whether elements with this entity are ghosts. A ghost entity has a tag, but no line among the entities. */
export function isGhost(partitioning: Partitioning | undefined, dimension: number, tag: number): boolean {
  return partitioning !== undefined && partitioning.ghosts.has(tag) && !partitioning.parents.has(keyOf(dimension, tag));
}

/** Whether the entity lies between partitions. It then lists the groups of the one that it cuts, but is in none. */
export function isCut(partitioning: Partitioning | undefined, dimension: number, tag: number): boolean {
  return (partitioning?.parents.get(keyOf(dimension, tag))?.[0] ?? dimension) !== dimension;
}

/** The partitioning as an attachment holds it. */
export function partitioningToValue({ count, ghosts, parents }: Partitioning): Value {
  return { count, ghosts: [...ghosts], parents: Array.from(parents, ([key, parent]) => [key, ...parent]) };
}

/** Undoes {@linkcode partitioningToValue}. */
export function partitioningFromValue(value: Value | undefined): Partitioning | undefined {
  const { count, ghosts, parents } = asRecord(value);
  if (typeof count !== "number") return undefined;
  return {
    count,
    ghosts: new Map(rowsOf(ghosts, 2).map(([tag, partition]) => [tag, partition])),
    parents: new Map(rowsOf(parents, 3).map(([key, ...parent]) => [key, parent])),
  };
}

/** Reads `$GhostElements`: for each, its id, its own partition, and those in which it is a ghost. */
export function readGhosts(input: Input, number: () => number): Value {
  const count = number();
  input.need(count, 3, "ghost elements");
  return Array.from({ length: count }, () => {
    const [id, owner, length] = [number(), input.int(), number()];
    input.need(length, 1, "partitions");
    return [id, owner, ...Array.from({ length }, () => input.int())];
  });
}

/** Writes what {@linkcode readGhosts} gives. */
export function writeGhosts(out: Output, value: Value): Uint8Array {
  const rows = rowsOf(value, 2);
  out.line("$GhostElements").size(rows.length).row();
  for (const [id, owner, ...partitions] of rows) out.size(id).int(owner).ints(partitions).row();
  return out.end("GhostElements");
}

function rowsOf(value: Value | undefined, least: number): number[][] {
  const rows = asList(value).map((row) => asList(row).map((x) => asNumber(x) ?? 0));
  return rows.filter((row) => row.length >= least);
}
