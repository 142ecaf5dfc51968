import { CellType, cellTypeName, shapeOf } from "../mesh/cell_types.ts";
import { DerivedCells, MovedSet } from "../geometry/child_cells.ts";
import { elementAt, type ElementType, findElement } from "./element_types.ts";
import { quote, type Reporter } from "../errors.ts";
import { cellCount, type Field, memberCount, type Mesh, type MeshSet, NO_INDEX } from "../mesh/mesh.ts";
import { matchPlaces, mirrorPlace, placesOfNodes } from "../mesh/node_places.ts";
import { withoutGhosts } from "../geometry/surface.ts";
import { cutPolygons, cutStrips } from "../geometry/triangulate.ts";

/**
 * The mesh with only cells that are among `elements`. Pixels and voxels become quads and right-handed hexahedra; polygons, strips
 * and polylines are cut up; a curved cell keeps as many nodes as it can; other cells go. Fields and sets follow.
 *
 * Wedges of VTK's older hand are mirrored, so that the normal of nodes 0, 1, 2 points toward 3, 4, 5. A mesh that has
 * extras of the target `format` came from it, and keeps its hand and its ghosts. Otherwise ghost and hidden cells go,
 * since a solver would take them for real ones.
 */
export function toElements(
  given: Mesh,
  elements: readonly ElementType<unknown>[],
  context: Reporter,
  format?: string,
): Mesh {
  const isNative = format && given.extras[format], mesh = isNative ? given : withoutGhosts(given, context);
  const mirrors = !isNative && hasOlderWedges(mesh);
  if (
    !mirrors && !mesh.fields.some(isDegrees) && mesh.cells.types.every((_, cell) => elementAt(elements, mesh, cell))
  ) {
    return mesh;
  }
  if (mirrors) context.warn("the wedges are inverted, as VTK long had them, and are turned the right way out");
  const cut = findElement(elements, CellType.polygon, 0) ? cutStrips(mesh) : cutPolygons(withQuads(mesh));
  const { types, offsets } = cut.cells, cells = new DerivedCells();
  if (cellCount(cut) > cellCount(mesh)) context.lose("polygons and strips are cut into triangles");
  const children = new Uint32Array(types.length).fill(NO_INDEX), plans = new Map<number | string, Plan | undefined>();
  const keepsVoxels = findElement(elements, CellType.voxel, 8);
  const mirrorsCell = (cell: number): boolean =>
    types[cell] === CellType.voxel ? !keepsVoxels && isLeftHanded(cut, cell) : mirrors && isWedge(types[cell]);
  const allDegrees = cut.fields.find(isDegrees)?.values;
  for (let cell = 0; cell < types.length; cell++) {
    const type = types[cell], size = offsets[cell + 1] - offsets[cell];
    const degrees = allDegrees && [0, 1, 2].map((axis) => Number(allDegrees[3 * cell + axis]));
    const isMirrored = mirrorsCell(cell), kind = (isMirrored ? -1 : 1) * (256 * size + type);
    const key = degrees ? `${kind} ${degrees}` : kind;
    if (!plans.has(key)) plans.set(key, planFor({ type, size, degrees, isMirrored }, elements, context));
    const plan = plans.get(key);
    if (!plan) continue;
    children[cell] = cells.count;
    for (let piece = 0; piece < plan.pieces; piece++) {
      for (const node of plan.nodes) cells.node(offsets[cell] + piece + node);
      cells.closeFrom(cell, plan.type);
    }
  }
  const result = cells.applyTo({ ...cut, fields: cut.fields.filter((field) => !isDegrees(field)) });
  if (result.cells.types.includes(CellType.polyhedron)) result.cells.faces = mesh.cells.faces;
  const faceOf = (cell: number, face: number): number =>
    mirrorsCell(cell) ? (isWedge(types[cell]) ? MIRRORED_FACES : UPENDED_FACES)[face] : face;
  const sets = result.sets.map((set) => set.kind === "face" ? moveFaces(set, children, faceOf, context) : set);
  return { ...result, sets };
}

/** Where each face of a wedge goes when its nodes 1 and 2, and 4 and 5, change places. */
export const MIRRORED_FACES: readonly number[] = [0, 1, 4, 3, 2];

/** The same for a voxel whose bottom and top change places. */
const UPENDED_FACES: readonly number[] = [0, 1, 2, 3, 5, 4];

/** Whether a voxel's axes are left-handed, as where one of a grid's falls. A hexahedron of that hand is inverted. */
function isLeftHanded({ points, cells: { offsets, indices } }: Mesh, cell: number): boolean {
  const edge = (node: number, axis: number): number =>
    points[3 * indices[offsets[cell] + node] + axis % 3] - points[3 * indices[offsets[cell]] + axis % 3];
  let volume = 0;
  for (let x = 0; x < 3; x++) {
    volume += edge(4, x) * (edge(1, x + 1) * edge(2, x + 2) - edge(1, x + 2) * edge(2, x + 1));
  }
  return volume < 0;
}

function isWedge(type: number): boolean {
  return shapeOf(type)?.linear === CellType.wedge;
}

/** Whether most wedges are inverted. A few are faults of the mesh, which are not ours to hide. */
export function hasOlderWedges({ points, cells: { types, offsets, indices } }: Mesh): boolean {
  let votes = 0;
  for (let cell = 0; cell < types.length; cell++) {
    if (!isWedge(types[cell]) || offsets[cell + 1] - offsets[cell] < 6) continue;
    const at = (node: number, axis: number): number => points[3 * indices[offsets[cell] + node] + axis % 3];
    // The sides of the triangle halfway up, and the way from the bottom to the top.
    const side = (node: number, axis: number): number =>
      at(node, axis) + at(node + 3, axis) - at(0, axis) - at(3, axis);
    let volume = 0;
    for (let x = 0; x < 3; x++) {
      const up = at(3, x) + at(4, x) + at(5, x) - at(0, x) - at(1, x) - at(2, x);
      volume += up * (side(1, x + 1) * side(2, x + 2) - side(1, x + 2) * side(2, x + 1));
    }
    votes += Math.sign(volume) || 0;
  }
  return votes < 0;
}

/** VTK's field for the order of each Lagrange cell along each axis. An element's type says that itself. */
function isDegrees({ name, location, components }: Field): boolean {
  return name === "HigherOrderDegrees" && location === "cell" && components === 3;
}

/** The mesh with each polygon of four corners as a quad. */
function withQuads(mesh: Mesh): Mesh {
  const { offsets } = mesh.cells;
  const types = mesh.cells.types.map((type, cell) =>
    type === CellType.polygon && offsets[cell + 1] - offsets[cell] === 4 ? CellType.quad : type
  );
  return { ...mesh, cells: { ...mesh.cells, types } };
}

/** What the cells have in common that share a plan. */
interface Kind {
  type: number;
  size: number;
  degrees?: readonly number[];
  isMirrored: boolean;
}

/** A cell becomes `pieces` cells of `type`. The first has these of its nodes, and each next starts one further on. */
interface Plan {
  type: number;
  nodes: readonly number[];
  pieces: number;
}

const AXIS_ORDER_TO_RING = [0, 1, 3, 2, 4, 5, 7, 6];

function planFor(kind: Kind, all: readonly ElementType<unknown>[], context: Reporter): Plan | undefined {
  const first = (count: number): number[] => Array.from({ length: count }, (_, k) => k);
  const { pixel, voxel, polyLine, polyVertex, quad, hexahedron, line, vertex } = CellType;
  const { type, size, degrees, isMirrored } = kind, name = cellTypeName(type);
  const mayBeUneven = degrees !== undefined && shapeOf(type)?.size === 0;
  if (!isMirrored && !mayBeUneven && findElement(all, type, size)) return { type, nodes: first(size), pieces: 1 };
  const ring = type === pixel ? quad : hexahedron;
  if ((type === pixel || type === voxel) && findElement(all, ring, size)) {
    return {
      type: ring,
      nodes: AXIS_ORDER_TO_RING.slice(0, size).map((node) => isMirrored ? node ^ 4 : node),
      pieces: 1,
    };
  }
  const [part, partSize] = type === polyLine ? [line, 2] : [vertex, 1];
  if ((type === polyLine || type === polyVertex) && size >= partSize && findElement(all, part, partSize)) {
    if (size > partSize) context.lose(`cells of the type ${name} are cut into pieces`);
    return { type: part, nodes: first(partSize), pieces: size - partSize + 1 };
  }
  const best = standIn(kind, all);
  if (!best) context.lose(`cells of the type ${name} are left out`);
  else if (best.nodes.length < size) {
    const kept = `${best.nodes.length} of their ${size} nodes`;
    context.lose(`cells of the type ${name} are written as ${cellTypeName(best.type)}, with ${kept}`);
  }
  return best;
}

/** Of the elements whose every node is one of the cell's, that with the most. */
function standIn({ type, size, degrees, isMirrored }: Kind, all: readonly ElementType<unknown>[]): Plan | undefined {
  const own = placesOfNodes(type, size, degrees), places = isMirrored ? own.map(mirrorPlace) : own;
  const alike = all.filter((other) => shapeOf(other.type)?.linear === shapeOf(type)?.linear);
  for (const { type, toVtk: { length } } of alike.sort((a, b) => b.toVtk.length - a.toVtk.length)) {
    const nodes = length <= places.length ? matchPlaces(placesOfNodes(type, length), places) : undefined;
    if (nodes?.length === length) return { type, nodes, pieces: 1 };
  }
  return undefined;
}

function moveFaces(
  set: MeshSet,
  children: Uint32Array,
  faceOf: (cell: number, face: number) => number,
  context: Reporter,
): MeshSet {
  const moved = new MovedSet(set, "face");
  for (let row = 0; row < memberCount(set); row++) {
    const cell = set.members[2 * row];
    if (children[cell] !== NO_INDEX) moved.add(row, children[cell], faceOf(cell, set.members[2 * row + 1]));
    else context.lose(`set ${quote(set.name)} loses the faces of the cells that are left out`);
  }
  return moved.finish();
}
