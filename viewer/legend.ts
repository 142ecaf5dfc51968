import { grouped } from "../core/text/amounts.ts";
import type { Colouring } from "./colouring.ts";
import { element, find, keyRow, short } from "./dom.ts";
import { css, RAMP } from "./palette.ts";

const MAX_ROWS = 200;

/** Shows the ramp with its values, or the classes with their colours. `scope` says what the range covers. */
export function showLegend({ range, values, classes = [] }: Colouring, scope: string): void {
  const parts: HTMLElement[] = [];
  if (range) {
    const [least, greatest] = range, middle = least / 2 + greatest / 2, ramp = element("div", "ramp");
    const ticks = [least, Math.abs(middle) < (greatest - least) / 1e4 ? 0 : middle, greatest];
    ramp.style.background = `linear-gradient(to right, ${RAMP.map(css).join(", ")})`;
    parts.push(ramp, element("div", "ticks", ...ticks.map((value) => element("span", "", short(value)))));
    if (scope) parts.push(element("p", "note", scope));
  } else if (values) parts.push(element("p", "note", "No value is finite."));
  const rows = classes.slice(0, MAX_ROWS).map(({ colour, name, note }) => keyRow(css(colour), name, note));
  if (rows.length > 0) parts.push(element("ul", "keys", ...rows));
  if (classes.length > MAX_ROWS) parts.push(element("p", "note", `and ${grouped(classes.length - MAX_ROWS)} more`));
  find("legend").replaceChildren(...parts);
}
