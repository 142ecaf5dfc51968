// Where each part of a mesh goes in a Gmsh file.

import {
  type ArrayOf,
  asRecord,
  cellCount,
  exactlyAs,
  facesToCells,
  type Field,
  LABEL,
  labelsForSets,
  loseOfSets,
  type Mesh,
  pointCount,
  pointSetsToVertices,
  setsOfLabels,
  takeIds,
  toElements,
  toFloat64,
  withoutLabels,
  type WriteContext,
} from "../../plugin.ts";
import { GMSH_ELEMENTS } from "../shared/gmsh_elements.ts";
import { defaultEntity, entitiesFromValue, listEntities, splitEntities } from "./entities.ts";
import { Groups } from "./groups.ts";
import { ENTITY, type Entity, PARAMETERS, PARTITIONS, type Version } from "./syntax.ts";

/** Data sections name nodes and elements by C's `int`. Half of its range is left for elements that are added. */
const MAX_ID = 2 ** 30;

/** A mesh in Gmsh's terms. */
export interface Layout {
  /** With only Gmsh's elements, only sets of cells, and only the fields that have no other place. */
  mesh: Mesh;
  points: Float64Array;
  nodeIds: Uint32Array;
  /** The ids of the elements of cell `c` run from `firstElements[c]`. In version 2.2 there is one for each group. */
  elementIds: Uint32Array;
  firstElements: Uint32Array;
  groups: Groups;
  /** The tag of each cell's entity. */
  tags: Int32Array;
  /** For version 4.1: the entities, the dimension and tag of each node's, and any parameters of the nodes. */
  entities: Entity[];
  nodeEntities: Int32Array;
  parameters?: Float64Array;
  /** For version 2.2: the further tags of each cell. */
  partitions?: Int32Array;
}

/** Lays a mesh out for one version. */
export function layOut(input: Mesh, version: Version, context: WriteContext): Layout {
  const nodes = takeIds(toElements(input, GMSH_ELEMENTS, context, "gmsh"), "point", MAX_ID);
  const elements = takeIds(nodes.mesh, "cell", MAX_ID), isOld = version === "2.2";
  const mesh = pointSetsToVertices(facesToCells(labelsToGroups(elements.mesh, context), context), context);
  loseOfSets("the values", mesh.sets.filter((set) => set.values?.length), context);

  const taken = new Set<Field>();
  const take = <T extends "int32" | "float64">(
    type: T,
    name: string,
    location: string,
    components?: number,
  ): ArrayOf[T] | undefined => {
    const field = mesh.fields.find((field) => field.name === name && field.location === location);
    if (!field || Array.isArray(field.values) || field.components !== (components ?? field.components)) return;
    const values = exactlyAs(type, field.values);
    if (values) taken.add(field);
    return values;
  };
  const extras = asRecord(mesh.extras.gmsh), known = entitiesFromValue(extras.entities);
  const groups = new Groups(mesh, context), given = take("int32", ENTITY, "cell", 1);
  let tags = given ?? new Int32Array(cellCount(mesh)).fill(1);
  // A file of version 2.2 may put one entity into several groups in part, and then comes back as it was.
  if (!isOld || extras.version !== version) tags = splitEntities(mesh.cells, tags, groups, known);
  if (given?.some((tag, cell) => tag !== tags[cell])) context.lose("entities that lie partly in a group are split");

  const placed = take("int32", ENTITY, "point", 2), parameters = take("float64", PARAMETERS, "point", 2);
  const isUsable = !isOld && placed?.every((value, i) => i % 2 === 1 || value >>> 0 <= 3);
  if (!isUsable && (placed || parameters)) context.lose("the places of the nodes on the geometry are left out");
  const usual = defaultEntity(mesh.cells, tags);
  const nodeEntities = isUsable ? placed! : new Int32Array(2 * pointCount(mesh)).map((_, i) => usual[i & 1]);
  const partitions = isOld ? take("int32", PARTITIONS, "cell") : undefined;
  return {
    mesh: { ...mesh, fields: mesh.fields.filter((field) => !taken.has(field)) },
    points: toFloat64(mesh.points, "the points", context),
    nodeIds: new Uint32Array(pointCount(mesh)).map((_, point) => nodes.ids?.[point] ?? point + 1),
    ...numberElements(cellCount(mesh), elements.ids, isOld ? groups : undefined),
    groups,
    tags,
    entities: isOld ? [] : listEntities(mesh, nodeEntities, tags, groups, known),
    nodeEntities,
    parameters: isUsable ? parameters : undefined,
    partitions,
  };
}

/** Labels above 0 become groups. The field stays too if they do not say all that it does. */
function labelsToGroups(mesh: Mesh, context: WriteContext): Mesh {
  const labels = labelsForSets(mesh, "cell");
  if (!labels?.isDeclared || labels.field.name === ENTITY) return mesh;
  const sets = setsOfLabels(labels).filter(({ name }) => Number(name) > 0);
  const isSpent = labels.field.name === LABEL && labels.values.every((label) => label >= 0);
  return { ...isSpent ? withoutLabels(mesh, labels, context) : mesh, sets: [...mesh.sets, ...sets] };
}

/** Cells keep the ids that they have. Other elements are numbered on from the greatest. */
function numberElements(
  count: number,
  ids: Float64Array | undefined,
  repeatedFor: Groups | undefined,
): Pick<Layout, "elementIds" | "firstElements"> {
  const firstElements = new Uint32Array(count + 1);
  for (let cell = 0; cell < count; cell++) {
    firstElements[cell + 1] = firstElements[cell] + (repeatedFor?.tagsOf(cell).length || 1);
  }
  const elementIds = new Uint32Array(firstElements[count]);
  let last = 0;
  ids?.forEach((id, cell) => last = Math.max(last, elementIds[firstElements[cell]] = id));
  return { elementIds: elementIds.map((id) => id || ++last), firstElements };
}
