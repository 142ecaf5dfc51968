import type { Location } from "../../plugin.ts";

/** The versions that are written. 1 to 2.1 come back as 2.2, and 4.0 as 4.1. */
export type Version = "2.2" | "4.1";

/**
 * The fields that tie a mesh to its geometry. On a cell: the tag of its entity. On a point: the dimension and the tag.
 * Each is absent where it says nothing; see `defaultEntity`.
 */
export const ENTITY = "gmsh:entity";

/** The point field with each node's u and v on its curve or surface. */
export const PARAMETERS = "gmsh:parameters";

/** The cell field with the tags after the second in version 2.2: the number of partitions, then each. */
export const PARTITIONS = "gmsh:partitions";

/** VTK's cell field in which 1 marks a copy of a cell of another partition. */
export const GHOSTS = "vtkGhostType";

/** How many of these tags of version 2.2 say anything: zeros at the end do not, unless they are partitions. */
export function partitionTagCount(tags: Int32Array): number {
  const count = tags.findLastIndex((tag) => tag !== 0) + 1;
  return count === 0 ? 0 : Math.min(tags.length, Math.max(count, 1 + tags[0]));
}

/** The sections of data, by what they lie on. */
export const DATA_SECTIONS = {
  point: "NodeData",
  cell: "ElementData",
  corner: "ElementNodeData",
} satisfies Record<Exclude<Location, "mesh">, string>;

/** What cannot be between the quotes of a name. */
export const UNSAFE = /[\p{Cc}"]/u;

/** A point, curve, surface or volume of the geometry. */
export interface Entity {
  dimension: number;
  tag: number;
  /** The place of a point; of the others, the least and the greatest corner. */
  box: number[];
  /** Its physical groups. A tag is negative where the entity is turned over. */
  physicals: number[];
  /** The entities that bound it, with signs likewise. */
  bounds: number[];
}

/** One number for a dimension and a tag, which together name an entity or a physical group. */
export function keyOf(dimension: number, tag: number): number {
  return 4 * tag + dimension;
}
