// One zone at one time step, as a mesh.

import {
  checkGridSize,
  concat,
  createMesh,
  type Field,
  gather,
  gridCells,
  groupBy,
  isFloat,
  type Mesh,
  MeshError,
  type MeshSet,
  NO_INDEX,
  type NumberArray,
  quote,
  sequence,
  shapeOf,
  validateMesh,
} from "../../plugin.ts";
import type { Triple } from "../shared/grids.ts";
import { pointsOfAxes } from "../shared/stored_arrays.ts";
import { familyOf, readPatches } from "./patches.ts";
import { readSolutions } from "./solutions.ts";
import { coreOf, structuredSet } from "./structured.ts";
import type { Node } from "./tree.ts";
import { readUnstructured } from "./unstructured.ts";

/** What a zone's base and file say of it. */
export interface Setting {
  /** The dimension of its cells. */
  dimension: number;
  version: number;
  step: number;
  steps: number;
  /** Whether its cells get a set with its name. */
  isOneOfMany: boolean;
}

/** Reads a zone. */
export function readZone(zone: Node, setting: Setting): Mesh {
  const type = zone.take().named("ZoneType")?.text() ?? "Structured", sizes = zone.numbers(3);
  const rank = type === "Unstructured" ? 1 : sizes.length / 3, { context } = zone.tree;
  if (type !== "Structured" && type !== "Unstructured") throw zone.error(`has the type ${quote(type)}`);
  if (![1, 2, 3].includes(rank) || !sizes.every((size) => Number.isSafeInteger(size) && size >= 0)) {
    throw zone.error(`has the sizes ${sizes.slice(0, 12).join(", ")}`);
  }
  const shapes = { point: sizes.slice(0, rank), cell: sizes.slice(rank, 2 * rank) };
  const mesh = createMesh({ points: readPoints(zone, shapes.point, setting) });
  if (type === "Structured") {
    mesh.grid = { kind: "curvilinear", dimensions: [...shapes.point, 1, 1].slice(0, 3) as Triple };
    checkGridSize(mesh.grid, context);
    mesh.cells = gridCells(mesh.grid);
    mesh.sets = readPatches(zone, shapes.point).map((patch) => structuredSet(patch, shapes.point));
  } else {
    const { cells, sets } = readUnstructured(zone, sizes, setting.dimension, setting.version);
    Object.assign(mesh, { cells, sets });
  }
  mesh.sets = joinNamesakes(mesh.sets);
  const { types } = mesh.cells;
  const solids = sequence(types.length).filter((cell) => shapeOf(types[cell])!.dimension >= setting.dimension);
  const family = familyOf(zone);
  if (family) mesh.sets.unshift({ name: family, kind: "cell", members: solids });
  if (setting.isOneOfMany) mesh.sets.unshift({ name: zone.name, kind: "cell", role: "object", members: solids });
  const solutions = [...atStep(zone, "FlowSolution", setting), ...zone.labelled("DiscreteData_t")];
  mesh.fields = readSolutions(solutions, shapes).map((field) => spread(field, solids, types.length, zone));
  try {
    validateMesh(mesh);
  } catch (error) {
    throw error instanceof MeshError ? zone.error(`is not a mesh: ${error.reason}`) : error;
  }
  return mesh;
}

/** The conditions of one family are one set. Two that meet both list the points between them. */
function joinNamesakes(sets: MeshSet[]): MeshSet[] {
  return Array.from(groupBy(sets, ({ kind, role, name }) => `${kind} ${role} ${name}`).values(), (parts) => {
    if (parts.length === 1) return parts[0];
    const members = concat("uint32", parts.map((part) => part.members));
    if (parts[0].kind === "face") return { ...parts[0], members };
    return { ...parts[0], members: members.sort().filter((member, i) => member !== members[i - 1]) };
  });
}

function readPoints(zone: Node, shape: number[], setting: Setting): Mesh["points"] {
  const [grid] = atStep(zone, "GridCoordinates", setting, "GridCoordinates");
  if (!grid) throw zone.error("has no GridCoordinates");
  const axes = [..."XYZ"].map((axis) => grid.take().named(`Coordinate${axis}`));
  const count = axes.findLastIndex(Boolean) + 1;
  if (count === 0 || axes.slice(0, count).includes(undefined)) {
    throw grid.error("needs CoordinateX, and then any Y and Z; other systems of coordinates are not read");
  }
  return pointsOfAxes(axes.slice(0, count).map((axis) => coreOf(axis!, grid, shape)), zone.tree.context);
}

/**
 * The zone's nodes of one kind that belong to a step: those that its pointers name, and then those that no step names.
 * Without pointers, as many nodes as steps are one for each. `usual` is the name to put first otherwise.
 */
function atStep(zone: Node, kind: string, { step, steps }: Setting, usual?: string): Node[] {
  const all = zone.labelled(`${kind}_t`);
  const lists = zone.labelled("ZoneIterativeData_t").flatMap((data) => data.take().children)
    .filter(({ name }) => name.startsWith(kind) && name.endsWith("Pointers")).map((list) => list.take().names());
  if (lists.length === 0 && steps > 1 && all.length === steps) lists.push(all.map(({ name }) => name));
  const timed = new Set(lists.flat()), own = all.filter(({ name }) => lists.some((list) => list[step] === name));
  for (const node of all) node.isOfOtherStep = timed.has(node.name) && !own.includes(node);
  const rest = all.filter(({ name }) => !timed.has(name));
  const first = all.filter(({ name }) => name === usual);
  return [...own, ...first, ...rest];
}

/** A solution has a value for each cell of the zone's dimension. The cells of the boundary get NaN, or 0. */
function spread(field: Field, solids: Uint32Array, count: number, zone: Node): Field {
  const { name, location, components } = field, given = field.values.length / components;
  if (location !== "cell" || given === count) return field;
  if (given !== solids.length) throw zone.error(`has ${solids.length} cells, but ${given} values of ${quote(name)}`);
  const rows = new Uint32Array(count).fill(NO_INDEX);
  solids.forEach((cell, row) => rows[cell] = row);
  const values = gather(field.values as NumberArray, rows, components);
  if (isFloat(values)) {
    rows.forEach((row, i) => row === NO_INDEX && values.fill(NaN, i * components, (i + 1) * components));
  }
  return { ...field, values };
}
