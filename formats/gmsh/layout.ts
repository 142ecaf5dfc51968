// Where each part of a mesh goes in a Gmsh file.

import {
  type ArrayOf,
  asRecord,
  cellCount,
  CellType,
  type ElementType,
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
  shapeOf,
  takeIds,
  toElements,
  toFloat64,
  type Value,
  withoutLabels,
  type WriteContext,
} from "../../plugin.ts";
import { GMSH_ELEMENTS, higherGmshElements } from "../shared/gmsh_elements.ts";
import { defaultEntity, entitiesFromValue, listEntities, splitEntities } from "./entities.ts";
import { Groups } from "./groups.ts";
import { SECTION } from "./kinds.ts";
import { isGhost, type Partitioning, partitioningFromValue } from "./partitions.ts";
import { linksFromValue } from "./periodic.ts";
import { ENTITY, type Entity, GHOSTS, PARAMETERS, PARTITIONS, type Version } from "./syntax.ts";

/** Data sections name nodes and elements by C's `int`. Half of its range is left for elements that are added. */
const MAX_ID = 2 ** 30;

/** A mesh in Gmsh's terms. */
export interface Layout {
  /** With only Gmsh's elements, only sets of cells, and only the fields that have no other place. */
  mesh: Mesh;
  /** The element types that its cells may have. */
  elements: readonly ElementType[];
  points: Float64Array;
  nodeIds: Uint32Array;
  /** The ids of the elements of cell `c` run from `firstElements[c]`. In version 2.2 there is one for each group. */
  elementIds: Uint32Array;
  firstElements: Uint32Array;
  groups: Groups;
  /** The tag of each cell's entity. */
  tags: Int32Array;
  /** The entities: for version 2.2, only those that the mesh came with. */
  entities: Entity[];
  /** For version 4.1: any partitions, the dimension and tag of each node's entity, and any parameters of the nodes. */
  partitioning?: Partitioning;
  nodeEntities: Int32Array;
  parameters?: Float64Array;
  /** For version 2.2: the further tags of each cell. */
  partitions?: Int32Array;
}

/** Lays a mesh out for one version. */
export function layOut(input: Mesh, version: Version, context: WriteContext): Layout {
  const kinds = elementsFor(input), nodes = takeIds(toElements(input, kinds, context, "gmsh"), "point", MAX_ID);
  const elements = takeIds(nodes.mesh, "cell", MAX_ID), isOld = version === "2.2";
  const mesh = pointSetsToVertices(facesToCells(labelsToGroups(elements.mesh, context), context), context);
  loseOfSets("the values", mesh.sets.filter((set) => set.values?.length), context);

  const taken = new Set<Field>();
  const take = <T extends "uint8" | "int32" | "float64">(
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
  const content = (name: string): Value[] =>
    mesh.attachments.flatMap((section) =>
      section.kind === SECTION && section.name === name ? [asRecord(section.data).content ?? []] : []
    );
  const partitioning = isOld ? undefined : partitioningFromValue(content("PartitionedEntities").at(-1));
  const links = content("Periodic").flatMap(linksFromValue), ghosts = partitioning && take("uint8", GHOSTS, "cell", 1);
  // Ghost entities say what the field does, unless it was changed.
  const isGhostAt = (cell: number): boolean =>
    isGhost(partitioning, shapeOf(mesh.cells.types[cell])!.dimension, tags[cell]);
  if (ghosts?.some((mark, cell) => mark !== Number(isGhostAt(cell)))) taken.delete([...taken].at(-1)!);
  return {
    elements: kinds,
    partitioning,
    mesh: { ...mesh, fields: mesh.fields.filter((field) => !taken.has(field)) },
    points: toFloat64(mesh.points, "the points", context),
    nodeIds: new Uint32Array(pointCount(mesh)).map((_, point) => nodes.ids?.[point] ?? point + 1),
    ...numberElements(cellCount(mesh), elements.ids, isOld ? groups : undefined),
    groups,
    tags,
    entities: isOld ? known : listEntities(mesh, nodeEntities, tags, groups, { known, links, partitioning }),
    nodeEntities,
    parameters: isUsable ? parameters : undefined,
    partitions,
  };
}

/** Gmsh's elements up to second order, and those above it for the shapes that the mesh has such cells of. */
function elementsFor({ cells }: Mesh): ElementType[] {
  const types = [...new Set(cells.types.filter((type) => type >= CellType.line4))];
  return [
    ...GMSH_ELEMENTS,
    ...[...new Set(types.map((type) => shapeOf(type)?.linear ?? 0))].flatMap(higherGmshElements),
  ];
}

/** Each label becomes a group, 0 too, since Gmsh saves only the cells that are in one. A field with a name stays. */
function labelsToGroups(mesh: Mesh, context: WriteContext): Mesh {
  const labels = labelsForSets(mesh, "cell");
  if (!labels?.isDeclared || labels.field.name === ENTITY) return mesh;
  const sets = setsOfLabels(labels), isSpent = labels.field.name === LABEL;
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
