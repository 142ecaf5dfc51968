// The cells of an unstructured zone: its `Elements_t` sections, in the order of their element numbers.

import { CellBuilder, type Cells, joinCells, List, type NumberArray, polygonType, quote } from "../../plugin.ts";
import { elementsToCells, type FaceList, polyhedraOfFaces } from "../shared/cell_lists.ts";
import { currentCode, type Element, ELEMENTS, MIXED, NFACE, NGON } from "./elements.ts";
import type { Node } from "./tree.ts";

/** Elements with the numbers from `first` on. */
export interface Section {
  name: string;
  first: number;
  cells: Cells;
  /** True for the faces of polyhedra, which are cells only where a boundary names them. */
  areFaces: boolean;
}

interface Header {
  node: Node;
  code: number;
  first: number;
  count: number;
}

const TURNED = 2 ** 31;

/** Reads the sections of a zone that has `cellCount` cells of the given dimension. */
export function readSections(zone: Node, dimension: number, cellCount: number, version: number): Section[] {
  const headers = zone.labelled("Elements_t").map((node): Header => {
    const [first, last] = node.take().need("ElementRange").numbers(2), count = last - first + 1;
    if (!(Number.isInteger(count) && first > 0 && count >= 0)) throw node.error(`has the range ${first} to ${last}`);
    return { node, code: currentCode(node.numbers(1)[0], version), first, count };
  }).sort((a, b) => a.first - b.first);
  const rings = headers.filter(({ code }) => code === NGON), polygons = rings.map(readPolygons);
  const faces = joinCells(polygons), { context } = zone.tree;
  const sections = headers.map((header): Section => {
    const { node: { name }, code, first } = header;
    if (code === NGON) return { name, first, cells: polygons[rings.indexOf(header)], areFaces: dimension === 3 };
    const cells = code === NFACE
      ? polyhedraOfFaces(readUses(header, rings), faces, context)
      : readCells(header, version);
    return { name, first, cells, areFaces: false };
  });
  const hasParents = rings.length > 0 && rings.every(({ node }) => node.children.some(isParents));
  if (dimension < 3 || !hasParents || rings.length < headers.length) return sections;
  const first = rings.at(-1)!.first + rings.at(-1)!.count;
  const cells = polyhedraOfFaces(usesOfParents(rings, cellCount), faces, context);
  return [...sections, { name: zone.name, first, cells, areFaces: false }];
}

function readCells({ node, code, count }: Header, version: number): Cells {
  const array = node.need("ElementConnectivity"), numbers = array.indices().slice(), known: Element[] = [];
  const elementOf = (code: number): Element => {
    const element = ELEMENTS.get(code);
    if (!element) throw node.error(`has elements of the type ${code}, which is not read`);
    if (element.size > element.toVtk.length) {
      node.tree.context.lose(`the elements of ${element.size} nodes in ${quote(node.name)} keep only their corners`);
    }
    return element;
  };
  if (code !== MIXED) {
    const element = elementOf(code);
    if (numbers.length !== count * element.size) {
      throw array.error(`does not hold ${count} elements of ${element.size} nodes`);
    }
    for (let i = 0; i < numbers.length; i++) numbers[i]--;
    return elementsToCells(element, numbers, element.size);
  }
  node.named("ElementStartOffset");
  const cells = new CellBuilder();
  for (let at = 0; cells.count < count;) {
    const element = at < numbers.length && (known[numbers[at]] ??= elementOf(currentCode(numbers[at], version)));
    if (!element || at + element.size >= numbers.length) {
      throw array.error(`ends inside element ${cells.count + 1} of ${count}`);
    }
    for (const place of element.toVtk) cells.node(numbers[at + 1 + place] - 1);
    cells.close(element.type);
    at += 1 + element.size;
  }
  return cells.finish();
}

/** Lists of any length, with each number passed through `map`. Before version 4, each began with its length. */
function readLists({ node, count }: Header, map: (number: number) => number): FaceList {
  const array = node.need("ElementConnectivity"), numbers: NumberArray = array.values();
  const starts = node.named("ElementStartOffset")?.indices(),
    offsets = new List("uint32"),
    indices = new List("uint32");
  offsets.push(0);
  for (let i = 0, at = starts?.[0] ?? 0; i < count; i++) {
    const size = starts ? starts[i + 1] - starts[i] : Number(numbers[at++]), end = at + size;
    if (!(size > 0 && end <= numbers.length)) throw array.error(`does not hold element ${i + 1} of ${count}`);
    while (at < end) indices.push(map(Number(numbers[at++])));
    offsets.push(indices.length);
  }
  return { offsets: offsets.finish(), indices: indices.finish() };
}

function readPolygons(header: Header): Cells {
  const list = readLists(header, (point) => point - 1), { offsets } = list;
  return { ...list, types: new Uint8Array(header.count).map((_, i) => polygonType(offsets[i + 1] - offsets[i])) };
}

/** A polyhedron lists its faces by their element numbers, which are negative where a face points inward. */
function readUses(header: Header, rings: Header[]): FaceList {
  return readLists(header, (signed) => {
    const number = Math.abs(signed);
    let before = 0;
    for (const { first, count } of rings) {
      if (number >= first && number < first + count) return before + number - first + (signed < 0 ? TURNED : 0);
      before += count;
    }
    throw header.node.error(`uses the face ${number}, which is in no section of polygons`);
  });
}

function isParents({ name }: Node): boolean {
  return name === "ParentElements";
}

/** Without a section of polyhedra, each face names the cell that it points out of, and then the other or 0. */
function usesOfParents(rings: Header[], cellCount: number): FaceList {
  const cells = new List("uint32"), uses = new List("uint32");
  let before = 0, least = Infinity;
  for (const { node, count } of rings) {
    const array = node.need("ParentElements"), parents = array.indices();
    if (parents.length !== 2 * count) throw array.error(`needs two cells for each of ${count} faces`);
    parents.forEach((parent, i) => {
      if (parent === 0) return;
      least = Math.min(least, parent);
      cells.push(parent);
      uses.push(before + i % count + (i < count ? 0 : TURNED));
    });
    before += count;
  }
  const owners = cells.finish().map((cell) => cell - least), all = uses.finish();
  if (cellCount > owners.length || owners.some((cell) => cell >= cellCount)) {
    throw rings[0].node.error(`has parents that are not the zone's ${cellCount} cells`);
  }
  const offsets = new Uint32Array(cellCount + 1), indices = new Uint32Array(all.length);
  for (const cell of owners) offsets[cell + 1]++;
  for (let cell = 0; cell < cellCount; cell++) offsets[cell + 1] += offsets[cell];
  const next = offsets.slice();
  owners.forEach((cell, i) => indices[next[cell]++] = all[i]);
  return { offsets, indices };
}
