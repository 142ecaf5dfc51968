/**
 * The kind of attachment that holds a section which we do not interpret. Its data has the `bytes`, and for a section
 * whose layout depends on them, the `version` and `encoding` of its file.
 */
export const SECTION = "gmsh/section";
