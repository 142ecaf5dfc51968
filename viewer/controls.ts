// The panel: reads what the user has chosen, and shows what depends on the mesh.

import { grouped } from "../core/text/amounts.ts";
import type { MeshSummary } from "../core/mesh/summary.ts";
import type { Choice } from "./colouring.ts";
import { element, find } from "./dom.ts";
import type { Plane } from "./skin.ts";

/** The radio buttons of this name. Their `value` is that of the one that is on. */
export function radio(name: string): RadioNodeList {
  return find<HTMLFormElement>("panel").elements.namedItem(name) as RadioNodeList;
}

export function input(id: string): HTMLInputElement {
  return find(id);
}

/** The plane that the controls say, which the slider moves from one side of `bounds` to the other. */
export function chosenPlane(bounds: number[]): Plane | undefined {
  const axis = ["X", "Y", "Z"].indexOf(radio("axis").value);
  input("position").disabled = input("flip").disabled = axis < 0;
  if (axis < 0) return undefined;
  const share = input("position").valueAsNumber, at = (1 - share) * bounds[2 * axis] + share * bounds[2 * axis + 1];
  return { axis, at, sign: input("flip").checked ? -1 : 1 };
}

/** Fills the menu for a new step. The choice stays if this step has it too; at first, the best is taken. */
export function offer(choices: readonly Choice[]): void {
  const menu = find<HTMLSelectElement>("colour"), groups = new Map<string, HTMLElement>([["", menu]]);
  const keys = choices.map(({ group, label }) => `${group}/${label}`);
  // An open menu would close if it were filled again at each step of a playback.
  if (keys.length === menu.length && [...menu.options].every(({ value }, i) => value === keys[i])) return;
  const best = choices.reduce((best, { merit }, i) => merit > choices[best].merit ? i : best, 0);
  const chosen = keys.includes(menu.value) ? keys.indexOf(menu.value) : best;
  menu.replaceChildren();
  choices.forEach(({ group, label }, i) => {
    if (!groups.has(group)) {
      groups.set(group, menu.appendChild(Object.assign(element("optgroup", ""), { label: group })));
    }
    groups.get(group)!.append(new Option(label || "(no name)", keys[i], false, i === chosen));
  });
}

/** The chosen one of the choices that were offered. The menu has them by group. */
export function chosenOf(choices: readonly Choice[]): Choice {
  const groups = [...new Set(choices.map(({ group }) => group))];
  const listed = groups.flatMap((name) => choices.filter(({ group }) => group === name));
  return listed[find<HTMLSelectElement>("colour").selectedIndex];
}

export function showFacts({ title = "", points, cellTypes }: MeshSummary): void {
  const rows = [["points", points] as const, ...Object.entries(cellTypes)];
  find("title").textContent = title;
  find("facts").replaceChildren(
    ...rows.flatMap(([name, n]) => [element("dt", "", name), element("dd", "", grouped(n))]),
  );
}

/** Turns the three small axes. Each is a direction: right, up, and toward the viewer. */
export function showAxes(axes: number[][]): void {
  axes.forEach(([x, y], k) => {
    const [line, label] = find("axes").children[k].children;
    line.setAttribute("d", `M0 0L${26 * x} ${-26 * y}`);
    label.setAttribute("transform", `translate(${35 * x} ${-35 * y})`);
  });
}
