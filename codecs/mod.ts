// The built-in codecs. Where two tie, the earlier wins, and a module lists its exports in the order of their names.

export { byteMix } from "./byte-mix/codec.ts";
export { circumcentres } from "./circumcentres/codec.ts";
export { cornerRows } from "./corner-rows/codec.ts";
export { deflate } from "./deflate/codec.ts";
export { deltaAns } from "./delta-ans/codec.ts";
export { deltaHuffman } from "./delta-huffman/codec.ts";
export { facePatches } from "./face-patches/codec.ts";
export { floatSplit } from "./float-split/codec.ts";
export { hexDfcm } from "./hex-dfcm/codec.ts";
export { hexFront } from "./hex-front/codec.ts";
export { hexSpectral } from "./hex-spectral/codec.ts";
export { indexLinks } from "./index-links/codec.ts";
export { indexLz } from "./index-lz/codec.ts";
export { indexMoves } from "./index-moves/codec.ts";
export { leastSquares } from "./least-squares/codec.ts";
export { rowCopies } from "./row-copies/codec.ts";
export { sharedFaces } from "./shared-faces/codec.ts";
export { stencil } from "./stencil/codec.ts";
export { surfaceBorder } from "./surface-border/codec.ts";
export { tetFront } from "./tet-front/codec.ts";
export { tour } from "./tour/codec.ts";
export { triPairs } from "./tri-pairs/codec.ts";
