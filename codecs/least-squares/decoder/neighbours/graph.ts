// Neighbours along the edges of any cells. The rule is the parallelogram of Touma and Gotsman, averaged over all that
// can be completed, or the Lorenzo rule where a hexahedron can be. A wide neighbourhood has every point within two
// edges, grouped by how it is joined to the row, for weights to be learned.

import { invert } from "../../../../core/arrays/arrays.ts";
import { type Graph, MAX_VALENCE } from "./edges.ts";
import type { Neighbourhood, Taps } from "./neighbourhood.ts";

/**
 * The groups of neighbours: a direct one; the far corner of a parallelogram, joined to two direct ones; and the far
 * corner of a hexahedron.
 */
const NEAR = 0, OPPOSITE = 1, DIAGONAL = 2;
/** Direct neighbours that are next to the row in the file, or whose other neighbours are all known. */
const IN_LINE = 3, ENCLOSED = 4;
/**
 * Points one step beyond a direct neighbour: next in the file's order, along an edge, or along an edge from an ENCLOSED
 * one.
 */
const FURTHER_IN_LINE = 5, BEHIND = 6, BEHIND_ENCLOSED = 7;
/**
 * Other points two edges away: reached through both a known and an unknown neighbour, through one unknown neighbour, or
 * through several.
 */
const BESIDE = 8, BEYOND = 9, FAR_BEYOND = 10;
const NARROW_GROUPS = 3, WIDE_GROUPS = 11;

/**
 * A point's tally packs the counts of the paths that reach it from the row. Each path adds one of these, by the kind of
 * neighbour that it goes through.
 */
const BY_KNOWN = 1, BY_ENCLOSED = 33, BY_UNKNOWN = 1024;
/** In place of a tally, this marks the row's direct neighbours. */
const INNER = -1;

export class GraphNeighbourhood implements Neighbourhood {
  readonly order: Uint32Array;
  readonly graph: Graph;
  readonly #places: Uint32Array;
  readonly #isWide: boolean;
  /** Wide: the tally of each point, 0 between calls. Narrow: when it was last met. */
  readonly #marks: Int32Array;
  readonly #found = new Int32Array(MAX_VALENCE * MAX_VALENCE);

  constructor(graph: Graph, order: Uint32Array, isWide: boolean) {
    this.order = order;
    this.graph = graph;
    this.#places = invert(order);
    this.#isWide = isWide;
    this.#marks = new Int32Array(order.length);
  }

  gather(row: number, taps: Taps): void {
    const { valences, isMidway } = this.graph, place = this.#places[row], { sizes, priors } = taps;
    taps.clear(this.#isWide ? WIDE_GROUPS : NARROW_GROUPS);
    if (this.#isWide && !isMidway[row]) this.#addRings(row, taps);
    else this.#addNear(row, taps);
    if (taps.nearCount === 0 || isMidway[row]) {
      if (taps.nearCount === 0) taps.clear(1);
      if (taps.count === 0 && place > 0) taps.add(this.order[place - 1], NEAR);
      taps.nearCount = taps.count;
      taps.kind = taps.family = isMidway[row];
      taps.groupCount = priors[NEAR] = 1;
      return taps.weigh();
    }
    if (!this.#isWide) this.#addOpposite(row, taps);
    const near = taps.nearCount, opposite = sizes[OPPOSITE], unknown = valences[row] - near;
    if (near === 3 && opposite === 3) this.#addDiagonal(place, taps);

    const cube = sizes[DIAGONAL], isBoxy = this.graph.isBoxy || valences[row] <= 4;
    const reach = cube ? 3 : opposite === 0 ? 1 : isBoxy ? (near < 4 ? 2 : 1) : reachAmongTriangles(near, unknown);
    priors[NEAR] = reach * sizes[NEAR] / near;
    priors[OPPOSITE] = cube ? -3 : 1 - reach;
    priors[DIAGONAL] = cube;
    let kind = (Math.min(near, 5) * 5 + (cube ? 4 : Math.min(opposite, 3))) * 5 + Math.min(unknown, 4);
    if (this.#isWide) {
      priors[IN_LINE] = reach * sizes[IN_LINE] / near;
      priors[ENCLOSED] = reach * sizes[ENCLOSED] / near;
      kind = (kind * 3 + Math.min(sizes[ENCLOSED], 2)) * 2 + Math.min(sizes[IN_LINE], 1);
    }
    taps.kind = kind;
    taps.weigh();
  }

  #addNear(row: number, taps: Taps): void {
    const { links, valences, width } = this.graph, places = this.#places, place = places[row], { rows, groups } = taps;
    let count = 0;
    for (let at = row * width, end = at + valences[row]; at < end; at++) {
      groups[count] = NEAR;
      count += places[rows[count] = links[at]] - place >>> 31;
    }
    taps.count = taps.nearCount = taps.sizes[NEAR] = count;
  }

  /** Adds the known points that two of the near ones are joined to. */
  #addOpposite(row: number, taps: Taps): void {
    const { links, valences, width } = this.graph, places = this.#places, marks = this.#marks, place = places[row];
    const { rows, nearCount } = taps, met = 2 * place + 1, closed = met + 1;
    marks[row] = closed;
    for (let k = 0; k < nearCount; k++) marks[rows[k]] = closed;
    for (let k = 0; k < nearCount && nearCount > 1; k++) {
      for (let at = rows[k] * width, end = at + valences[rows[k]]; at < end; at++) {
        const far = links[at], mark = marks[far];
        // No branch for the usual cases: an old mark becomes `met`, and `closed` stays.
        marks[far] = met + (met - 1 - mark >>> 31);
        if (mark === met && places[far] < place) taps.add(far, OPPOSITE);
      }
    }
  }

  /** Adds the known points that are one and two edges away. */
  #addRings(row: number, taps: Taps): void {
    const { links, valences, width } = this.graph, places = this.#places, tallies = this.#marks, found = this.#found;
    const place = places[row], first = row * width, end = first + valences[row];
    let count = 0, further = -1;
    for (let at = first; at < end; at++) tallies[links[at]] = INNER;
    for (let at = first; at < end; at++) {
      const near = links[at], isKnown = places[near] < place, start = near * width, last = start + valences[near];
      let isEnclosed = isKnown;
      for (let k = start; isEnclosed && k < last; k++) isEnclosed = places[links[k]] <= place;
      if (isKnown && Math.abs(near - row) === 1) further = 2 * near - row;
      if (isKnown) taps.add(near, Math.abs(near - row) === 1 ? IN_LINE : isEnclosed ? ENCLOSED : NEAR);
      const path = !isKnown ? BY_UNKNOWN : isEnclosed ? BY_ENCLOSED : BY_KNOWN;
      for (let k = start; k < last; k++) {
        const far = links[k];
        if (places[far] >= place || tallies[far] === INNER) continue;
        if (tallies[far] === 0) found[count++] = far;
        tallies[far] += path;
      }
    }
    taps.nearCount = taps.count;
    if (further >= 0 && further < places.length && places[further] < place) taps.add(further, FURTHER_IN_LINE);
    for (let at = first; at < end; at++) tallies[links[at]] = 0;
    for (let i = 0; i < count; i++) {
      taps.add(found[i], groupOf(tallies[found[i]]));
      tallies[found[i]] = 0;
    }
  }

  /** Adds the known point, if there is one, that is joined to two opposite points and is not a neighbour. */
  #addDiagonal(place: number, taps: Taps): void {
    const { links, valences, width } = this.graph, { rows, groups } = taps;
    let first = 3;
    while (groups[first] !== OPPOSITE) first++;
    let second = first + 1;
    while (groups[second] !== OPPOSITE) second++;
    const a = rows[first], b = rows[second];
    for (let at = a * width; at < a * width + valences[a]; at++) {
      const far = links[at];
      if (far === rows[0] || far === rows[1] || far === rows[2] || this.#places[far] >= place) continue;
      for (let k = b * width; k < b * width + valences[b]; k++) if (links[k] === far) return taps.add(far, DIAGONAL);
    }
  }
}

function groupOf(tally: number): number {
  const known = tally & 31;
  if (known > 1) return OPPOSITE;
  if (known === 0) return tally < 2 * BY_UNKNOWN ? BEYOND : FAR_BEYOND;
  return tally >= BY_UNKNOWN ? BESIDE : tally === BY_ENCLOSED ? BEHIND_ENCLOSED : BEHIND;
}

/**
 * The factor that extrapolates from the mean of the opposite points through the mean of the direct neighbours. For a
 * parallelogram it is 2. That overshoots among triangles, and the smaller factors are exact for equilateral ones.
 */
function reachAmongTriangles(near: number, unknown: number): number {
  return near < 3 && unknown > 3 ? 2 : unknown > 2 ? 1.8 : unknown > 1 ? 1.6 : unknown > 0 ? 15 / 11 : 1;
}
