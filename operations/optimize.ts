import { concat, gather, sequence } from "../core/arrays/arrays.ts";
import { CellType } from "../core/mesh/cell_types.ts";
import { MeshError, plural, quote } from "../core/errors.ts";
import { cellCount, type Mesh, pointCount } from "../core/mesh/mesh.ts";
import { type CommonOptions, formatContext } from "../core/plugins/options.ts";
import { renumber } from "../core/geometry/renumber.ts";
import { splitCorners } from "../core/geometry/split_corners.ts";
import { toSurface } from "../core/geometry/surface.ts";
import { triangulate } from "../core/geometry/triangulate.ts";
import { validateMesh } from "../core/mesh/validate.ts";
import { firstEqualPoints, weldTo } from "../core/geometry/weld.ts";
import { cacheOrder } from "../codecs/gpu/ordering/vertex_cache.ts";
import { analyzeVertexCache, type CacheStatistics, type DrawRange } from "../gpu.ts";
import { compactOrder, inOrderOfUse } from "./compact_order.ts";
import { type DrawGroups, drawGroups } from "./draw_groups.ts";
import { SceneReferences } from "./scene_references.ts";

/** The options of {@linkcode optimize}. */
export interface OptimizeOptions extends Pick<CommonOptions, "name" | "strict" | "onWarning"> {
  /** Puts nearly every triangle beside one that it can pair with, for a few more cache misses. False by default. */
  pairs?: boolean;
  /** Looks for the order that compresses best, at some more cache misses. `pairs` overrules it. False by default. */
  compact?: boolean;
}

/** What it costs to draw a mesh, under a cache of 16 vertices. */
export interface DrawStatistics extends CacheStatistics {
  /** The number of vertices. */
  vertices: number;
  /** The number of triangles. */
  triangles: number;
}

/** What {@linkcode optimize} gives. */
export interface Optimized {
  /** The new mesh. Its triangles come before any lines and points. */
  mesh: Mesh;
  /** Where the triangles of each material, object or primitive lie in `mesh.cells.indices`. */
  ranges: DrawRange[];
  /** The cost of the old mesh, once it is cut into triangles and has a vertex for each distinct corner. */
  before: DrawStatistics;
  /** The cost of the new mesh. */
  after: DrawStatistics;
}

/**
 * Makes a mesh quick to draw. It is cut into triangles and gets one vertex for each distinct position and attributes.
 * The triangles of each material, object or glTF primitive are put together in cache order, and the vertices in the
 * order of their first use. Fields, sets and attachments follow. A volume gives its boundary.
 * A glTF extension that lists vertices follows too. A primitive with an unknown one is left alone, with a warning.
 *
 * ```ts
 * import { createMesh, optimize } from "../mod.ts";
 *
 * const square = createMesh({
 *   points: [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0],
 *   cells: { type: "quad", indices: [0, 1, 2, 3] },
 * });
 * optimize(square).after; // { vertices: 4, triangles: 2, acmr: 2, atvr: 1 }
 * ```
 */
export function optimize(given: Mesh, options: OptimizeOptions = {}): Optimized {
  validateMesh(given);
  const context = formatContext(options), references = SceneReferences.of(given, context), held = references?.held;
  const fixed = given.attachments.find((each) => each.positional && each !== references?.scene);
  if (fixed) {
    throw new MeshError(
      `${quote(fixed.name)} (${fixed.kind}) refers to points or cells by number, so they cannot move`,
    );
  }
  const drawable = splitCorners(triangulate(toSurface(held ? masked(given, held.cells) : given, context)));
  const firsts = firstEqualPoints(drawable).map((first, point) => held?.points[point] ? point : first);
  const kept = sequence(firsts.length).filter((point) => firsts[point] === point);
  const welded = weldTo(drawable, firsts), { ordered, used } = inOrder(welded, options);

  const isHeld = (point: number): boolean => held?.points[kept[point]] === 1, all = sequence(kept.length);
  const points = concat("uint32", [used.filter((point) => !isHeld(point)), all.filter(isHeld)]);
  if (points.length < kept.length) context.warn(`${plural(kept.length - points.length, "unused point")} left out`);

  let mesh = renumber(ordered, { points });
  if (references) {
    const places = new Uint32Array(firsts.length);
    points.forEach((point, place) => places[kept[point]] = place);
    mesh = references.update(unmasked(mesh), (point) => places[firsts[point]]);
  }
  return {
    // This tells a writer that it may narrow the indices, and start a triangle at another corner.
    mesh: { ...mesh, extras: { ...mesh.extras, optimized: true } },
    ranges: drawGroups(mesh).ranges,
    before: statisticsOf(held ? unmasked(drawable) : drawable),
    after: statisticsOf(mesh),
  };
}

/** Held cells pass for lists of points, which are neither cut nor sorted. A last field has the true types. */
function masked(mesh: Mesh, isHeld: Uint8Array): Mesh {
  const types = mesh.cells.types.map((type, cell) => isHeld[cell] ? CellType.polyVertex : type);
  const field = { name: "true type", location: "cell", components: 1, values: mesh.cells.types } as const;
  return { ...mesh, cells: { ...mesh.cells, types }, fields: [...mesh.fields, field] };
}

function unmasked(mesh: Mesh): Mesh {
  const trueTypes = mesh.fields.at(-1)!.values as Uint8Array;
  const types = mesh.cells.types.map((type, cell) => type === CellType.polyVertex ? trueTypes[cell] : type);
  const result = { ...mesh, cells: { ...mesh.cells, types }, fields: mesh.fields.slice(0, -1) };
  return renumber(result, { cells: concat("uint32", [drawGroups(result).cells, otherCells(result)]) });
}

function otherCells({ cells: { types } }: Mesh): Uint32Array {
  return sequence(types.length).filter((cell) => types[cell] !== CellType.triangle);
}

/** The mesh with its cells in their new order, and the points that they use in theirs. */
function inOrder(mesh: Mesh, { pairs, compact }: OptimizeOptions): { ordered: Mesh; used: Uint32Array } {
  const groups = drawGroups(mesh), count = pointCount(mesh);
  const { triangles, points } = compact && !pairs && groups.cells.length > 0
    ? compactOrder(mesh, groups)
    : { triangles: quickOrder(groups, count, pairs), points: new Uint32Array(0) };
  const ordered = renumber(mesh, { cells: concat("uint32", [gather(groups.cells, triangles), otherCells(mesh)]) });
  const used = cellCount(mesh) > 0
    ? inOrderOfUse(concat("uint32", [points, ordered.cells.indices]), count)
    : sequence(count);
  return { ordered, used };
}

function quickOrder({ cells, indices, ranges }: DrawGroups, count: number, pairs?: boolean): Uint32Array {
  const order = cacheOrder(indices, count, { ranges, pairs });
  const misses = (list: Uint32Array): number => analyzeVertexCache(list, count).acmr;
  // An asset that another tool has ordered better keeps that order.
  return pairs || misses(gather(indices, order, 3)) < misses(indices) ? order : sequence(cells.length);
}

function statisticsOf(mesh: Mesh): DrawStatistics {
  const { indices } = drawGroups(mesh), vertices = pointCount(mesh);
  return { vertices, triangles: indices.length / 3, ...analyzeVertexCache(indices, vertices) };
}
