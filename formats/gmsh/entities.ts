// In Gmsh a cell belongs to an entity, and only entities belong to physical groups. So to write sets, the cells are
// dealt into entities whose cells are all in the same sets.

import { asList, asNumber, type Cells, type Mesh, shapeOf, topDimension, type Value } from "../../plugin.ts";
import type { Groups } from "./groups.ts";
import { isCut, isGhost, type Partitioning } from "./partitions.ts";
import type { Link } from "./periodic.ts";
import { type Entity, keyOf } from "./syntax.ts";

/** The entities as a mesh's extras hold them. */
export function entitiesToValue(entities: readonly Entity[]): Value {
  return entities.map(({ dimension, tag, box, physicals, bounds }) => [dimension, tag, box, physicals, bounds]);
}

/** Undoes {@linkcode entitiesToValue}, and skips whatever is no entity. */
export function entitiesFromValue(value: Value | undefined): Entity[] {
  const ints = (list: Value | undefined): number[] => asList(list).map((tag) => (asNumber(tag) ?? 0) | 0);
  return asList(value).map(asList).flatMap((row) => {
    const [dimension, tag] = ints(row), box = asList(row[2]).map((x) => asNumber(x) ?? 0);
    const isSound = dimension >= 0 && dimension <= 3 && box.length === (dimension === 0 ? 3 : 6);
    return isSound ? { dimension, tag, box, physicals: ints(row[3]), bounds: ints(row[4]) } : [];
  });
}

/** The dimension and tag of the entity that has all nodes unless a field says more: the first cell's of top dimension. */
export function defaultEntity(cells: Cells, tags: Int32Array): [number, number] {
  const top = topDimension({ cells }), cell = cells.types.findIndex((type) => shapeOf(type)!.dimension === top);
  return cell < 0 ? [3, 1] : [top, tags[cell]];
}

/** The tags of the cells' entities, with a new one wherever the cells of an entity differ in their groups. */
export function splitEntities({ types }: Cells, tags: Int32Array, groups: Groups, known: Entity[]): Int32Array {
  const taken = new Set(known.map(({ dimension, tag }) => keyOf(dimension, tag))), next = [1, 1, 1, 1];
  const parts = new Map<number, Map<number, number>>(), result = new Int32Array(tags.length);
  const startsRun = (cell: number): boolean =>
    cell === 0 || types[cell] !== types[cell - 1] || tags[cell] !== tags[cell - 1] ||
    groups.mixOfCell[cell] !== groups.mixOfCell[cell - 1];
  for (let cell = 0; cell < tags.length; cell++) {
    if (startsRun(cell)) taken.add(keyOf(shapeOf(types[cell])!.dimension, tags[cell]));
  }
  for (let cell = 0, tag = 0; cell < tags.length; result[cell++] = tag) {
    if (!startsRun(cell)) continue;
    const { dimension } = shapeOf(types[cell])!, key = keyOf(dimension, tags[cell]), mix = groups.mixOfCell[cell];
    const tagOfMix = parts.get(key) ?? parts.set(key, new Map([[mix, tags[cell]]])).get(key)!;
    if (!tagOfMix.has(mix)) {
      while (taken.has(keyOf(dimension, next[dimension]))) next[dimension]++;
      tagOfMix.set(mix, next[dimension]++);
    }
    tag = tagOfMix.get(mix)!;
  }
  return result;
}

/** The known entities, and new ones for the tags that nodes, cells and links use, with the groups that their cells are in. */
export function listEntities(
  { points, cells: { types, offsets, indices } }: Mesh,
  nodeEntities: Int32Array,
  tags: Int32Array,
  groups: Groups,
  { known, links, partitioning }: { known: Entity[]; links: Link[]; partitioning?: Partitioning },
): Entity[] {
  const entities = new Map(known.map((entity) => [keyOf(entity.dimension, entity.tag), { ...entity }]));
  const added = new Set<Entity>(), grouped = new Set<Entity>();
  const entityAt = (dimension: number, tag: number): Entity => {
    const key = keyOf(dimension, tag);
    if (!entities.has(key)) {
      added.add(entities.set(key, { dimension, tag, box: [], physicals: [], bounds: [] }).get(key)!);
    }
    return entities.get(key)!;
  };
  for (let point = 0; 3 * point < points.length; point++) {
    const entity = entityAt(nodeEntities[2 * point], nodeEntities[2 * point + 1]);
    if (added.has(entity)) enclose(entity, points, point);
  }
  for (let cell = 0; cell < types.length; cell++) {
    const entity = entityAt(shapeOf(types[cell])!.dimension, tags[cell]), isNew = added.has(entity);
    for (let at = offsets[cell]; isNew && at < offsets[cell + 1]; at++) enclose(entity, points, indices[at]);
    if (grouped.has(entity)) continue;
    grouped.add(entity);
    const physicals = groups.tagsOf(cell), stored = new Set(entity.physicals.map(Math.abs));
    stored.delete(0);
    if (physicals.length === 0 && isCut(partitioning, entity.dimension, entity.tag)) continue;
    if (!isNew && stored.size === physicals.length && physicals.every((tag) => stored.has(tag))) continue;
    // meshio refuses a file in which only some of the entities with cells have a group. 0 stands for none.
    entity.physicals = physicals.length === 0 && groups.all.length > 0
      ? [0]
      : physicals.map((tag) => groups.signed(tag, entity.dimension, entity.tag));
  }
  for (const { dimension, tag, source } of links) {
    for (const entity of [entityAt(dimension, tag), entityAt(dimension, source)]) {
      if (entity.box.length === 0) enclose(entity, points, 0);
    }
  }
  const isListed = (entity: Entity): boolean =>
    !added.has(entity) || !isGhost(partitioning, entity.dimension, entity.tag);
  return [...entities.values()].filter(isListed).sort((a, b) => a.dimension - b.dimension);
}

function enclose({ box, dimension }: Entity, points: Mesh["points"], point: number): void {
  if (box.length === 0) {
    for (let k = 0; k < (dimension === 0 ? 3 : 6); k++) {
      box.push(points[3 * point + k % 3] || 0);
    }
  }
  for (let axis = 0; axis < 3 && dimension > 0; axis++) {
    const x = points[3 * point + axis];
    if (x < box[axis]) box[axis] = x;
    if (x > box[3 + axis]) box[3 + axis] = x;
  }
}
