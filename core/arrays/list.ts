import { type ArrayOf, newArray, type NumberType, type PlainArray } from "./arrays.ts";

/** The number types whose values are JavaScript numbers. */
export type PlainType = Exclude<NumberType, "int64" | "uint64">;

/** A typed array that grows, for input that does not say its length. */
export class List<T extends PlainType> {
  /** The values so far, then spare room. A `push` may replace the array. */
  values: ArrayOf[T];
  /** How many values it holds. */
  length = 0;
  readonly #type: T;

  /** Makes an empty list. */
  constructor(type: T, capacity = 64) {
    this.#type = type;
    this.values = newArray(type, capacity);
  }

  /** Adds a value at the end. */
  push(value: number): void {
    if (this.length === this.values.length) this.reserve(1);
    this.values[this.length++] = value;
  }

  /** Makes room for `count` more values. */
  reserve(count: number): void {
    if (this.length + count <= this.values.length) return;
    const larger = newArray(this.#type, Math.max(this.length + count, 2 * this.length));
    (larger as PlainArray).set(this.values as PlainArray);
    this.values = larger;
  }

  /** The values, in an array of just their length. */
  finish(): ArrayOf[T] {
    return (this.length === this.values.length ? this.values : this.values.slice(0, this.length)) as ArrayOf[T];
  }
}
