// What a writer says of the parts of a mesh that its format cannot hold.

import { cellTypeName } from "../mesh/cell_types.ts";
import { countTypes } from "../mesh/cells.ts";
import { plural, quote, type Reporter } from "../errors.ts";
import type { Mesh, MeshSet } from "../mesh/mesh.ts";
import { keepCells } from "../geometry/renumber.ts";

/** A message names this many fields or sets, and counts the rest. */
const MAX_NAMED = 8;

/** Reports the parts of a mesh that `format` leaves out. */
export function loseParts(
  format: string,
  { fields = [], sets = [], title, time }: Partial<Pick<Mesh, "fields" | "sets" | "title" | "time">>,
  context: Pick<Reporter, "lose">,
): void {
  for (const [noun, parts] of [["field", fields], ["set", sets]] as const) {
    if (parts.length === 0) continue;
    const names = parts.slice(0, MAX_NAMED).map((part) => quote(part.name)).join(", ");
    const more = parts.length > MAX_NAMED ? ` and ${parts.length - MAX_NAMED} more` : "";
    context.lose(`${format} cannot hold the ${noun}${parts.length > 1 ? "s" : ""} ${names}${more}`);
  }
  if (title) context.lose(`${format} cannot hold the title ${quote(title)}`);
  if (time !== undefined) context.lose(`${format} cannot hold the time ${time}`);
}

/** The mesh with only the cells that `format` holds. The others are reported by type. */
export function keepHeldCells(
  format: string,
  mesh: Mesh,
  holds: (type: number, size: number) => boolean,
  context: Pick<Reporter, "lose">,
): Mesh {
  const { types, offsets } = mesh.cells;
  const kept = keepCells(mesh, (type, cell) => holds(type, offsets[cell + 1] - offsets[cell]));
  if (kept === mesh) return mesh;
  const after = countTypes(kept.cells.types);
  countTypes(types).forEach((before, type) => {
    if (before === after[type]) return;
    context.lose(`${format} cannot hold ${plural(before - after[type], `${cellTypeName(type)} cell`)}`);
  });
  return kept;
}

/** Reports in one message what several sets lose. */
export function loseOfSets(what: string, sets: readonly MeshSet[], context: Pick<Reporter, "lose">): void {
  if (sets.length === 0) return;
  const names = sets.slice(0, 5).map((set) => quote(set.name)).join(", ");
  const more = sets.length > 5 ? ` and ${sets.length - 5} more` : "";
  context.lose(sets.length === 1 ? `set ${names} loses ${what}` : `sets ${names}${more} each lose ${what}`);
}
