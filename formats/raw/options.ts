// What describes an array that has no header. The same words are flags of the CLI and keys of a JSON description.

import {
  CellType,
  type CellTypeName,
  type FormatOption,
  MeshError,
  NUMBER_TYPES,
  type NumberType,
  quote,
} from "../../plugin.ts";

/** The option that names the type of the cells. */
export const CELL_TYPE: FormatOption = {
  name: "cellType",
  value: "NAME",
  description: "the type of the cells in a raw array: triangle, quad, tetra, hexahedron...",
};

/** The option that says where indices start. */
export const INDEX_BASE: FormatOption = {
  name: "indexBase",
  value: "N",
  description: "the number of the first point in a raw array of cells (default 0)",
};

const SHORT_NAMES: Record<string, CellTypeName> = {
  edge: "line",
  tri: "triangle",
  tet: "tetra",
  tetrahedron: "tetra",
  tetrahedra: "tetra",
  hex: "hexahedron",
  hexe: "hexahedron",
  hexahedra: "hexahedron",
  prism: "wedge",
};

const CELL_TYPES = new Map<string, number>([
  ...Object.entries(CellType).map(([name, type]) => [name.toLowerCase(), type] as const),
  ...Object.entries(SHORT_NAMES).map(([name, full]) => [name, CellType[full]] as const),
]);

/** The cell type that a word stands for, in the singular or the plural. */
export function cellTypeNamed(name: string): number | undefined {
  const word = name.toLowerCase().replace(/[-_]/g, "");
  return CELL_TYPES.get(word) ?? CELL_TYPES.get(word.replace(/s$/, ""));
}

/** A cell type from its name or from VTK's number. */
export function toCellType(value: unknown): number {
  const text = textOf(value), type = /^\d+$/.test(text) ? Number(text) : cellTypeNamed(text);
  if (type !== undefined && type <= 255) return type;
  throw new MeshError(`${quote(text)} is not a cell type; use VTK's number, or a name such as triangle or tetra`);
}

/** A number type from its name. */
export function toNumberType(value: unknown): NumberType {
  const text = textOf(value).toLowerCase(), name = text === "double" ? "float64" : text;
  const type = NUMBER_TYPES.find((type) => type === name);
  if (type) return type;
  throw new MeshError(`${quote(text)} is not a number type; choose from ${NUMBER_TYPES.join(", ")}`);
}

/** A whole number of at least `least`, from a number or its digits. */
export function toCount(value: unknown, what: string, least = 0): number {
  const text = textOf(value);
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
  throw new MeshError(`${what} must be a whole number from ${least}, not ${quote(text)}`);
}

function textOf(value: unknown): string {
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}
