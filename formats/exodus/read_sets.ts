import {
  cellCount,
  CellType,
  cellTypeName,
  isFlat,
  List,
  type Mesh,
  MeshError,
  type MeshSet,
  type NumberArray,
  pointCount,
  quote,
  shapeOf,
  toFloat64,
  type ValueRecord,
} from "../../plugin.ts";
import type { Database, Group } from "./database.ts";
import { faceOfSide, isShellName, nodesOnFace, WHOLE_SIDES } from "./elements.ts";
import { SETS } from "./names.ts";
import type { Block } from "./read_blocks.ts";

type Geometry = Pick<Mesh, "points" | "cells">;

/** The elements and sides of a side set. */
interface Sides {
  group: Group;
  cells: Uint32Array;
  sides: Uint32Array;
}

/** Reads the blocks, node sets, side sets and element sets as sets. */
export function readSets(database: Database, blocks: Block[], mesh: Geometry): MeshSet[] {
  const lists = database.groups(SETS.face).map((group): Sides => ({
    group,
    cells: database.places(`elem_ss${group.number}`, group.size, cellCount(mesh), "element"),
    sides: database.places(`side_ss${group.number}`, group.size, 2 ** 31, "side").map((side) => side + 1),
  }));
  const shells = findShells(blocks, lists, mesh, database.count("num_dim"));
  return [
    ...blocks.map(({ set, element, start, size }) => {
      // Exodus tells elements apart by their first three letters, so that "hex" is "HEX8", but "BEAM" is not "TRUSS".
      const family = element.slice(0, 3).toUpperCase(), shell = size > 0 && shells[start] === 1;
      return { ...set, extras: { exodus: { ...set.extras!.exodus as ValueRecord, element, family, shell } } };
    }),
    ...readPlainSets(database, "point", pointCount(mesh)),
    ...lists.flatMap((list) => readSideSet(database, list, mesh, shells)),
    ...readPlainSets(database, "cell", cellCount(mesh)),
  ];
}

/** For each cell, whether its first sides are the whole of it. */
function findShells(blocks: Block[], lists: Sides[], mesh: Geometry, dimension: number): Uint8Array {
  const { types } = mesh.cells, shells = new Uint8Array(types.length);
  // libMesh writes a plane mesh with three coordinates, and still numbers a triangle's edges from 1.
  const isTriangle = (cell: number): boolean => shapeOf(types[cell])!.linear === CellType.triangle;
  const isPlane = isFlat(mesh) &&
    lists.every(({ cells, sides }) => sides.every((side, i) => side <= 3 || !isTriangle(cells[i])));
  for (const { element, start, size } of blocks.filter(({ size }) => size > 0)) {
    const isShell = isShellName(element, types[start], isPlane ? Math.min(2, dimension) : dimension);
    shells.fill(Number(isShell), start, start + size);
  }
  return shells;
}

function readPlainSets(database: Database, kind: "point" | "cell", count: number): MeshSet[] {
  const family = SETS[kind], noun = kind === "point" ? "node" : "element";
  return database.groups(family).map(({ number, size, toSet }) => {
    const members = database.places(family.members + number, size, count, noun);
    const name = `dist_fact_${family.prefix}${number}`;
    const factors = database.take(name) ? database.values(name, size) : undefined;
    if (!factors || areOnes(factors)) return toSet(kind, members, factors && { factors: "ones" });
    return { ...toSet(kind, members), values: toFloat64(factors, quote(name), database.context) };
  });
}

/** Distribution factors of 1 say nothing, so they are not made values that other formats would have to lose. */
function areOnes(factors: NumberArray): boolean {
  return factors.every((factor) => Number(factor) === 1);
}

/** A set of faces, and a set of cells for each of the two sides of shells, as far as the side set has them. */
function readSideSet(database: Database, list: Sides, mesh: Geometry, shells: Uint8Array): MeshSet[] {
  const { group, cells, sides } = list, { types, offsets } = mesh.cells, { context } = database;
  const name = quote(group.toSet("face", cells).name), factorsName = `dist_fact_ss${group.number}`;
  const faces = new Int32Array(cells.length), starts = new Uint32Array(cells.length + 1);
  const rows = Array.from({ length: 1 + WHOLE_SIDES }, () => new List("uint32"));
  cells.forEach((cell, row) => {
    const type = types[cell], size = offsets[cell + 1] - offsets[cell], shape = shapeOf(type)!;
    const face = faces[row] = faceOfSide(type, sides[row], shells[cell] === 1);
    if (face < (type === CellType.polygon ? size : shape.faces.length)) rows[face < 0 ? sides[row] : 0].push(row);
    else if (shape.faces.length === 0) context.lose(`set ${name} loses its sides of ${cellTypeName(type)} cells`);
    else throw new MeshError(`side set ${name} has side ${sides[row]} of element ${cell + 1}, a ${cellTypeName(type)}`);
    starts[row + 1] = starts[row] + nodesOnFace(type, size, face);
  });

  const stored = database.take(factorsName) ? database.values(factorsName) : undefined;
  const hasValues = stored && !areOnes(stored), fits = stored?.length === starts.at(-1);
  if (hasValues && !fits) {
    context.lose(`the distribution factors of set ${name} do not fit its sides, and are left out`);
  }
  const factors = hasValues && fits ? toFloat64(stored, quote(factorsName), context) : undefined;
  const sets = rows.flatMap((list, side): MeshSet[] => {
    const own = list.finish();
    if (own.length === 0 && (side > 0 || rows.some(({ length }) => length > 0))) return [];
    const members = new Uint32Array(side ? own.length : 2 * own.length);
    own.forEach((row, i) => side ? members[i] = cells[row] : members.set([cells[row], faces[row]], 2 * i));
    const spelling = { ...side > 0 && { side }, ...stored && { factors: factors ? "nodes" : "ones" } };
    const set = group.toSet(side ? "cell" : "face", members, spelling);
    return [factors ? { ...set, values: paddedRows(factors, starts, own) } : set];
  });
  if (rows.flatMap((list) => [...list.finish()]).some((row, i) => row !== i)) dropResults(database, group, name);
  return sets;
}

/** A set has as many values for each member, so the rows of the smaller faces end in NaN. */
function paddedRows(values: Float64Array, starts: Uint32Array, rows: Uint32Array): Float64Array {
  const width = rows.reduce((most, row) => Math.max(most, starts[row + 1] - starts[row]), 0);
  const padded = new Float64Array(width * rows.length).fill(NaN);
  rows.forEach((row, i) => padded.set(values.subarray(starts[row], starts[row + 1]), i * width));
  return padded;
}

/** Results on a side set cannot be kept as they are if its sides change order. */
function dropResults(database: Database, { number }: Group, name: string): void {
  for (const variable of database.file.variables.keys()) {
    if (!new RegExp(`^(vals_sset_var\\d+ss|ssattrb)${number}$`).test(variable)) continue;
    database.take(variable);
    database.context.lose(`set ${name} mixes the faces and edges of shells, and loses the variables on it`);
  }
}
