// Compares meshes whatever their order. Each point and each cell gets a hash of all that is known of it, and the two
// meshes must have the same hashes as often. Points that are alike in everything count as one.

import { isBig, isFloat, type NumberArray, typeOf, wordsOf } from "../core/arrays/arrays.ts";
import { mapFacePoints, polyhedronOffsets } from "../core/mesh/cells.ts";
import { stir } from "../core/geometry/equal_rows.ts";
import {
  cellCount,
  type Field,
  memberCount,
  type Mesh,
  type MeshSet,
  NO_INDEX,
  pointCount,
} from "../core/mesh/mesh.ts";
import { quantize } from "../core/geometry/quantize.ts";
import { roundWithin } from "../core/geometry/round_within.ts";
import { rotatedFace, rotatedNode, rotationCount } from "../core/geometry/rotations.ts";
import { CellType } from "../core/mesh/cell_types.ts";

type Column = Pick<Field, "values" | "components" | "quantized" | "indices">;

/** What differs between two meshes whose fields and sets are listed in the same order, if anything. */
export function compareInAnyOrder(a: Mesh, b: Mesh): string | undefined {
  // Two seeds, so that a difference goes unseen once in 2^64.
  for (const seed of [1, 2]) {
    const [first, second] = [fingerprints(a, b, seed), fingerprints(b, a, seed)];
    for (const noun of ["points", "cells"] as const) {
      const other = second[noun].toSorted();
      if (first[noun].toSorted().every((hash, i) => hash === other[i])) continue;
      return `the ${noun}, or their fields or sets, differ in any order`;
    }
  }
  return undefined;
}

function mix(hash: number, word: number): number {
  return stir(Math.imul(hash, 0x9e3779b1) + word + 1 | 0);
}

/** The values as words that are equal where they are equal to the other mesh's: rounded alike, and of one type. */
function comparable(own: Column, other: Column): NumberArray {
  let { values } = own;
  if (Array.isArray(values)) {
    return Int32Array.from(values, (text) => [...text].reduce((hash, c) => mix(hash, c.codePointAt(0)!), 0));
  }
  if (other.quantized && other.quantized.error > (own.quantized?.error ?? -1) && isFloat(values)) {
    const { bits, tolerance } = other.quantized, { components } = own;
    const rounded = tolerance ? roundWithin(values, components, tolerance) : quantize(values, components, bits);
    values = rounded?.values ?? values;
  }
  if (Array.isArray(other.values) || typeOf(other.values) === typeOf(values)) return values;
  return isBig(values) ? Float64Array.from<bigint>(values, Number) : Float64Array.from(values);
}

/** Mixes each row of a column into the hash of its point, cell or corner. */
function addColumn(hashes: Int32Array, own: Column, other: Column): void {
  const values = comparable(own, other), words = wordsOf(values);
  const width = own.components * Math.ceil(values.BYTES_PER_ELEMENT / 4);
  for (let i = 0; i < hashes.length; i++) {
    const row = own.indices ? own.indices[i] : i;
    for (let k = 0; k < width && row !== NO_INDEX; k++) hashes[i] = mix(hashes[i], words[row * width + k]);
  }
}

/** A hash for each member of a set, from the set's number and the member's values. */
function memberHashes(set: MeshSet, number: number): Int32Array {
  const hashes = new Int32Array(memberCount(set)).fill(stir(number + 1));
  const column = set.values?.length ? { values: set.values, components: set.values.length / hashes.length } : undefined;
  if (column) addColumn(hashes, column, column);
  return hashes;
}

function fingerprints(mesh: Mesh, other: Mesh, seed: number): { points: Int32Array; cells: Int32Array } {
  const { types, offsets, indices, faces } = mesh.cells;
  const [point, cell, corner] = [pointCount(mesh), cellCount(mesh), indices.length]
    .map((count) => new Int32Array(count).fill(stir(seed)));
  const hashes = { point, cell, corner }, faceMarks = new Map<number, [face: number, hash: number][]>();
  addColumn(point, { ...mesh, values: mesh.points, components: 3 }, { ...other, values: other.points, components: 3 });
  mesh.fields.forEach((field, i) =>
    field.location !== "mesh" && addColumn(hashes[field.location], field, other.fields[i])
  );
  mesh.sets.forEach((set, number) =>
    memberHashes(set, number).forEach((hash, i) => {
      if (set.kind !== "face") return hashes[set.kind][set.members[i]] += mix(seed, hash);
      const owner = set.members[2 * i];
      faceMarks.set(owner, [...faceMarks.get(owner) ?? [], [set.members[2 * i + 1], hash]]);
    })
  );
  for (let i = 0; i < indices.length; i++) corner[i] = mix(corner[i], point[indices[i]]);

  const faceWords = faces && mapFacePoints(faces, (i) => point[i]),
    faceOffsets = faces && polyhedronOffsets(mesh.cells);
  for (let i = 0; i < types.length; i++) {
    const type = types[i], start = offsets[i], size = offsets[i + 1] - start, marks = faceMarks.get(i) ?? [];
    // The sum over all rotations is the same whichever the cell has. A polygon's edges stand for it, at linear cost.
    let sum = 0;
    for (let rotation = rotationCount(type, size) - 1; rotation >= 0; rotation--) {
      let hash = type;
      for (let k = 0; k < (type === CellType.polygon ? Math.min(size, 3) : size); k++) {
        hash = mix(hash, corner[start + rotatedNode(type, size, rotation, k)]);
      }
      for (const [face, mark] of marks) hash = hash + mix(mark, rotatedFace(type, size, rotation, face)) | 0;
      sum = sum + stir(hash) | 0;
    }
    for (let at = faceOffsets?.[i] ?? 0; faceOffsets && at < faceOffsets[i + 1]; at++) sum = mix(sum, faceWords![at]);
    cell[i] = mix(cell[i], sum);
  }
  return { points: point, cells: cell };
}
