// The three elements that hold cells: `face`, `tristrips` and `edge`.

import {
  CellBuilder,
  type Cells,
  CellType,
  interleave,
  isBig,
  isFloat,
  List,
  MeshError,
  type NumberArray,
  polygonType,
  uniformCells,
  viewAs,
} from "../../plugin.ts";
import type { Element, Property } from "./elements.ts";

/** The cells of an element. */
export interface CellElement {
  element: Element;
  cells: Cells;
  /** The properties that do not give the points. */
  rest: Property[];
  /** The row of each cell, where a row can hold several. */
  rows?: Uint32Array;
}

/** The cells of an element, or undefined if it holds none. */
export function cellsOf(element: Element, pointCount: number): CellElement | undefined {
  const { properties } = element, kind = element.name.toLowerCase();
  const others = (...used: Property[]): Property[] => properties.filter((property) => !used.includes(property));
  const list = properties.find(({ name, offsets }) => offsets && /^vertex_ind(ices|ex)$/i.test(name));
  if (kind === "face" && list) {
    const offsets = list.offsets!, types = new Uint8Array(element.count);
    for (let cell = 0; cell < types.length; cell++) types[cell] = polygonType(offsets[cell + 1] - offsets[cell]);
    return { element, cells: { types, offsets, indices: indicesOf(list, "face", pointCount) }, rest: others(list) };
  }
  if (kind === "tristrips" && list) return { element, ...stripsOf(list, pointCount), rest: others(list) };
  const [from, to] = ["vertex1", "vertex2"].map((end) => properties.find((p) => !p.offsets && p.name === end));
  if (kind !== "edge" || !from || !to) return undefined;
  const indices = interleave([from, to].map((end) => indicesOf(end, "edge", pointCount)));
  return { element, cells: uniformCells(CellType.line, indices), rest: others(from, to) };
}

function stripsOf(list: Property, pointCount: number): Pick<CellElement, "cells" | "rows"> {
  const { values } = list, offsets = list.offsets!, cells = new CellBuilder(), rows = new List("uint32");
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let at = offsets[row], size = 0; at <= offsets[row + 1]; at++) {
      const point = at < offsets[row + 1] ? Number(values[at]) : -1;
      if (point !== -1) {
        if (point >>> 0 !== point || point >= pointCount) throw outOfRange(list, at, "row of strips", pointCount);
        cells.node(point);
        size++;
      } else if (size > 0) {
        cells.close(CellType.triangleStrip);
        rows.push(row);
        size = 0;
      }
    }
  }
  return { cells: cells.finish(), rows: rows.finish() };
}

function indicesOf(property: Property, noun: string, pointCount: number): Uint32Array {
  const values = isBig(property.values) ? Float64Array.from<bigint>(property.values, Number) : property.values;
  for (let at = 0; at < values.length; at++) {
    if (values[at] >>> 0 !== values[at] || values[at] >= pointCount) throw outOfRange(property, at, noun, pointCount);
  }
  return isWords(values) ? viewAs("uint32", values) : new Uint32Array(values);
}

function isWords(values: NumberArray): boolean {
  return values.BYTES_PER_ELEMENT === 4 && !isFloat(values);
}

function outOfRange({ values, offsets }: Property, at: number, noun: string, pointCount: number): MeshError {
  const row = offsets ? offsets.findIndex((offset) => offset > at) - 1 : at;
  return new MeshError(`${noun} ${row} uses vertex ${values[at]}, but the file defines ${pointCount}, counted from 0`);
}
