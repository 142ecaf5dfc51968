/** The attachment that holds all of a glTF file but its geometry. */
export const SCENE = "gltf/scene";

/** The names of the label fields. Each is absent where all its values would be 0. */
export const LABELS = { point: "gltf:block", cell: "gltf:primitive" } as const;

/** The field that marks the coordinates of -1 that a file gave as -128 or -32768, and not as the integer above. */
export const BELOW_UNIT = "gltf:below-unit";
