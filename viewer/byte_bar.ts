import { bytes } from "../core/text/amounts.ts";
import { breakdown, type SectionSummary } from "../core/mesh/summary.ts";
import { element, find, keyRow } from "./dom.ts";
import { ABSENT, classColour, css } from "./palette.ts";

/** Shows where the bytes of a container go, the largest share first. */
export function showByteBar(sections: readonly SectionSummary[], size: number): void {
  const rows = breakdown(sections, size).sort((a, b) => b.bytes - a.bytes), keys = find("byte-keys");
  rows.forEach(({ role, name, codec, bytes: count }, i) => {
    const label = role === "order" ? `order of ${name}` : name, colour = css(codec ? classColour(i) : ABSENT);
    const note = [bytes(count), `${(100 * count / size).toFixed(1)}%`, codec].filter(Boolean).join(" · ");
    const segment = find("byte-bar").appendChild(element("div", ""));
    Object.assign(segment.style, { flexGrow: count, background: colour });
    segment.title = `${label}: ${note}`;
    keys.append(keyRow(colour, label, note));
  });
}
