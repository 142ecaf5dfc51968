/**
 * Containers in three.js. docs/three.md leads from a .glb file to a scene.
 *
 * ```ts ignore
 * import { MeshpackLoader } from "./three.ts";
 *
 * const { scene, animations } = await new MeshpackLoader().loadAsync("fox.mpk");
 * ```
 *
 * @module
 */

export { MeshpackLoader } from "./integrations/three/loader.ts";
