/**
 * The kind of attachment that marks a patch whose faces match those of another by their order, so that the mesh must
 * not be renumbered.
 */
export const COUPLING = "openfoam/coupling";

/** The kind of attachment that holds the files in `system` and `constant`, by their paths. */
export const SETTINGS = "openfoam/settings";
