// Carries a field from the cells to the points, or back, as a list of weighted terms.

import { allocate, allocateItems, allocateZeros, mark, release } from "../../../shared/kernels/assembly/memory";
import { distance, FACE_BYTES, measureCell } from "./centres";
import { isShared, linkCells } from "./graph";
import { afterRing, cellCount, isVolume, item, nodesOf, ringsOf, setItem, weld } from "./mesh";
import { tame } from "./model";

/** A term is the row that it adds to, the row that it takes, and a float64 weight. */
const TERM_BYTES: u32 = 16;
/** A sum of terms is that of the weights, of the weighted values, and of their squares. */
const SUM_BYTES: u32 = 24;

let start: usize = 0, end: usize = 0, boundary: usize = 0;

function add(at: usize, target: u32, source: u32, weight: f64): usize {
  setItem(at, 0, target);
  setItem(at, 1, source);
  store<f64>(at, weight, 8);
  return at + TERM_BYTES;
}

/** Where the terms that were made last begin (0), where those of the boundary begin (1), and where they end (2). */
export function termsAt(which: u32): usize {
  return which == 0 ? start : which == 1 ? boundary : end;
}

/** Plain means, of the cells at each point or of the points of each cell. */
export function makeMeans(toCells: bool): void {
  start = end = allocateItems(u32(nodesOf(cellCount) - nodesOf(0)) >> 2, TERM_BYTES);
  for (let cell: u32 = 0; cell < cellCount; cell++) {
    for (let at = nodesOf(cell); at < nodesOf(cell + 1); at += 4) {
      end = add(end, toCells ? cell : load<u32>(at), toCells ? load<u32>(at) : cell, 1);
    }
  }
  boundary = end;
}

/**
 * Weights by inverse distance: to the centroids of the volumes, and for the boundary to those of the surface cells. If
 * there are none, each face that only one volume has stands in, with the value of that volume.
 */
export function makeInverseDistances(): void {
  const firsts = weld(), centre = allocate(24);
  let surfaces: u32 = 0, mostRings: u32 = 0, corners: u32 = 0, number: u32 = 0;
  for (let cell: u32 = 0; cell < cellCount; cell++) surfaces += u32(!isVolume(cell));
  if (surfaces == 0) linkCells(firsts);
  for (let cell: u32 = 0; cell < cellCount; cell++) {
    const rings = ringsOf(cell);
    mostRings = max(mostRings, load<u32>(rings));
    for (let left = load<u32>(rings), ring = rings + 4; left > 0; left--, ring = afterRing(ring)) {
      if (isOuter(cell, number++, surfaces)) corners += load<u32>(ring);
    }
  }
  number = 0;
  const faces = allocateItems(mostRings, FACE_BYTES), nodes = u32(nodesOf(cellCount) - nodesOf(0)) >> 2;
  start = boundary = allocateItems(nodes + 2 * corners, TERM_BYTES);
  const outer = start + TERM_BYTES * nodes;
  end = outer;
  for (let cell: u32 = 0; cell < cellCount; cell++) {
    const rings = ringsOf(cell), isInner = isVolume(cell) || surfaces == cellCount;
    measureCell(rings, faces, centre);
    for (let at = nodesOf(cell); isInner && at < nodesOf(cell + 1); at += 4) {
      boundary = add(boundary, load<u32>(at), cell, 1 / distance(load<u32>(at), centre));
    }
    for (let k: u32 = 0, ring = rings + 4; k < load<u32>(rings); k++, number++, ring = afterRing(ring)) {
      if (!isOuter(cell, number, surfaces)) continue;
      for (let at = ring + 4; at < afterRing(ring); at += 4) {
        const point = load<u32>(at), weight = 1 / distance(point, faces + FACE_BYTES * k);
        end = add(end, point, cell, weight);
        if (item(firsts, point) != point) end = add(end, item(firsts, point), cell, weight);
      }
    }
  }
  memory.copy(boundary, outer, end - outer);
  end -= outer - boundary;
}

function isOuter(cell: u32, ring: u32, surfaces: u32): bool {
  return surfaces == 0 ? load<u8>(isShared + ring) == 0 : surfaces < cellCount && !isVolume(cell);
}

/**
 * Carries `source` over by the inner terms to `target`, and by the outer ones to `boundary`. A row that only one of them
 * reaches has that in both. `spreads` gets the deviation of the outer terms, or else of the inner.
 */
export function transfer(
  inner: usize,
  innerBytes: u32,
  outer: usize,
  outerBytes: u32,
  source: usize,
  target: usize,
  boundary: usize,
  spreads: usize,
  rows: u32,
): void {
  const top = mark(), sums = allocateZeros(rows, 2 * SUM_BYTES);
  addUp(inner, innerBytes, source, sums);
  addUp(outer, outerBytes, source, sums + SUM_BYTES);
  for (let row: u32 = 0; row < rows; row++) {
    const both = sums + 2 * SUM_BYTES * row, outerSum = load<f64>(both + SUM_BYTES) != 0 ? both + SUM_BYTES : both;
    const innerSum = load<f64>(both) != 0 ? both : outerSum, mean = load<f64>(outerSum, 8) / load<f64>(outerSum);
    store<f64>(target + 8 * row, tame(load<f64>(innerSum, 8) / load<f64>(innerSum)));
    store<f64>(boundary + 8 * row, tame(mean));
    store<f64>(spreads + 8 * row, tame(sqrt(load<f64>(outerSum, 16) / load<f64>(outerSum) - mean * mean)));
  }
  release(top);
}

function addUp(terms: usize, bytes: u32, source: usize, sums: usize): void {
  for (const last = terms + bytes; terms < last; terms += TERM_BYTES) {
    const sum = sums + 2 * SUM_BYTES * item(terms, 0), weight = load<f64>(terms, 8);
    const number = load<f64>(source + 8 * item(terms, 1));
    store<f64>(sum, load<f64>(sum) + weight);
    store<f64>(sum, load<f64>(sum, 8) + weight * number, 8);
    store<f64>(sum, load<f64>(sum, 16) + weight * number * number, 16);
  }
}
