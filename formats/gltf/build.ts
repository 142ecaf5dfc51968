// A new asset for a mesh from another format: a node for each object, with a primitive for each material in it.

import {
  cellCount,
  CellType,
  type FormatContext,
  keepHeldCells,
  labelsToSets,
  List,
  loseParts,
  type Mesh,
  type MeshSet,
  plural,
  pointCount,
  sequence,
  splitCorners,
  toSurface,
  triangulate,
  type ValueRecord,
} from "../../plugin.ts";
import { accessorOf, append, type Asset } from "./asset.ts";
import { accessorsOf, attributesOf } from "./attributes.ts";
import { Compactor, type Draw, LINES, narrowed, POINTS, TRIANGLES } from "./draws.ts";
import { Materials } from "./materials.ts";

const { vertex, polyVertex, line, polyLine, triangle } = CellType;
const MODES: Record<number, number> = {
  [vertex]: POINTS,
  [polyVertex]: POINTS,
  [line]: LINES,
  [polyLine]: LINES,
  [triangle]: TRIANGLES,
};

/** What one primitive draws. Its object and material are places among those sets, or -1. */
interface Part extends Draw {
  object: number;
  material: number;
}

export function buildAsset(given: Mesh, context: FormatContext): Asset {
  const mesh = drawable(given, context), count = pointCount(mesh);
  const cellSets = mesh.sets.filter(({ kind }) => kind === "cell");
  const materials = cellSets.filter(({ role }) => role === "material");
  // Where there are no objects, the plain groups stand for them.
  let objects = cellSets.filter(({ role }) => role === "object");
  if (objects.length === 0) objects = cellSets.filter(({ role }) => role !== "material" && role !== "smoothing");
  const held = new Set([...objects, ...materials]);
  loseParts("glTF", { sets: mesh.sets.filter((set) => !held.has(set)), time: mesh.time }, context);
  if ([...held].some(({ code, values }) => code !== undefined || values?.length)) {
    context.lose("glTF holds the names of sets, but not their codes or values");
  }

  const asset: Asset = { asset: { version: "2.0", generator: "meshpack" } }, attributes = attributesOf(mesh, context);
  const hasTexcoords = attributes.some(({ name }) => name === "TEXCOORD_0");
  new Materials(asset, mesh.attachments, context).add(materials.map(({ name }) => name), hasTexcoords);

  const parts = partsOf(mesh, owners(objects, mesh, context), owners(materials, mesh, context), context);
  const compactor = parts.length > 1 ? new Compactor(count) : undefined;
  if (compactor) reportSplit(mesh, parts, context);
  const meshes = new Map(objects.map((_, object): [number, ValueRecord[]] => [object, []]));
  for (const { object, material, mode, indices: shared } of parts) {
    const { vertices, indices } = compactor?.compact(shared) ?? { indices: shared };
    const accessors = accessorsOf(attributes, { mode, indices }, vertices), size = vertices?.length ?? count;
    const isPlain = mode === POINTS && indices.length === size && indices.every((point, at) => point === at);
    (meshes.get(object) ?? meshes.set(object, []).get(object)!).push({
      attributes: Object.fromEntries(accessors.map(([name, json]) => [name, append(asset, "accessors", json)])),
      indices: isPlain ? undefined : append(asset, "accessors", accessorOf(narrowed(indices, size), 1)),
      material: material < 0 ? undefined : material,
      mode,
    });
  }
  const nodes = Array.from(meshes, ([object, primitives]) => {
    const name = objects[object]?.name;
    return append(asset, "nodes", {
      name,
      ...primitives[0] && { mesh: append(asset, "meshes", { name, primitives }) },
    });
  });
  return { ...asset, scene: 0, scenes: [{ name: mesh.title, ...nodes.length > 0 && { nodes } }] };
}

/** The mesh with only what a GPU draws. */
function drawable(mesh: Mesh, context: FormatContext): Mesh {
  const surface = toSurface(mesh, context), cut = triangulate(surface);
  if (cut !== surface) context.lose("glTF has no polygons; they are cut into triangles");
  const holds = (type: number, size: number): boolean => type in MODES && size > (MODES[type] === LINES ? 1 : 0);
  const held = keepHeldCells("glTF", cut, holds, context), split = splitCorners(held);
  if (held.cells.types.some((type) => type === polyLine || type === polyVertex)) {
    context.lose("polylines are cut into lines, and lists of points into points");
  }
  const copies = pointCount(split) - pointCount(held);
  if (copies > 0) {
    context.warn(`${plural(copies, "point is", "points are")} added where corners differ in their values`);
  }
  return labelsToSets(split);
}

/** For each cell: the first of the sets that holds it, or -1. */
function owners(sets: MeshSet[], mesh: Mesh, context: FormatContext): Int32Array {
  const result = new Int32Array(cellCount(mesh)).fill(-1);
  let overlaps = false;
  sets.forEach(({ members }, set) => {
    for (const cell of members) {
      if (result[cell] < 0) result[cell] = set;
      else overlaps = true;
    }
  });
  if (overlaps) context.lose("glTF gives a cell one node and one material; a cell in several sets keeps the first");
  return result;
}

function partsOf(mesh: Mesh, objects: Int32Array, materials: Int32Array, context: FormatContext): Part[] {
  const { types, offsets, indices } = mesh.cells, count = pointCount(mesh);
  if (types.length === 0) {
    return count > 0 ? [{ object: -1, material: -1, mode: POINTS, indices: sequence(count) }] : [];
  }
  const lists = new Map<number, { first: number; list: List<"uint32"> }>();
  const span = materials.reduce((most, material) => Math.max(most, material), 0) + 2;
  let isInOrder = true;
  for (let cell = 0, last = NaN; cell < types.length; cell++) {
    const mode = MODES[types[cell]], key = 8 * (objects[cell] * span + materials[cell]) + mode;
    if (!lists.has(key)) lists.set(key, { first: cell, list: new List("uint32", 4) });
    else isInOrder &&= key === last;
    last = key;
    const { list } = lists.get(key)!, start = offsets[cell], end = offsets[cell + 1];
    for (let at = start; at < end; at++) {
      if (mode === LINES && at > start && at < end - 1) list.push(indices[at]);
      list.push(indices[at]);
    }
  }
  if (!isInOrder) context.lose("the cells change order: glTF lists them by object, material and type");
  return Array.from(lists.values(), ({ first, list }) => (
    { object: objects[first], material: materials[first], mode: MODES[types[first]], indices: list.finish() }
  ));
}

function reportSplit(mesh: Mesh, parts: Part[], context: FormatContext): void {
  const isUsed = new Uint8Array(pointCount(mesh));
  for (const point of mesh.cells.indices) isUsed[point] = 1;
  const unused = isUsed.reduce((count, used) => count - used, isUsed.length);
  if (unused > 0) context.lose(`none of the ${parts.length} primitives holds the ${plural(unused, "unused point")}`);
}
