// What both modules export.

export { setMesh } from "./mesh";
export { beginArray, loadNumbers } from "./model";
export { makeStencils } from "./stencils";
export { makeInverseDistances, makeMeans, termsAt, transfer } from "./transfers";
