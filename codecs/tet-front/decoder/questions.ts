/** A model of the open gate. Each question codes the answer that it is given, which a decoder ignores, and returns it. */
export interface Questions {
  /** Prepares for the gates at a point. */
  focus(point: number): void;
  /** Prepares for the gate. */
  open(): void;
  /** The lower, the likelier the cell is to cover the wing. Negative if it is not worth a question. */
  rank(wing: number): number;
  /** C0 to C2, by `symbol`. `covered` is the number of wings that have this tip. */
  isTip(wing: number, symbol: number, covered: number, rank: number, answer: boolean): boolean;
  isBorder(answer: boolean): boolean;
  isNew(answer: boolean): boolean;
  /** Codes the apex as one of the new, or of the reached, points that lie near, or returns -1 if it is none. */
  pick(isNew: boolean, apex: number): number;
}
