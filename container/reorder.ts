// The option `reorder`: one array is encoded first, and its codec says how the mesh is to be renumbered.

import { gather, sameBits, sequence } from "../core/arrays/arrays.ts";
import { hasOnlyVertices } from "../core/mesh/cells.ts";
import { quote } from "../core/errors.ts";
import type { FormatContext } from "../core/plugins/format.ts";
import {
  cellCount,
  type Cells,
  type Field,
  type Mesh,
  NO_INDEX,
  pointCount,
  type Reordering,
} from "../core/mesh/mesh.ts";
import { renumber } from "../core/geometry/renumber.ts";
import type { CompressOptions } from "./options.ts";

/** How the leading array is encoded. */
export interface Lead {
  /** Whether the user named a codec that puts the points in order. */
  wantsPoints: boolean;
  /** Encodes the array, and gives the renumbering that its codec asks for, if any. */
  encode(key: "indices" | "points"): Promise<Reordering | undefined>;
}

/** Renumbers the steps of a series, all in the same way for as long as their cells are the same. */
export class Reorderer {
  readonly #context: Pick<FormatContext, "warn">;
  readonly #onReorder: CompressOptions["onReorder"];
  #last: { cells: Cells; pointCount: number; reordering?: Reordering } | undefined;
  #step = 0;

  constructor(context: Pick<FormatContext, "warn">, onReorder: CompressOptions["onReorder"]) {
    this.#context = context;
    this.#onReorder = onReorder;
  }

  /** The renumbered mesh, or undefined if it stays as it is. */
  async apply(mesh: Mesh, isLast: boolean, lead: Lead): Promise<Mesh | undefined> {
    const anchor = mesh.attachments.find((attachment) => attachment.positional);
    if (anchor) {
      this.#context.warn(`the order is kept, because ${quote(anchor.name)} refers to points or cells by number`);
    }
    let reordering: Reordering | undefined;
    // A grid's order is its connectivity, and no other is cheaper.
    if (anchor || mesh.grid) this.#last = undefined;
    else if (this.#last?.pointCount === pointCount(mesh) && areSame(this.#last.cells, mesh.cells)) {
      reordering = this.#last.reordering;
    } else {
      reordering = await find(mesh, lead);
      this.#last = isLast
        ? undefined
        : { cells: structuredClone(mesh.cells), pointCount: pointCount(mesh), reordering };
    }
    this.#onReorder?.(spelledOut(mesh, reordering), this.#step++);
    return reordering && reordered(mesh, reordering);
  }
}

async function find(mesh: Mesh, { wantsPoints, encode }: Lead): Promise<Reordering | undefined> {
  if (!wantsPoints && !hasOnlyVertices(mesh.cells)) return await encode("indices");
  const points = (await encode("points"))?.points;
  return points && followPoints(mesh, points);
}

function areSame(a: Cells, b: Cells): boolean {
  return sameBits(a.types, b.types) && sameBits(a.offsets, b.offsets) && sameBits(a.indices, b.indices);
}

/** The renumbered mesh, with the shared rows of each corner field in the order of their first use. */
function reordered(mesh: Mesh, reordering: Reordering): Mesh {
  const result = renumber(mesh, reordering);
  return { ...result, fields: result.fields.map(inOrderOfUse) };
}

function inOrderOfUse(field: Field): Field {
  if (!field.indices) return field;
  const count = field.values.length / field.components;
  const places = new Uint32Array(count).fill(NO_INDEX), rows = new Uint32Array(count);
  let used = 0;
  const placeOf = (row: number): number => {
    if (places[row] === NO_INDEX) rows[places[row] = used++] = row;
    return places[row];
  };
  const indices = field.indices.map((row) => row === NO_INDEX ? row : placeOf(row));
  for (let row = 0; row < count; row++) placeOf(row);
  return { ...field, indices, values: gather(field.values, rows, field.components) };
}

/** For a new order of the points, the cells sorted by the first of their points, so that their indices stay close. */
function followPoints(mesh: Mesh, points: Uint32Array): Reordering {
  const { offsets, indices } = mesh.cells, count = cellCount(mesh), places = new Uint32Array(points.length);
  for (let i = 0; i < points.length; i++) places[points[i]] = i;
  const firsts = new Uint32Array(count), starts = new Uint32Array(points.length + 2);
  for (let cell = 0; cell < count; cell++) {
    let first = points.length;
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) first = Math.min(first, places[indices[at]]);
    starts[(firsts[cell] = first) + 1]++;
  }
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  const cells = new Uint32Array(count);
  for (let cell = 0; cell < count; cell++) cells[starts[firsts[cell]]++] = cell;
  return { points, cells };
}

/** The reordering with nothing left unsaid, in arrays that the caller may keep. */
function spelledOut(mesh: Mesh, { points, cells, rotations }: Reordering = {}): Required<Reordering> {
  return {
    points: points?.slice() ?? sequence(pointCount(mesh)),
    cells: cells?.slice() ?? sequence(cellCount(mesh)),
    rotations: rotations?.slice() ?? new Uint32Array(cellCount(mesh)),
  };
}
