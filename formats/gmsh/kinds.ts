/**
 * The kind of attachment that holds a section which is no part of a Mesh. Its data has the `bytes`, and for a section
 * whose layout depends on them, the `version` and `encoding` of its file. `$Periodic`, `$PartitionedEntities` and
 * `$GhostElements` have their `content` instead, which can be written in another layout.
 */
export const SECTION = "gmsh/section";
