// Nodes and elements that a file refers to by their ids.

import { type Ids, type Mesh, plural, takeIds } from "../../plugin.ts";

/** A mesh without its fields of ids, and the id to write for each point and cell. */
export interface Numbered {
  mesh: Mesh;
  pointId(point: number): number;
  cellId(cell: number): number;
}

/** Keeps the mesh's own ids where they are sound, and else counts from 1. Only a mesh from `format` may have an id 0. */
export function numbered(input: Mesh, format: string, max: number): Numbered {
  const min = input.extras[format] ? 0 : 1;
  const points = takeIds(input, "point", max, min), cells = takeIds(points.mesh, "cell", max, min);
  return {
    mesh: cells.mesh,
    pointId: (point) => points.ids?.[point] ?? point + 1,
    cellId: (cell) => cells.ids?.[cell] ?? cell + 1,
  };
}

/** The end of a sentence about an id that is not among `ids`. */
export function undefinedId(id: number, noun: string, ids: Ids): string {
  return `${noun} ${id}, which is not among the file's ${plural(ids.count, noun)}`;
}
