// Which grids make each time step. A file is a tree of collections, in time or in space, over uniform grids.

import { MAX_NESTING } from "../../plugin.ts";
import type { Element } from "../shared/xml_element.ts";
import { typeWord } from "./document.ts";
import type { Items } from "./items.ts";

/** The uniform grids of one time. */
export interface Step {
  time?: number;
  grids: Element[];
}

/** A time, and how often its collection has had that time before. */
type Moment = { time: number; repeat: number };

/** Includes can make a tree of any size from a small file. */
const MAX_GRIDS = 1 << 20;

/** The steps, and the collections and domains that were passed on the way. A grid without a time is in every step. */
export function findSteps(root: Element, items: Items): { steps: Step[]; timeless: Element[]; parents: Set<Element> } {
  const timed = new Map<string, Step>(), timeless: Element[] = [], parents = new Set([root]);
  let visits = 0;
  const visit = (grid: Element, moment: Moment | undefined, depth: number): void => {
    if (depth > MAX_NESTING) throw grid.error("lies inside itself");
    if (++visits > MAX_GRIDS) throw grid.error(`passes the limit of ${MAX_GRIDS} grids`);
    const type = typeWord(grid, "GridType", "uniform"), children = grid.all("Grid").map((child) => items.target(child));
    if (type === "subset") throw grid.error("is a Subset, which is not read");
    const isTemporal = /^\s*temporal/i.test(grid.get("CollectionType") ?? "");
    const [own] = moment || isTemporal ? [] : timesOf(grid, items, 1);
    if (own !== undefined) moment = { time: own, repeat: 0 };
    if (grid.is("Grid") && type === "uniform" && children.length === 0) {
      if (!moment) return void timeless.push(grid);
      const key = `${moment.time} ${moment.repeat}`;
      if (!timed.has(key)) timed.set(key, { time: moment.time, grids: [] });
      return void timed.get(key)!.grids.push(grid);
    }
    parents.add(grid);
    const listed = isTemporal ? timesOf(grid, items, children.length) : [], repeats = new Map<number, number>();
    children.forEach((child, i) => {
      if (!isTemporal) return visit(child, moment, depth + 1);
      const inner = child.all("Grid").slice(0, 1);
      const time = [child, ...inner].flatMap((grid) => timesOf(grid, items, 1))[0] ?? listed[i] ?? i;
      const repeat = repeats.get(time) ?? 0;
      repeats.set(time, repeat + 1);
      visit(child, { time, repeat }, depth + 1);
    });
  };
  for (const domain of root.all("Domain")) visit(domain, undefined, 0);
  if (timed.size + timeless.length === 0) throw root.error("has no <Grid> with a mesh");
  const steps = [...timed.values()];
  // Collections that were written at different times interleave. One collection keeps its own order.
  const series = [...parents].filter((grid) => /temporal/i.test(grid.get("CollectionType") ?? ""));
  if (series.length > 1) steps.sort((a, b) => a.time! - b.time!);
  return { steps: steps.length > 0 ? steps : [{ grids: [] }], timeless, parents };
}

/** Up to `count` times of a grid's `<Time>`: one value, a list, a range, or a start, a stride and a count. */
function timesOf(grid: Element, items: Items, count: number): number[] {
  const [element] = grid.all("Time").map((time) => items.target(time));
  if (!element) return [];
  if (element.get("Value") !== undefined) return element.numbers("Value", 1);
  const numbers = Array.from<number | bigint, number>(items.within(element, 1)[0].values, Number);
  const type = typeWord(element, "TimeType", "single");
  if (type !== "hyperslab") return numbers.slice(0, type === "list" ? count : 1);
  if (numbers.length !== 3) throw element.error("needs a start, a stride and a count");
  return Array.from({ length: Math.min(count, numbers[2]) }, (_, i) => numbers[0] + i * numbers[1]);
}
