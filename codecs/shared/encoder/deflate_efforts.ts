/** The level of deflate for each of ours. */
export const EFFORTS = { fast: 1, default: 6, max: 9 } as const;
