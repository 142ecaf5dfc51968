// What the build adds to the exports of every module, for ../kernel.ts.

export { allocate, heapStart, release } from "./memory";
