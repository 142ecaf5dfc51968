// An entity of version 4 may be in a group with a minus, which turns it over. Version 2.2 has no entities to say so,
// and lists the elements of that group the other way round.

import { type ElementType, matchPlaces, mirrorPlace, placesOfNodes, shapeOf } from "../../plugin.ts";
import type { Layout } from "./layout.ts";
import { keyOf } from "./syntax.ts";

/** For a cell and its place among the cell's groups, gives the cell's nodes in the order of the file. */
export type NodeOrder = (element: ElementType, cell: number, group: number) => readonly number[];

/** The order of nodes in each element. Volumes stay as they are, since they would be inverted. */
export function nodeOrders({ entities, groups, tags }: Layout, isOld: boolean): NodeOrder {
  const turned = entities.filter(({ dimension, physicals }) => dimension % 3 > 0 && physicals.some((tag) => tag < 0));
  if (!isOld || turned.length === 0) return (element) => element.toFile;
  const physicalsOf = new Map(turned.map(({ dimension, tag, physicals }) => [keyOf(dimension, tag), physicals]));
  const orders = new Map<ElementType, number[]>();
  return (element, cell, group) => {
    const { type, toVtk, toFile } = element, { dimension } = shapeOf(type)!;
    if (!physicalsOf.get(keyOf(dimension, tags[cell]))?.includes(-groups.tagsOf(cell)[group])) return toFile;
    if (!orders.has(element)) {
      const places = placesOfNodes(type, toVtk.length), inFile = toFile.map((node) => places[node]);
      orders.set(element, matchPlaces(inFile.map(dimension === 1 ? ([x]) => [1 - x, 0, 0] : mirrorPlace), places)!);
    }
    return orders.get(element)!;
  };
}
