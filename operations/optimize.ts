import { concat, gather, invert, sequence } from "../core/arrays/arrays.ts";
import { CellType } from "../core/mesh/cell_types.ts";
import { MeshError, plural, quote } from "../core/errors.ts";
import { cellCount, type Mesh, pointCount } from "../core/mesh/mesh.ts";
import { type CommonOptions, formatContext } from "../core/plugins/options.ts";
import { renumber } from "../core/geometry/renumber.ts";
import { splitCorners } from "../core/geometry/split_corners.ts";
import { toSurface } from "../core/geometry/surface.ts";
import { triangulate } from "../core/geometry/triangulate.ts";
import { validateMesh } from "../core/mesh/validate.ts";
import { weld } from "../core/geometry/weld.ts";
import { cacheOrder } from "../codecs/gpu/ordering/vertex_cache.ts";
import { analyzeVertexCache, type CacheStatistics, type DrawRange, optimizeVertexFetch } from "../gpu.ts";
import { drawGroups } from "./draw_groups.ts";

/** The options of {@linkcode optimize}. */
export interface OptimizeOptions extends Pick<CommonOptions, "name" | "strict" | "onWarning"> {
  /** Puts nearly every triangle beside one that it can pair with, for a few more cache misses. False by default. */
  pairs?: boolean;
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
  const fixed = given.attachments.find(({ positional }) => positional), context = formatContext(options);
  if (fixed) {
    throw new MeshError(
      `${quote(fixed.name)} (${fixed.kind}) refers to points or cells by number, so they cannot move`,
    );
  }
  const drawable = splitCorners(triangulate(toSurface(given, context))), welded = weld(drawable);
  const { cells, indices, ranges } = drawGroups(welded), count = pointCount(welded);

  const order = cacheOrder(indices, count, { ranges, pairs: options.pairs });
  const misses = (list: Uint32Array): number => analyzeVertexCache(list, count).acmr;
  // An asset that another tool has ordered better keeps that order.
  const isBetter = options.pairs || misses(gather(indices, order, 3)) < misses(indices);
  const others = sequence(cellCount(welded)).filter((cell) => welded.cells.types[cell] !== CellType.triangle);
  const ordered = renumber(welded, { cells: concat("uint32", [isBetter ? gather(cells, order) : cells, others]) });

  const mesh = cellCount(ordered) > 0 ? renumber(ordered, { points: firstUses(ordered) }) : ordered;
  if (pointCount(mesh) < count) context.warn(`${plural(count - pointCount(mesh), "unused point")} left out`);
  // This tells a writer that it may narrow the indices, and start a triangle at another corner.
  const extras = { ...mesh.extras, optimized: true };
  return { mesh: { ...mesh, extras }, ranges, before: statisticsOf(drawable), after: statisticsOf(mesh) };
}

/** The points that the cells use, in the order of their first use. */
function firstUses(mesh: Mesh): Uint32Array {
  // Lines and points may leave the last triple short.
  const { indices } = mesh.cells, padding = new Uint32Array((3 - indices.length % 3) % 3).fill(indices[0]);
  const { remap, used } = optimizeVertexFetch(concat("uint32", [indices, padding]), pointCount(mesh));
  return invert(remap).subarray(0, used);
}

function statisticsOf(mesh: Mesh): DrawStatistics {
  const { indices } = drawGroups(mesh), vertices = pointCount(mesh);
  return { vertices, triangles: indices.length / 3, ...analyzeVertexCache(indices, vertices) };
}
