import { CellType as T, type ElementType, elementType } from "../../plugin.ts";

/** The elements, with their dimension for a code. A triangle's middle nodes lie opposite its corners. */
export const ELEMENTS: readonly ElementType[] = [
  elementType(3, T.tetra, 4),
  elementType(2, T.triangle, 3),
  elementType(1, T.line, 2),
  elementType(3, T.tetra10, [0, 1, 2, 3, 6, 7, 9, 5, 8, 4]),
  elementType(2, T.triangle6, [0, 1, 2, 5, 3, 4]),
  elementType(1, T.line3, 3),
];

/** The name of the field that holds the attributes of points or elements. */
export const ATTRIBUTES = "attributes";

/** The extension of the file that lists the boundary cells of each dimension. */
export const BOUNDARY_FILES: Record<number, string> = { 1: "edge", 2: "face" };

/** Whether the named file is the .ele, and the name of a file beside it, in the same letter case. */
export function filesOf(name = ""): { isElements: boolean; beside(extension: string): string } {
  const [ending = ""] = /\.(ele|node)$/i.exec(name) ?? [], stem = name.slice(0, name.length - ending.length);
  return {
    isElements: /ele/i.test(ending),
    beside: (extension) => `${stem}.${/[A-Z]{3}/.test(ending) ? extension.toUpperCase() : extension}`,
  };
}
