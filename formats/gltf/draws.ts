// Between cells and what a primitive draws: a mode and a list of vertices.

import {
  type Cells,
  CellType,
  gather,
  List,
  MeshError,
  NO_INDEX,
  type PlainArray,
  sameBits,
  uniformCells,
  type Value,
} from "./kit.ts";

export const POINTS = 0, LINES = 1, LINE_LOOP = 2, LINE_STRIP = 3, TRIANGLES = 4, TRIANGLE_STRIP = 5, TRIANGLE_FAN = 6;

const { vertex, line, polyLine, triangle, triangleStrip } = CellType;

/** For each mode: the type of its cells, and the fewest indices that draw anything. */
const TYPES: number[] = [vertex, line, polyLine, polyLine, triangle, triangleStrip, triangle];
const SIZES = [1, 2, 2, 2, 3, 3, 3];

export interface Draw {
  mode: number;
  indices: Uint32Array;
}

/** The cells that a primitive draws, whose first vertex is the point `base`. A loop is closed, and a fan is cut up. */
export function cellsOf(mode: Value = TRIANGLES, vertices: PlainArray, base: number, what: string): Cells {
  if (typeof mode !== "number" || !TYPES[mode]) throw new MeshError(`${what} has a mode that glTF 2.0 has not`);
  const count = vertices.length, size = SIZES[mode], isList = mode <= LINES || mode === TRIANGLES;
  if (count < size || (isList && count % size !== 0)) {
    throw new MeshError(`${what} has ${count} indices, which is not ${isList ? "a multiple of" : "at least"} ${size}`);
  }
  const indices = new Uint32Array(mode === TRIANGLE_FAN ? 3 * (count - 2) : mode === LINE_LOOP ? count + 1 : count);
  for (let i = 0; i < indices.length; i++) {
    indices[i] = base + vertices[mode === TRIANGLE_FAN ? i % 3 && (i - i % 3) / 3 + i % 3 : i < count ? i : 0];
  }
  return uniformCells(TYPES[mode], indices, isList || mode === TRIANGLE_FAN ? size : indices.length);
}

/** Whether numbers that rise leave no gap. The points and cells of a primitive have none, unless they were renumbered. */
export function isRun(rising: Uint32Array): boolean {
  return rising[rising.length - 1] - rising[0] === rising.length - 1;
}

function indicesOf({ offsets, indices }: Cells, cells: Uint32Array): Uint32Array {
  const list = new List("uint32");
  for (const cell of cells) for (let at = offsets[cell]; at < offsets[cell + 1]; at++) list.push(indices[at]);
  return list.finish();
}

/** What draws these cells, which rise, in the mode `preferred` if that still fits. Undefined if no one primitive can. */
export function drawOf({ types, offsets, indices }: Cells, cells: Uint32Array, preferred?: Value): Draw | undefined {
  const type = types[cells[0]], mode = type === polyLine ? LINE_STRIP : TYPES.indexOf(type);
  if (mode < 0 || (cells.length > 1 && (mode === LINE_STRIP || mode === TRIANGLE_STRIP))) return undefined;
  for (let i = 0; i < cells.length; i++) if (types[cells[i]] !== type) return undefined;
  const all = isRun(cells)
    ? indices.subarray(offsets[cells[0]], offsets[cells[0] + cells.length])
    : indicesOf({ types, offsets, indices }, cells);
  if (all.length < SIZES[mode]) return undefined;
  if ((preferred === LINE_LOOP || preferred === TRIANGLE_FAN) && TYPES[preferred] === type && all.length > 2) {
    const fewer = preferred === LINE_LOOP ? all.slice(0, -1) : all.filter((_, i) => i < 2 || i % 3 === 2);
    if (sameBits(cellsOf(preferred, fewer, 0, "").indices, all)) return { mode: preferred, indices: fewer };
  }
  return { mode, indices: all };
}

/** Indices in 16 bits, if there are few enough vertices. The highest value is not allowed, as it restarts a strip. */
export function narrowed(indices: Uint32Array, vertexCount: number): Uint16Array | Uint32Array {
  return vertexCount <= 0xffff ? new Uint16Array(indices) : indices;
}

/** Gives one primitive after another vertices of its own, in time that does not depend on how many there are in all. */
export class Compactor {
  readonly #places: Uint32Array;

  constructor(vertexCount: number) {
    this.#places = new Uint32Array(vertexCount).fill(NO_INDEX);
  }

  /** The vertices in the order of their first use, and the indices into that list. */
  compact(shared: PlainArray): { vertices: Uint32Array; indices: Uint32Array } {
    const places = this.#places, list = new List("uint32");
    for (const vertex of shared) {
      if (places[vertex] !== NO_INDEX) continue;
      places[vertex] = list.length;
      list.push(vertex);
    }
    const vertices = list.finish(), indices = gather(places, shared);
    for (const vertex of vertices) places[vertex] = NO_INDEX;
    return { vertices, indices };
  }
}
