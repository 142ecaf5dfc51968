// Some programs give a curved cell the type number of its straight kind. VTK then looks only at the corners.

import { type Cells, CellType, cellTypeName, type Reporter, shapeOf } from "../../plugin.ts";

/** The cells, with each such cell given the type that has its number of nodes. Other misfits are left to be refused. */
export function retypeBySize(cells: Cells, context: Reporter): Cells {
  const { offsets } = cells;
  let { types } = cells;
  for (let cell = 0, type = -1, expected = 0, size = 0, curved: number | undefined; cell < types.length; cell++) {
    if (types[cell] !== type || offsets[cell + 1] - offsets[cell] !== size) {
      expected = shapeOf(type = types[cell])?.size ?? 0;
      size = offsets[cell + 1] - offsets[cell];
      curved = expected > 0 && size > expected ? curvedType(type, size, context) : undefined;
    }
    if (curved === undefined) continue;
    if (types === cells.types) types = types.slice();
    types[cell] = curved;
  }
  return { ...cells, types };
}

function curvedType(linear: number, size: number, context: Reporter): number | undefined {
  const type = Object.values(CellType).find((type) => shapeOf(type)?.linear === linear && shapeOf(type)?.size === size);
  if (type) {
    context.warn(`cells of the type ${cellTypeName(linear)} with ${size} nodes are read as ${cellTypeName(type)}`);
  }
  return type;
}
