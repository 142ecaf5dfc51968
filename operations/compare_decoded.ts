import type { Mesh } from "../core/mesh/mesh.ts";
import { isSameValue, type Value } from "../core/mesh/value.ts";
import { compareMeshes } from "./compare.ts";

/** The comparison of a mesh with what its container decodes to. A container also keeps what other formats need not. */
export function compareDecoded(
  { reorder }: Record<string, unknown>,
): (given: Mesh, decoded: Mesh) => string | undefined {
  const restOf = ({ title, time, grid, extras = {}, fields, sets }: Mesh): Value =>
    [
      [title, time, grid?.kind, grid?.dimensions, extras],
      fields.map(({ name, role, componentNames, extras = {} }) => [name, role, componentNames, extras]),
      sets.map(({ name, role, code, extras = {} }) => [name, role, code, extras]),
    ] as Value;
  return (given, decoded) =>
    compareMeshes(given, decoded, { anyOrder: Boolean(reorder) }) ??
      (isSameValue(restOf(given), restOf(decoded)) ? undefined : "the title, a role or a format's spelling differs");
}
