// Cells that are in a mesh but are not part of what it shows, marked as VTK marks them (vtkDataSetAttributes).

import type { Field, Mesh } from "./mesh.ts";

/** The name of the point field and the cell field of bytes that hold the marks, and the bits that matter here. */
export const Ghost = {
  field: "vtkGhostType",
  /** A point or a cell that another piece owns. */
  duplicate: 1,
  hiddenPoint: 2,
  /** A cell whose place finer cells take. */
  refinedCell: 8,
  hiddenCell: 32,
} as const;

/** Whether a cell is drawn. A ghost is not, but its neighbours have no boundary where they touch it. */
export const Presence = { shown: 0, ghost: 1, absent: 2 } as const;

/** Whether the field holds the marks of the points or the cells. */
export function isGhostField({ name, location, components, values }: Field): boolean {
  return name === Ghost.field && (location === "point" || location === "cell") && components === 1 &&
    values instanceof Uint8Array;
}

/** The {@linkcode Presence} of each cell, or undefined if all are shown. A hidden point hides its cells. */
export function presenceOf({ cells: { offsets, indices }, fields }: Mesh): Uint8Array | undefined {
  const [ofPoints, ofCells] = ["point", "cell"].map((location) =>
    fields.find((field) => field.location === location && isGhostField(field))?.values as Uint8Array | undefined
  );
  if (!ofPoints && !ofCells) return undefined;
  const presence = new Uint8Array(offsets.length - 1);
  for (let cell = 0; cell < presence.length; cell++) {
    const marks = ofCells?.[cell] ?? 0;
    let hidden = marks & (Ghost.hiddenCell | Ghost.refinedCell);
    for (let at = offsets[cell]; ofPoints && at < offsets[cell + 1]; at++) {
      hidden |= ofPoints[indices[at]] & Ghost.hiddenPoint;
    }
    presence[cell] = hidden ? Presence.absent : marks & Ghost.duplicate ? Presence.ghost : Presence.shown;
  }
  return presence.some(Boolean) ? presence : undefined;
}
