// Attributes of our own, for what VTK's files and XDMF have no place for. Other readers ignore them.

import type { FieldRole } from "../../plugin.ts";

/** The role of an array, where the format's own marks do not give it. */
export const ROLE = "meshpack_role";

/** The values of {@linkcode ROLE}. */
export const ROLES: readonly FieldRole[] = ["scalar", "vector", "tensor", "normal", "texcoord", "color", "id", "label"];

/** The title of the mesh. */
export const TITLE = "meshpack_title";

/** The names of an array's components, a line for each. */
export const COMPONENT_NAMES = "meshpack_components";
