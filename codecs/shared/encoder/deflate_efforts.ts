/** Deflate's compression level for each of meshpack's levels. */
export const EFFORTS = { fast: 1, default: 6, max: 9 } as const;
