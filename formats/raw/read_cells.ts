import {
  type Cells,
  CellType,
  cellTypeName,
  type FormatContext,
  MeshError,
  type NumberArray,
  polygonType,
  quote,
  shapeOf,
  toIndices,
  uniformCells,
  uniformLayout,
} from "../../plugin.ts";
import { type NamedArray, typeInName } from "./names.ts";
import { toCellType, toCount } from "./options.ts";

/** The arrays that may go with an array of cells. */
export interface Layout {
  types?: NamedArray;
  offsets?: NamedArray;
  faces?: NamedArray;
}

const { vertex, line, triangle, tetra, pyramid, wedge, hexahedron } = CellType;
const TYPE_OF_SIZE = [undefined, vertex, line, triangle, tetra, pyramid, wedge, undefined, hexahedron];

/** The cells that an array lists. */
export function cellsOf(array: NamedArray, layout: Layout, points: NumberArray, context: FormatContext): Cells {
  const { name, shape } = array, { cellType: option, indexBase } = context.options;
  const base = array.indexBase ?? toCount(indexBase ?? 0, "the index base"), indices = indicesOf(array, base);
  const count = points.length / 3, stray = count > 0 ? indices.findIndex((index) => index >= count) : -1;
  if (stray >= 0) {
    const hint = indices[stray] === count && !indices.includes(0)
      ? `; if it counts from ${base + 1}, set --index-base`
      : "";
    throw new MeshError(`${quote(name)} uses point ${indices[stray] + base}, but there are ${count} points${hint}`);
  }
  const listed = layout.types && typesOf(layout.types), size = shape.length > 1 ? shape.at(-1)! : 0;
  if (listed && (layout.offsets || listed.length !== 1)) {
    const offsets = layout.offsets ? indicesOf(layout.offsets) : uniformLayout(0, listed.length, size).offsets;
    return { types: listed, offsets, indices, ...layout.faces && { faces: indicesOf(layout.faces) } };
  }
  if (layout.offsets) throw new MeshError(`${quote(layout.offsets.name)} needs an array "cell_types" beside it`);
  const asked = array.cellType ?? listed?.[0] ?? (option === undefined ? undefined : toCellType(option));
  const named = typeInName(name), implied = named === CellType.polygon && size > 0 ? polygonType(size) : named;
  const type = asked ?? implied ?? guessType(name, size, points, context), nodes = size || shapeOf(type)?.size;
  if (!nodes || indices.length % nodes || (shapeOf(type)?.size || nodes) !== nodes) {
    throw new MeshError(`${quote(name)} of the shape (${shape.join(", ")}) does not make ${cellTypeName(type)} cells`);
  }
  return uniformCells(type, indices, nodes);
}

/** The values of an array as indices. */
export function indicesOf({ name, values }: NamedArray, base = 0): Uint32Array {
  if (Array.isArray(values)) throw new MeshError(`${quote(name)} must hold numbers, not strings`);
  return toIndices(values, quote(name), base);
}

function typesOf(array: NamedArray): Uint8Array {
  const { values } = array;
  if (values instanceof Uint8Array) return values;
  if (Array.isArray(values)) return Uint8Array.from(values, toCellType);
  return Uint8Array.from(indicesOf(array), (type) => type < 256 ? type : toCellType(type));
}

function guessType(name: string, size: number, points: NumberArray, context: FormatContext): number {
  const type = TYPE_OF_SIZE[size];
  if (type === undefined) throw new MeshError(`the type of the cells in ${quote(name)} is not known; give --cell-type`);
  if (size < 4) return type;
  let isFlat = true;
  for (let at = 5; isFlat && at < points.length; at += 3) isFlat = points[at] === points[2];
  const guess = isFlat && size === 4 ? CellType.quad : type;
  context.warn(
    `the cells in ${quote(name)} are taken to be of the type ${cellTypeName(guess)}; --cell-type names another`,
  );
  return guess;
}
