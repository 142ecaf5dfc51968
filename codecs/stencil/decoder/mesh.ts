// Hands the mesh to the kernel, and keeps what the kernel makes of it for the next array.

import { copyOf, sameBits } from "../../../core/arrays/arrays.ts";
import { shapeOf } from "../../../core/mesh/cell_types.ts";
import type { Context, Part } from "../../../core/plugins/codec.ts";
import type { Machine } from "../../shared/kernels/kernel.ts";
import type { Functions } from "./wasm.ts";

/** An instance of either module. */
export type Shared = Machine<Omit<Functions, "decodeColumn">>;

/** How a field gets from the cells to the points, or back. */
export const MEAN = 1, INVERSE_DISTANCE = 2;

const STENCIL_BYTES = 60;

interface Kept {
  points?: Context["points"];
  parts: Uint8Array[];
}

let shapes: Uint32Array | undefined;

/** For each cell type, where its entry is: the dimension, the edges and the rings. With none, the nodes are one ring. */
function shapeTable(): Uint32Array {
  const starts: number[] = [], entries: number[] = [];
  for (let type = 0; type < 256; type++) {
    const { dimension = 0, size = 0, faces = [] } = shapeOf(type) ?? {};
    const rings = !size || dimension < 2 ? [] : dimension === 2 ? [faces.map(([first]) => first)] : faces;
    starts.push(256 + entries.length);
    const sides = rings.flatMap((ring) => ring.map((node, k) => [ring.at(k - 1)!, node]));
    const edges = sides.filter(([from, to]) => dimension === 2 || from < to);
    entries.push(
      dimension,
      edges.length,
      ...edges.flat(),
      rings.length,
      ...rings.flatMap((ring) => [ring.length, ...ring]),
    );
  }
  return Uint32Array.from([...starts, ...entries]);
}

export class KernelMesh {
  readonly #machine: Shared;
  readonly #context: Context;
  readonly #placed = new Map<string, [address: number, bytes: number][]>();

  constructor(machine: Shared, context: Context) {
    this.#machine = machine;
    this.#context = context;
  }

  /** The address of the stencils of an array's rows. Without cells, each row follows the one before. */
  stencils({ location, length, components }: Part): number {
    const machine = this.#machine, rows = length / components, areCells = location === "cell" && !!this.#context.cells;
    return this.#place(`${location} rows`, this.#context.cells ? this.#context.pointCount : rows, () => {
      const at = machine.reserve(STENCIL_BYTES * rows);
      machine.call.makeStencils(at, areCells);
      return [at, at + STENCIL_BYTES * rows];
    })[0][0];
  }

  /** The terms that carry a field to this location: those of the inside, and those of the boundary. */
  terms(transfer: number, location: Part["location"]): [address: number, bytes: number][] {
    const { call } = this.#machine;
    return this.#place(`${location} ${transfer}`, this.#context.pointCount, () => {
      if (transfer === MEAN) call.makeMeans(location === "cell");
      else call.makeInverseDistances();
      return [0, 1, 2].map((which) => call.termsAt(which) >>> 0);
    });
  }

  /** `make` gives the bounds of some parts of the memory. The cache outlasts the points, so these are compared. */
  #place(name: string, pointCount: number, make: () => number[]): [address: number, bytes: number][] {
    const machine = this.#machine,
      { cells, points, cache } = this.#context,
      key = `stencil ${name} ${!!cells} ${!!points}`;
    if (this.#placed.has(name)) return this.#placed.get(name)!;
    const kept = cache.get(key) as Kept | undefined;
    let placed: [number, number][];
    if (kept && (!points || sameBits(kept.points!, points))) {
      placed = kept.parts.map((part) => [machine.put(part), part.length]);
    } else {
      const put = (array?: ArrayBufferView): number => array ? machine.put(array) : 0;
      machine.call.setMesh(
        cells?.types.length ?? 0,
        pointCount,
        put(cells?.types),
        put(cells?.offsets),
        put(cells?.indices),
        put(cells?.faces),
        put(shapes ??= shapeTable()),
        put(points && widened(points)),
      );
      const bounds = make();
      placed = bounds.slice(1).map((end, i) => [bounds[i], end - bounds[i]]);
      cache.set(key, { points: points && copyOf(points), parts: placed.map((part) => machine.bytes(...part).slice()) });
    }
    this.#placed.set(name, placed);
    return placed;
  }
}

/** As float64, with 0 for a NaN, whose bits engines may change. */
function widened(points: Float32Array | Float64Array): Float64Array {
  const wide = new Float64Array(points);
  for (let i = 0; i < wide.length; i++) if (wide[i] !== wide[i]) wide[i] = 0;
  return wide;
}
