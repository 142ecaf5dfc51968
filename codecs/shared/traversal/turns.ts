// Codes how the file rotates a cell: which corner is first, then which is second. Writers follow rules, such as the
// lowest number first or the shared face first, so each corner is described by the rank of its number and by its last
// use.

import { sequence } from "../../../core/arrays/arrays.ts";
import { CellType, shapeOf } from "../../../core/mesh/cell_types.ts";
import { rotatedNode, rotationCount } from "../../../core/geometry/rotations.ts";
import type { RangeCoder } from "../entropy/range_coder.ts";
import { Chooser, fold } from "./chooser.ts";
import { ONWARD } from "./next_cell.ts";
import { cornerCount, MAX_CORNERS, NONE, type Progress } from "./progress.ts";

/** The rotations of one kind of cell. */
interface Turns {
  count: number;
  /** How many in a row have the same first corner. */
  group: number;
  /** The first three corners under each. */
  leads: Uint8Array;
  /** The rotation that undoes each. */
  undos: Uint32Array;
}

function turnsOf(type: number, size: number): Turns {
  const count = rotationCount(type, size), all = sequence(count);
  const node = (rotation: number, k: number): number => rotatedNode(type, size, rotation, k);
  return {
    count,
    group: all.filter((rotation) => node(rotation, 0) === 0).length,
    leads: Uint8Array.from({ length: 3 * count }, (_, i) => node(Math.floor(i / 3), i % 3)),
    undos: all.map((turn) =>
      all.findIndex((undo) => node(turn, node(undo, 0)) === 0 && node(turn, node(undo, 1)) === 1)
    ),
  };
}

/** The model of the rotations. */
export class TurnModel {
  readonly #progress: Progress;
  readonly #chooser: Chooser;
  /** By type, and then for polygons by size. */
  readonly #turns = new Array<Turns | undefined>(257 + MAX_CORNERS).fill(undefined);
  /** For each corner: its role in the parent or else in its last cell, the rank of its number, and that of its age. */
  readonly #roles = new Int32Array(MAX_CORNERS);
  readonly #ranks = new Int32Array(MAX_CORNERS);
  readonly #ages = new Int32Array(MAX_CORNERS);

  constructor(progress: Progress) {
    this.#progress = progress;
    this.#chooser = new Chooser(6, progress.cells.types.length);
  }

  /** Codes the rotation that takes a cell back to the file's. The encoder gives the one that the traversal `made`. */
  code(coder: RangeCoder, cell: number, made: number): number {
    const { types, offsets } = this.#progress.cells, type = types[cell], size = offsets[cell + 1] - offsets[cell];
    const corners = cornerCount(type, size), isPolygon = type === CellType.polygon;
    if (isPolygon && (size < 3 || size > corners)) return coder.uniform(size, made && size - made);
    const { count, group, leads, undos } = this.#turns[isPolygon ? 256 + size : type] ??= turnsOf(type, size);
    const wanted = undos[made];
    if (count === 1) return 0;
    if (shapeOf(type)!.corners > corners) return coder.uniform(count, wanted);
    this.#label(offsets[cell], corners);
    let rotation = 0;
    if (group > 1) {
      for (let first = 0; first < count; first += group) this.#describeGroup(leads, first, group);
      rotation = group * this.#chooser.choose(coder, wanted / group | 0);
    }
    for (let i = 0; i < (group > 1 ? group : count); i++) this.#describeOne(leads, rotation + i);
    rotation += this.#chooser.choose(coder, wanted - rotation);
    for (let k = 0; k < 3; k++) {
      this.#progress.current |= Math.min(9, this.#roles[leads[3 * rotation + k]]) << 11 + 4 * k;
    }
    return rotation;
  }

  #label(start: number, corners: number): void {
    const { cells: { indices }, numbers, lastPlaces, lastCorners, parent } = this.#progress, ranks = this.#ranks;
    // Where the file lists its cells in the traversal's order, as it does unconnected triangles, it may rotate them as
    // the traversal does too.
    const apart = (this.#progress.current & 7) === ONWARD ? 1 : 0, unused = apart ? 24 : 8, ages = this.#ages;
    for (let k = 0; k < corners; k++) {
      const point = indices[start + k], last = lastPlaces[point], number = numbers[point] >>> 0;
      this.#roles[k] = last === NONE
        ? unused + k * apart
        : last === parent
        ? lastCorners[point]
        : 16 + lastCorners[point];
      ranks[k] = last === NONE && numbers[point] === NONE ? 8 : 0;
      ages[k] = 0;
      for (let j = 0; j < k; j++) {
        const other = indices[start + j];
        if (numbers[other] >>> 0 < number) ranks[k]++;
        else if (numbers[other] >>> 0 > number) ranks[j]++;
        if (lastPlaces[other] > last) ages[k]++;
        else if (lastPlaces[other] < last) ages[j]++;
      }
    }
  }

  /** Describes a candidate for the first corner by its own labels and, in any order, by those of its neighbours. */
  #describeGroup(leads: Uint8Array, first: number, group: number): void {
    const corner = leads[3 * first];
    let roles = 0, ranks = 0, ages = 0;
    for (let at = 3 * first + 1; at < 3 * (first + group); at += 3) {
      roles += 1 << this.#roles[leads[at]];
      ranks += 1 << this.#ranks[leads[at]];
      ages += 1 << this.#ages[leads[at]];
    }
    this.#describe(
      ~(roles << 5 | this.#roles[corner]),
      ~(ranks << 4 | this.#ranks[corner]),
      ~(ages << 4 | this.#ages[corner]),
    );
  }

  #describeOne(leads: Uint8Array, rotation: number): void {
    const a = leads[3 * rotation], b = leads[3 * rotation + 1], c = leads[3 * rotation + 2];
    const roles = this.#roles, ranks = this.#ranks, ages = this.#ages;
    this.#describe(
      roles[a] << 10 | roles[b] << 5 | roles[c],
      ranks[a] << 8 | ranks[b] << 4 | ranks[c],
      ages[a] << 8 | ages[b] << 4 | ages[c],
    );
  }

  #describe(roles: number, ranks: number, ages: number): void {
    const progress = this.#progress, chooser = this.#chooser, way = progress.current & 7;
    chooser.feature(0, roles);
    chooser.feature(1, ranks << 3 | way);
    chooser.feature(2, fold(progress.move, roles));
    chooser.feature(3, fold(progress.fourMoves, roles));
    chooser.feature(4, fold(fold(progress.moveAt(progress.parent), roles), ranks));
    chooser.feature(5, fold(ages, ranks << 3 | way));
  }
}
