/** The walk has met no such point yet. */
export const UNMET = -1;

/** What the walk asks of the encoder, which has the mesh. The decoder reads the answers from the stream. */
export interface Answers {
  /** Of the current face: its type and size, and 1 if the walk goes round it backward. */
  readonly type: number;
  readonly size: number;
  readonly flipped: number;
  /** Enters the first face of the file that is not yet visited. `first` is its first corner in the walk. */
  start(first: number): void;
  /** Enters the face beyond a gate that starts at the walk's point `from`. Returns 1, or 0 if there is none left. */
  cross(gate: number, from: number, first: number): number;
  /** The walk's number for corner `k` of the current face, or UNMET. */
  point(k: number): number;
  /** Gives corner `k` of the current face its number in the walk. */
  meet(k: number, number: number): void;
}
