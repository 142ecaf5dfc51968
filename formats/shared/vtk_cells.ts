// Fits cells to what VTK implements. A Mesh has VTK's type numbers, but also cells on which VTK fails or crashes.

import {
  CellBuilder,
  CellType as T,
  cellTypeName,
  gather,
  hasOlderWedges,
  matchPlaces,
  type Mesh,
  MIRRORED_FACES,
  mirrorPlace,
  placesOfNodes,
  plural,
  type Reporter,
  shapeOf,
  takeRows,
} from "../../plugin.ts";

/** The type that a cell is written as, and which of its nodes that takes. */
interface Plan {
  type: number;
  nodes: readonly number[];
}

/** The fewest nodes that VTK needs in the cells that may have any number. */
const FEWEST_NODES: Readonly<Record<number, number>> = { [T.polyLine]: 2, [T.polygon]: 3, [T.triangleStrip]: 3 };

/** The number of nodes of a Lagrange cell with `n` along each edge. VTK has no code for the pyramid. */
const LAGRANGE_SIZES: Readonly<Record<number, (n: number) => number>> = {
  [T.lagrangeTriangle]: (n) => n * (n + 1) / 2,
  [T.lagrangeQuad]: (n) => n * n,
  [T.lagrangeTetra]: (n) => n * (n + 1) * (n + 2) / 6,
  [T.lagrangeHexahedron]: (n) => n * n * n,
  [T.lagrangeWedge]: (n) => n * n * (n + 1) / 2,
};

/** The other sizes that VTK knows: quadratic cells with a node in each face and one in the middle. */
const ENRICHED_SIZES: Readonly<Record<number, number>> = {
  [T.lagrangeTriangle]: 7,
  [T.lagrangeTetra]: 15,
  [T.lagrangeWedge]: 21,
};

/** The mesh with each cell that VTK lacks as the nearest that it has. Cells keep their numbers. */
export function toVtkCells(mesh: Mesh, context: Reporter): Mesh {
  return replan(mesh, (type, size, degrees) => {
    const plan = size > 0 && size < FEWEST_NODES[type]
      ? { type: size === 1 ? T.vertex : T.line, nodes: [0, 1].slice(0, size) }
      : isImplemented(type, size, degrees)
      ? undefined
      : standIn(type, size);
    if (!plan) return undefined;
    const kept = plan.nodes.length < size ? `, with ${plan.nodes.length} of them` : "";
    context.lose(
      `VTK has no ${cellTypeName(type)} of ${plural(size, "node")}, so each is written as a ${
        cellTypeName(plan.type)
      }${kept}`,
    );
    return plan;
  });
}

/** The mesh with its wedges in one hand. They are all mirrored if most have the other. */
export function withWedgeHand(mesh: Mesh, hand: "old" | "new", context: Reporter): Mesh {
  if (hasOlderWedges(mesh) === (hand === "old")) return mesh;
  const isWedge = (type: number): boolean => shapeOf(type)?.linear === T.wedge, kept = new Set<number>();
  const mirrored = replan(mesh, (type, size, degrees) => {
    if (!isWedge(type)) return undefined;
    const places = placesOfNodes(type === T.bezierWedge ? T.lagrangeWedge : type, size, degrees);
    const nodes = matchPlaces(places.map(mirrorPlace), places);
    if (nodes?.length === size) return { type, nodes };
    context.warn(`the ${cellTypeName(type)} cells of ${plural(size, "node")} cannot be mirrored, and keep their hand`);
    kept.add(type);
    return undefined;
  });
  const isMirrored = (cell: number): boolean => isWedge(mesh.cells.types[cell]) && !kept.has(mesh.cells.types[cell]);
  const sets = mesh.sets.map((set) => {
    if (set.kind !== "face") return set;
    const members = set.members.map((face, i, all) => i % 2 && isMirrored(all[i - 1]) ? MIRRORED_FACES[face] : face);
    return { ...set, members };
  });
  return { ...mirrored, sets };
}

function isImplemented(type: number, size: number, degrees?: number[]): boolean {
  if (type === T.lagrangePyramid || type === T.bezierPyramid) return false;
  const sizeOf = LAGRANGE_SIZES[type];
  if (!sizeOf || size === ENRICHED_SIZES[type]) return true;
  if (degrees && type !== T.lagrangeTriangle && type !== T.lagrangeTetra) return true;
  let n = 2;
  while (sizeOf(n) < size) n++;
  return sizeOf(n) === size;
}

/** Of the linear and quadratic types whose every node is one of the cell's, that with the most. */
function standIn(type: number, size: number): Plan | undefined {
  const places = placesOfNodes(type, size), { linear } = shapeOf(type)!;
  const plans = Object.values(T).flatMap((other) => {
    const shape = shapeOf(other);
    // Only VTK 9.1 and later have the pyramid of 19 nodes.
    if (shape?.linear !== linear || shape.size === 0 || other === T.pyramid19) return [];
    const nodes = matchPlaces(placesOfNodes(other, shape.size), places);
    return nodes ? { type: other, nodes } : [];
  });
  return plans.sort((a, b) => b.nodes.length - a.nodes.length)[0];
}

/** Rewrites the cells for which there is a plan. One is asked for once for each type, size and list of degrees. */
function replan(mesh: Mesh, planFor: (type: number, size: number, degrees?: number[]) => Plan | undefined): Mesh {
  const { types, offsets, indices } = mesh.cells, plans = new Map<string, Plan | undefined>();
  const allDegrees = mesh.fields.find(({ name, location, components }) =>
    name === "HigherOrderDegrees" && location === "cell" && components === 3
  )?.values;
  const sizeOf = (cell: number): number => offsets[cell + 1] - offsets[cell];
  let last: Plan | undefined;
  const planOf = (cell: number): Plan | undefined => {
    if (!allDegrees && cell > 0 && types[cell] === types[cell - 1] && sizeOf(cell) === sizeOf(cell - 1)) return last;
    const degrees = allDegrees && [0, 1, 2].map((axis) => Number(allDegrees[3 * cell + axis]));
    const key = `${types[cell]} ${sizeOf(cell)} ${degrees}`;
    if (!plans.has(key)) plans.set(key, planFor(types[cell], sizeOf(cell), degrees));
    return last = plans.get(key);
  };
  if (!types.some((_, cell) => planOf(cell))) return mesh;
  const builder = new CellBuilder();
  for (let cell = 0; cell < types.length; cell++) {
    const plan = planOf(cell);
    for (let k = 0; k < (plan?.nodes.length ?? sizeOf(cell)); k++) builder.node(offsets[cell] + (plan?.nodes[k] ?? k));
    builder.close(plan?.type ?? types[cell]);
  }
  const built = builder.finish(), corners = built.indices;
  return {
    ...mesh,
    cells: { ...mesh.cells, types: built.types, offsets: built.offsets, indices: gather(indices, corners) },
    fields: mesh.fields.map((field) => field.location === "corner" ? takeRows(field, corners) : field),
  };
}
