import { CellType as T, elementOfPlaces, type ElementType, elementType, type Place } from "../../plugin.ts";

/** What cannot be in the name of a marker: SU2 drops blanks. */
export const UNSAFE = /[\s\p{Cc}]/u;

/** The marker that lists halo nodes, and is no boundary. */
export const HALO = "SEND_RECEIVE";

/** The elements that the finite-volume solvers read. Their codes and their node order are VTK's. */
export const LINEAR: readonly ElementType[] = [
  [T.tetra, 4],
  [T.hexahedron, 8],
  [T.triangle, 3],
  [T.quad, 4],
  [T.wedge, 6],
  [T.pyramid, 5],
  [T.line, 2],
].map(([type, size]) => elementType(type, type, size));

const MAX_ORDER = 10;

/** Whether a place on a lattice of `n` steps lies in each shape. */
const INSIDE: Record<number, (place: Place, n: number) => boolean> = {
  [T.line]: ([, y, z]) => y + z === 0,
  [T.triangle]: ([x, y, z], n) => z === 0 && x + y <= n,
  [T.quad]: ([, , z]) => z === 0,
  [T.tetra]: ([x, y, z], n) => x + y + z <= n,
  [T.hexahedron]: () => true,
  [T.wedge]: ([x, y], n) => x + y <= n,
  [T.pyramid]: ([x, y, z], n) => Math.max(x, y) + z <= n,
};

/**
 * An element of the finite-element solver, whose nodes are a lattice with x running fastest. The last two digits of its
 * code are its shape, the two before are its order less one, and any others the order of the solution plus one.
 */
export function latticeElement(code: number): ElementType | undefined {
  const shape = code % 100, order = Math.floor(code % 10000 / 100) + 1, side = order + 1;
  if (!INSIDE[shape] || order > MAX_ORDER) return undefined;
  const cube = Array.from(
    { length: side * side * side },
    (_, i) => [i % side, (i / side | 0) % side, i / side / side | 0],
  );
  return elementOfPlaces(code, shape, order, cube.filter((place) => INSIDE[shape](place, order)));
}
