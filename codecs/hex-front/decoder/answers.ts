/** The walk has met no such point yet. */
export const UNMET = -1;

/** What the walk asks of the encoder, which has the mesh. The decoder reads the answers from the stream. */
export interface Answers {
  /** 1 if the walk has the current cell as a mirror image. */
  readonly flipped: number;
  /** Enters the first cell of the file that is not yet taken. */
  start(): void;
  /** Enters a cell that has the face of the walk's four points from `base[at]`, and returns whether there is one. */
  cross(base: Uint32Array, at: number): boolean;
  /** The walk's number for corner `k` of the current cell, or UNMET. */
  point(k: number): number;
  /** Gives corner `k` of the current cell its number in the walk. */
  meet(k: number, number: number): void;
}
