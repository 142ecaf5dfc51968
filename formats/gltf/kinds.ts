/** The attachment that holds all of a glTF file but its geometry. */
export const SCENE = "gltf/scene";
