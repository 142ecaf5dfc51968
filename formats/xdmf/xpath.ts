// As much of XPath as XDMF files use: children and descendants by name, place, attribute and `self::`.

import { quote } from "../../plugin.ts";
import type { Element } from "../shared/xml_element.ts";

const STEP = /(\/\/?)([\w:*]+)((?:\[(?:[^\]"']|"[^"]*"|'[^']*')*\])*)/y;
const PREDICATE = /\[((?:[^\]"']|"[^"]*"|'[^']*')*)\]/g;

/** The elements at an absolute path. `user` is the element that names it, for errors. */
export function select(root: Element, path: string, user: Element): Element[] {
  const refuse = (): Error => user.error(`has the path ${quote(path)}, which needs more of XPath than is read`);
  let lists = [[root]], found: Element[] = [];
  for (let at = 0; at < path.length; lists = found.map(({ children }) => children)) {
    STEP.lastIndex = at;
    const [whole, axis, name, predicates] = STEP.exec(path) ?? [];
    if (!whole) throw refuse();
    at += whole.length;
    if (axis === "//") lists = withDescendants(lists);
    lists = lists.map((list) => list.filter((element) => name === "*" || element.is(name)));
    for (const [, predicate] of predicates.matchAll(PREDICATE)) {
      const test = parseTest(predicate.trim());
      if (!test) throw refuse();
      lists = lists.map((list) => list.filter(test));
    }
    found = [...new Set(lists.flat())];
  }
  if (found.length === 0) throw user.error(`refers to ${quote(path)}, which is not there`);
  return found;
}

/** The lists, and that of the children of everything in and below them. Includes may have made loops. */
function withDescendants(lists: Element[][]): Element[][] {
  const all = new Set(lists);
  for (const list of all) for (const { children } of list) all.add(children);
  return [...all];
}

function parseTest(text: string): ((element: Element, place: number, all: Element[]) => boolean) | undefined {
  if (/^\d+$/.test(text)) return (_, place) => place + 1 === Number(text);
  if (text === "last()") return (_, place, all) => place + 1 === all.length;
  const [, key, , value] = /^@(\w+)\s*=\s*(["'])((?:(?!\2).)*)\2$/.exec(text) ?? [];
  if (key) return (element) => element.get(key) === value;
  const names = text.split(" or ").map((term) => /^self::(\w+)$/.exec(term.trim())?.[1]);
  return names.every(Boolean) ? (element) => names.some((name) => element.is(name!)) : undefined;
}
