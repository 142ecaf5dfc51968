// The one door to three.js.

// @ts-types="npm:@types/three@0.187.0"
export * from "npm:three@0.187.0";
// @ts-types="npm:@types/three@0.187.0/examples/jsm/controls/OrbitControls.d.ts"
export { OrbitControls } from "npm:three@0.187.0/examples/jsm/controls/OrbitControls.js";
export { MeshpackLoader } from "../three.ts";
