// The symbols of version 1, and its border. assembly/border.ts says what a gate is.

/** How many gates can be named. As a depth, it says that the triangle has none of them. */
export const GATES = 32;

/** The kinds of vertex. A triangle's symbol is `4 * depth + kind`, for its gate and its third vertex. */
export const FRESH = 0, AFTER = 1, BEFORE = 2, OTHER = 3;

/** A vertex symbol is a kind below OTHER, or one of these plus an offset. */
export const FURTHER_AFTER = 3, FURTHER_BEFORE = 4, GATE_END = 5, DIFFERENCE = GATE_END + 2 * GATES;
/** A difference is from a, b or the last vertex that was coded as a difference. */
export const BASES = 3;

/** As contexts, the symbols of triangles fall into this many classes. */
const CLASSES = 17;
/** A table, because a branch on the symbol could not be predicted. */
const CLASS_OF = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, symbol) => {
  return symbol < 12 ? symbol : symbol < 4 * GATES ? 12 | symbol & 3 : 16;
});
/** The first context of each group; those of triangles come first. */
export const VERTEX_CONTEXT = 2 * CLASSES, ROTATION_CONTEXT = VERTEX_CONTEXT + 4, CONTEXTS = ROTATION_CONTEXT + 12;

/** How many right guesses in a row show that the symbols are repeating. */
const TRUSTED_STREAK = 8;
const GUESS_BITS = 12, GUESS_SHIFT = 32 - GUESS_BITS;

/** Gives a triangle its context: the class of the one before it or, where the mesh is regular, a guess at its own. */
export class History {
  context = 0;
  /** The class that last followed each hash. */
  readonly #guesses = new Uint8Array(1 << GUESS_BITS);
  /** A hash of the last 16 classes. Older ones have been shifted out. */
  #hash = 0;
  #streak = 0;

  /** Notes the symbol of a triangle. */
  add(symbol: number): void {
    const group = CLASS_OF[symbol], guesses = this.#guesses, slot = this.#hash >>> GUESS_SHIFT;
    this.#streak = this.#streak + 1 & -(guesses[slot] === group);
    guesses[slot] = group;
    this.#hash = Math.imul((this.#hash << 2) + group + 1, 0x2c1b3c6d);
    this.context = this.#streak < TRUSTED_STREAK ? group : CLASSES + guesses[this.#hash >>> GUESS_SHIFT];
  }
}

/** The context of the rotation of a triangle, from its symbol and the rotation of the one before it. */
export function rotationContext(symbol: number, lastRotation: number): number {
  return ROTATION_CONTEXT + 4 * lastRotation + (symbol & 3);
}

/** The mask for a place in the ring of gates. V8 folds it into the code, as it would not an exported constant. */
const RING = 2 * GATES - 1;

/** The gates that the triangles so far leave open. Vertices are signed 32-bit integers here. */
export class Border {
  /** One more than the highest vertex so far: the next new one, if the buffer is in fetch order. */
  fresh = 0;
  /** The last vertex that was coded as a difference. */
  last = 0;
  /** The start and the end of each recent gate, as a stack in a ring. */
  readonly #gates = new Int32Array(2 * GATES);
  #top = 0;
  /** The vertex after and the vertex before each one on the border. Vertices with the same low bits share an entry. */
  readonly #links: Int32Array;
  readonly #mask: number;

  constructor(triangleCount: number) {
    this.#links = new Int32Array(2 << Math.min(16, 32 - Math.clz32(triangleCount)));
    this.#mask = this.#links.length - 1;
  }

  /** Entry `2 * depth` is the start of the gate at that depth, and the next entry is its end. */
  gateEnd(entry: number): number {
    return this.#gates[this.#top + entry & RING];
  }

  /** The end of the latest gate that starts at `vertex`. */
  after(vertex: number): number {
    return this.#links[vertex << 1 & this.#mask];
  }

  /** The start of the latest gate that ends at `vertex`. */
  before(vertex: number): number {
    return this.#links[vertex << 1 & this.#mask | 1];
  }

  /** The vertex that a symbol below DIFFERENCE names, beside the edge from `a` to `b`. */
  predict(symbol: number, a: number, b: number): number {
    if (symbol === FRESH) return this.fresh;
    if (symbol === AFTER) return this.after(b);
    if (symbol === BEFORE) return this.before(a);
    if (symbol === FURTHER_AFTER) return this.after(this.after(b));
    return symbol === FURTHER_BEFORE ? this.before(this.before(a)) : this.gateEnd(symbol - GATE_END);
  }

  /** What a difference is taken from. */
  base(choice: number, a: number, b: number): number {
    return choice === 0 ? a : choice === 1 ? b : this.last;
  }

  /** Notes that a vertex has been coded. */
  see(vertex: number): void {
    if (vertex >= this.fresh) this.fresh = vertex + 1 | 0;
  }

  /** Adds the triangle (a, b, c), whose first edge is the gate at `depth`. */
  add(depth: number, a: number, b: number, c: number): void {
    const closesAfter = this.after(b) === c, closesBefore = this.before(a) === c;
    if (depth < GATES) this.#remove(depth);
    else if (this.after(a) !== b) this.#open(b, a);
    if (!closesBefore) this.#open(a, c);
    if (!closesAfter) this.#open(c, b);
  }

  #open(start: number, end: number): void {
    const top = this.#top = this.#top - 2 & RING;
    this.#gates[top] = this.#links[end << 1 & this.#mask | 1] = start;
    this.#gates[top + 1] = this.#links[start << 1 & this.#mask] = end;
  }

  #remove(depth: number): void {
    const gates = this.#gates, top = this.#top;
    for (let to = top + 2 * depth & RING, from; to !== top; to = from) {
      from = to - 2 & RING;
      gates[to] = gates[from];
      gates[to + 1] = gates[from + 1];
    }
    this.#top = top + 2 & RING;
  }
}
