/**
 * The kind of attachment that marks a patch whose faces match those of another by their order, so that the mesh must
 * not be renumbered.
 */
export const COUPLING = "openfoam/coupling";
