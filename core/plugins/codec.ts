import type { NumberArray, NumberType } from "../arrays/arrays.ts";
import type { CellLayout } from "../mesh/cells.ts";
import type { Cells, FieldRole, Grid, Location, Mesh, Reordering } from "../mesh/mesh.ts";

/** How hard the encoder looks for a small encoding. */
export type Level = "fast" | "default" | "max";

/**
 * What an array of a mesh is.
 *
 * - `indices`: `Cells.indices`, as uint32. `components` is the size of the cells if all have one size, else 1.
 * - `points`: the coordinates; uint32 if they are quantized.
 * - `field`: the values of a field; uint32 if they are quantized.
 * - `corner-indices`: `Field.indices`, as uint32.
 * - `members`: the members of all point and cell sets, one set after another, as uint32.
 * - `face-members`: the same for face sets, with two components.
 * - `other`: cell types and sizes, the faces of polyhedra, strings, and so on.
 */
export type PartKind = "indices" | "points" | "field" | "corner-indices" | "members" | "face-members" | "other";

/** One array of a mesh, as both the encoder and the decoder know it. */
export interface Part {
  /** What it is. */
  kind: PartKind;
  /** The type of its values. */
  type: NumberType;
  /** The number of values: a multiple of `components`, and never 0. */
  length: number;
  /** The values in a row. */
  components: number;
  /** What it has a row for. A block of an array, and the shared rows of an indexed corner field, have `mesh`. */
  location: Location;
  /** What a field means. */
  role?: FieldRole;
  /** For a field with `indices`: the row of each corner. Given with `cells`. */
  indices?: Uint32Array;
  /** For members: the number of rows in each set. */
  runs?: readonly number[];
}

/** Another field of the same time step, as it is stored. */
export interface KnownField {
  /** What it is. */
  part: Part;
  /** Its values. */
  values: NumberArray;
}

/** What was decoded before a part. Anything may be absent, and a codec must not change any of it. */
export interface Context {
  /** The number of points in the mesh. */
  pointCount: number;
  /** The mesh's grid, if it is structured. */
  grid?: Grid;
  /** The types and sizes of the cells. Always given for `indices`. */
  layout?: CellLayout;
  /**
   * The cells. Given for parts after `indices`; for the points, only if the indices did not use them. Of the parts of
   * the kind `other`, only the faces of polyhedra get them, without `faces`.
   */
  cells?: Cells;
  /** The coordinates. Given for parts after `points`, and for `indices`. */
  points?: Float32Array | Float64Array;
  /** The `order` section that the points were stored with, if any. Given with `points`, but not for `indices`. */
  pointOrder?: Uint8Array;
  /** The same part in up to two earlier time steps, the latest first. Empty at a key step. */
  previous: readonly NumberArray[];
  /** For a field of the points or the cells: other such fields. The decoder gets those of `uses.fields`, in that order. */
  fields?: readonly KnownField[];
  /** A place to keep what other parts can use again, such as adjacency. It is empty whenever the cells are new. */
  cache: Map<string, unknown>;
}

/** What the encoder knows besides. */
export interface EncodeContext extends Context {
  /** How hard to look. The decoder is not told. */
  level: Level;
  /** Present if this part may answer with a {@linkcode Reordering}. */
  reorder?: boolean;
  /** For `points`: the mesh's point fields, to help choose an order. The decoder does not have them. */
  pointFields?: Mesh["fields"];
}

/** A part in its stored form. */
export interface Encoding {
  /** The values. */
  data: Uint8Array;
  /** The permutations, where the codec visits the values in its own order but returns them in the user's. */
  order?: Uint8Array;
  /** What `decode` needs of the context, beside `pointCount`, `grid` and `layout`. It is given nothing else. */
  uses?: Uses;
  /**
   * Only where `context.reorder` allows it: the mesh is to be renumbered this way, and `decode` gives the renumbered
   * values, with a renumbered context.
   */
  reordering?: Reordering;
}

/** The pieces of a {@linkcode Context} that an encoding depends on. */
export interface Uses {
  /** `cells`, and the part's `indices`. */
  cells?: boolean;
  /** `points` and `pointOrder`. If the indices use the points, the points are coded without the cells. */
  points?: boolean;
  /** How many of `previous`. */
  previous?: number;
  /** Places in `fields`. */
  fields?: readonly number[];
}

/** A way to store an array exactly. The same input gives the same bytes on every engine. */
export interface Codec {
  /** The name that is stored in the file. It never changes its meaning. */
  name: string;
  /** One line for `meshpack plugins`. */
  description: string;
  /** The levels at which it competes without being named; all, by default. */
  levels?: readonly Level[];
  /**
   * True if it codes any run of rows with no context but `previous`. A large array is then cut into blocks,
   * which workers share, and the codec is judged on a sample.
   */
  blocks?: boolean;
  /** True if it decodes many times slower than deflate. Below `max` it must then save a fifth over the others. */
  slow?: boolean;
  /** True if it can answer with a {@linkcode Reordering}. */
  reorders?: boolean;
  /** Whether it takes this part. A quick test that does not look at the values. */
  accepts(part: Part, context: EncodeContext): boolean;
  /** About how many bytes `encode` would give, at a small fraction of its cost. Without it, the codec is simply run. */
  estimate?(values: NumberArray, part: Part, context: EncodeContext): number;
  /** Encodes the values, or declines with undefined. */
  encode(values: NumberArray, part: Part, context: EncodeContext): Encoding | undefined;
  /**
   * Fills `values`, which has the part's type and length and holds zeros. On damaged input it throws or fills in
   * anything, but it ends, in time and memory in proportion to the mesh.
   */
  decode(encoding: Pick<Encoding, "data" | "order">, values: NumberArray, part: Part, context: Context): void;
}
