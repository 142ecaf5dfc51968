// OBJ's three lists, `v`, `vt` and `vn`, which are numbered apart.

import {
  byteColors,
  type Field,
  List,
  MeshError,
  NO_INDEX,
  plural,
  type ReadContext,
  type Scanner,
} from "../../plugin.ts";

/** Rows of numbers, where a row that is short or absent is filled up. */
class Rows {
  /** The longest row so far. */
  width = 0;
  count = 0;
  #values = new List("float64");
  readonly #filler: number;

  constructor(filler: number) {
    this.#filler = filler;
  }

  /** Adds `length` numbers from `row`, as the row `index`. */
  put(index: number, row: Float64Array, length: number): void {
    if (length > this.width) this.#widen(length);
    this.fillTo(index);
    for (let k = 0; k < this.width; k++) this.#values.push(k < length ? row[k] : this.#filler);
    this.count++;
  }

  fillTo(count: number): this {
    for (; this.count < count; this.count++) for (let k = 0; k < this.width; k++) this.#values.push(this.#filler);
    return this;
  }

  finish(): Float64Array {
    return this.#values.finish();
  }

  #widen(width: number): void {
    const old = this.#values.values;
    this.#values = new List("float64");
    for (let row = 0; row < this.count; row++) {
      for (let k = 0; k < width; k++) this.#values.push(k < this.width ? old[row * this.width + k] : this.#filler);
    }
    this.width = width;
  }
}

const row = new Float64Array(4);

/** Reads the rest of a line into `row`, and returns how many numbers it had. */
function readRow(scanner: Scanner, most: number): number {
  let length = 0;
  while (length < most && !scanner.atLineEnd()) row[length++] = scanner.number();
  if (!scanner.atLineEnd()) throw scanner.expected("the end of the line");
  return length;
}

/** A list that corners refer to. A corner may refer to a later entry, so the highest is checked at the end. */
abstract class VertexList {
  count = 0;
  protected readonly noun: string;
  protected highest = 0;
  #highestLine = 0;

  constructor(noun: string) {
    this.noun = noun;
  }

  /** Reads a reference, and returns the entry's number from 0. */
  reference(scanner: Scanner, index: number = scanner.integer()): number {
    if (index > this.highest) {
      this.highest = index;
      this.#highestLine = scanner.line;
    }
    if (index > 0) return index - 1;
    if (index === 0) throw scanner.error(`a corner uses ${this.noun} 0, but OBJ counts from 1`);
    if (index + this.count >= 0) return index + this.count;
    throw scanner.error(`a corner uses ${this.noun} ${index}, but only ${this.count} come before it`);
  }

  protected checkReferences(): void {
    if (this.highest <= this.count) return;
    const reason = `a corner uses ${this.noun} ${this.highest}, but the file defines ${this.count}`;
    throw new MeshError(reason, { line: this.#highestLine });
  }
}

/** The `v` statements: x, y and z, then a weight, or a colour with or without alpha. */
export class Positions extends VertexList {
  readonly #points = new List("float64");
  readonly #weights = new Rows(1);
  readonly #colors = new Rows(1);
  #colored = 0;

  constructor() {
    super("vertex");
  }

  read(scanner: Scanner): void {
    for (let k = 0; k < 3; k++) this.#points.push(scanner.number());
    const length = readRow(scanner, 4);
    if (length === 2) throw scanner.error("a vertex has 5 numbers; expected 3, 4 with a weight, or 6 with a colour");
    if (length > 0) (length === 1 ? this.#weights : this.#colors).put(this.count, row, length);
    if (length > 1) this.#colored++;
    this.count++;
  }

  finish(context: ReadContext): { points: Float64Array; fields: Field[] } {
    this.checkReferences();
    const fields: Field[] = [], { count } = this;
    if (this.#weights.width > 0) {
      fields.push({ name: "weight", location: "point", components: 1, values: this.#weights.fillTo(count).finish() });
    }
    if (this.#colored > 0) {
      const given = this.#colors.fillTo(count).finish(), bytes = this.#colored === count && byteColors(given);
      fields.push({
        name: "color",
        location: "point",
        components: this.#colors.width,
        role: "color",
        values: bytes || given,
        ...bytes && { extras: { obj: { bytes: true } } },
      });
      const bare = count - this.#colored;
      if (bare > 0) context.warn(`white is given to the ${plural(bare, "vertex", "vertices")} without a colour`);
    }
    return { points: this.#points.finish(), fields };
  }
}

/** The `vt` or the `vn` statements, and which of them each corner uses. */
export class CornerValues extends VertexList {
  readonly #role: "texcoord" | "normal";
  readonly #rows = new Rows(0);
  readonly #indices = new List("uint32");
  #zeroLine?: number;

  constructor(role: "texcoord" | "normal") {
    super(role === "normal" ? "normal" : "texture coordinate");
    this.#role = role;
  }

  read(scanner: Scanner): void {
    const length = readRow(scanner, 3);
    if (length < (this.#role === "normal" ? 3 : 1)) throw scanner.expected("a number");
    this.#rows.put(this.count++, row, length);
  }

  /** Reads the reference of the corner with this number. */
  readCorner(scanner: Scanner, corner: number): void {
    this.#fillTo(corner);
    // Some programs write 0 for a corner that has none.
    const index = scanner.integer();
    if (index === 0) this.#zeroLine ??= scanner.line;
    this.#indices.push(index === 0 ? NO_INDEX : this.reference(scanner, index));
  }

  finish(corners: number, context: ReadContext): Field[] {
    if (this.count === 0) {
      // Files whose `vn` or `vt` lines were stripped are common, and whole in every other way.
      if (this.highest > 0) context.warn(`corners refer to ${this.noun}s, but the file defines none`);
      return [];
    }
    this.checkReferences();
    if (this.#zeroLine) {
      context.warn(
        `OBJ counts from 1, so corners with ${this.noun} 0 get none; the first is on line ${this.#zeroLine}`,
      );
    }
    this.#fillTo(corners);
    const role = this.#role, values = this.#rows.finish(), indices = this.#indices.finish();
    return [{ name: role, location: "corner", components: this.#rows.width, role, values, indices }];
  }

  #fillTo(corners: number): void {
    while (this.#indices.length < corners) this.#indices.push(NO_INDEX);
  }
}
