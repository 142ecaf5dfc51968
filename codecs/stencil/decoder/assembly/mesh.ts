// The mesh as the kernel sees it: each cell is a list of rings. ../mesh.ts lays it out.

import { allocate, allocateItems, allocateZeros } from "../../../shared/kernels/assembly/memory";

const POLYHEDRON: u32 = 42;
/** A search of a hash table gives up after this many places, so that no input makes it quadratic. */
const MAX_PROBES: u32 = 16;

export let cellCount: u32 = 0, pointCount: u32 = 0, points: usize = 0;
let types: usize = 0, offsets: usize = 0, indices: usize = 0, faces: usize = 0, shapes: usize = 0;
let nextPolyhedron: usize = 0, scratch: usize = 0;

/** `coordinates` are float64, or absent. */
export function setMesh(
  cells: u32,
  vertices: u32,
  cellTypes: usize,
  cellOffsets: usize,
  cellIndices: usize,
  polyhedra: usize,
  shapeTable: usize,
  coordinates: usize,
): void {
  cellCount = cells;
  pointCount = vertices;
  types = cellTypes;
  offsets = cellOffsets;
  indices = cellIndices;
  faces = polyhedra;
  shapes = shapeTable;
  points = coordinates;
  let longest: u32 = 0;
  for (let cell: u32 = 0; cell < cells; cell++) longest = max(longest, u32(nodesOf(cell + 1) - nodesOf(cell)));
  scratch = allocate(longest + 4 * 64);
}

/** An item of an array of u32. */
export function item(array: usize, index: u32): u32 {
  return load<u32>(array + 4 * index);
}

export function setItem(array: usize, index: u32, value: u32): void {
  store<u32>(array + 4 * index, value);
}

/** The address of a cell's nodes, which end where those of the next begin. */
export function nodesOf(cell: u32): usize {
  return indices + 4 * item(offsets, cell);
}

function shapeOf(cell: u32): usize {
  return shapes + 4 * item(shapes, load<u8>(types + cell));
}

/** The number of edges that a cell's type has, and then their ends by their places in the cell. */
export function edgesOf(cell: u32): usize {
  return shapeOf(cell) + 4;
}

function shapeRingsOf(cell: u32): usize {
  return edgesOf(cell) + 4 + 8 * load<u32>(edgesOf(cell));
}

export function isVolume(cell: u32): bool {
  return item(shapeOf(cell), 0) == 3;
}

/** The address after a ring, which is its size and then its points. */
export function afterRing(ring: usize): usize {
  return ring + 4 + 4 * load<u32>(ring);
}

/**
 * The number of a cell's rings, and then each of them: the faces of a volume, or else the cell itself. Cells must be
 * asked for in order, from 0 and with no polyhedron left out. An answer lasts until the next.
 */
export function ringsOf(cell: u32): usize {
  if (cell == 0) nextPolyhedron = faces;
  if (load<u8>(types + cell) == POLYHEDRON) {
    const start = nextPolyhedron;
    nextPolyhedron += 4;
    for (let left = load<u32>(start); left > 0; left--) nextPolyhedron = afterRing(nextPolyhedron);
    return start;
  }
  const nodes = nodesOf(cell), shape = shapeRingsOf(cell), count = load<u32>(shape);
  setItem(scratch, 0, max<u32>(count, 1));
  if (count == 0) {
    setItem(scratch, 1, u32(nodesOf(cell + 1) - nodes) >> 2);
    memory.copy(scratch + 8, nodes, nodesOf(cell + 1) - nodes);
  }
  for (let left = count, from = shape + 4, to = scratch + 4; left > 0; left--) {
    const end = afterRing(from);
    store<u32>(to, load<u32>(from));
    for (from += 4, to += 4; from < end; from += 4, to += 4) store<u32>(to, item(nodes, load<u32>(from)));
  }
  return scratch;
}

export function countRings(): u32 {
  let count: u32 = 0;
  for (let cell: u32 = 0; cell < cellCount; cell++) {
    const isListed = cell == 0 || load<u8>(types + cell) == POLYHEDRON;
    count += isListed ? load<u32>(ringsOf(cell)) : max<u32>(1, load<u32>(shapeRingsOf(cell)));
  }
  return count;
}

export function scramble(key: u64): u64 {
  const product = (key + 1) * 0x9e3779b97f4a7c15;
  return (product ^ product >> 32) * 0xd6e8feb86659fd93;
}

/** For each point, the first that lies at the same place. Without coordinates that is the point itself. */
export function weld(): usize {
  const firsts = allocateItems(pointCount, 4), bits = 33 - clz(pointCount | 1);
  const table = allocateZeros(points ? 1 << bits : 0, 4);
  for (let point: u32 = 0; point < pointCount; point++) {
    setItem(firsts, point, point);
    if (!points) continue;
    const at = points + 24 * point, x = load<u64>(at), y = load<u64>(at, 8), z = load<u64>(at, 16);
    const start = u32(scramble(scramble(scramble(x) ^ y) ^ z) >> 64 - bits);
    for (let probe: u32 = 0; probe < MAX_PROBES; probe++) {
      const slot = start + probe & (1 << bits) - 1, other = item(table, slot) - 1, there = points + 24 * other;
      if (other == u32.MAX_VALUE) setItem(table, slot, point + 1);
      else if (load<u64>(there) == x && load<u64>(there, 8) == y && load<u64>(there, 16) == z) {
        setItem(firsts, point, other);
      } else continue;
      break;
    }
  }
  return firsts;
}
