// Keeps the picture in step with the controls.

import { grouped } from "../core/text/amounts.ts";
import { sameBits } from "../core/arrays/arrays.ts";
import type { Series } from "../core/plugins/format.ts";
import { cellCount, type Cells, type Field, type Mesh, pointCount } from "../core/mesh/mesh.ts";
import { boundsOf } from "../core/arrays/ranges.ts";
import type { MeshSummary } from "../core/mesh/summary.ts";
import { type Choice, choicesOf } from "./colouring.ts";
import { chosenOf, chosenPlane, input, offer, radio, showAxes, showFacts } from "./controls.ts";
import { find, short } from "./dom.ts";
import { showLegend } from "./legend.ts";
import { Skin } from "./skin.ts";
import { MARK_SIZE } from "./sketch.ts";
import { Stage, type Style } from "./stage.ts";

/** With more edges than this, they would hide the faces, so they start switched off. */
const MAX_EDGES = 60_000;

export class Viewer {
  readonly #series: Series;
  readonly #summaries: readonly MeshSummary[];
  /** Of all steps together, so that neither the camera nor the plane moves with time. */
  readonly #bounds: number[];
  readonly #stage: Stage;
  #shown?: { step: number; mesh: Mesh; skin: Skin; choices: Choice[] };

  /** There is a summary for each step. */
  constructor(series: Series, summaries: readonly MeshSummary[]) {
    this.#series = series;
    this.#summaries = summaries;
    this.#bounds = [0, 2, 4].flatMap((at) => span(summaries.map(({ bounds }) => bounds?.slice(at, at + 2))) ?? [0, 0]);
    this.#stage = new Stage(find("canvas"), this.#bounds, showAxes);
    this.resetCamera();
  }

  resetCamera(): void {
    this.#stage.reset(radio("up").value as "Y" | "Z");
  }

  /** Draws what the controls say. One call must end before the next begins. */
  async update(): Promise<void> {
    const step = input("step").valueAsNumber;
    if (step !== this.#shown?.step) await this.#load(step);
    const { mesh, skin, choices } = this.#shown!, plane = chosenPlane(this.#bounds);
    const drawing = skin.draw(mesh.points, plane, mesh.fields), { colouring: colour, scalar } = chosenOf(choices);
    const colouring = scalar ? { ...colour(), range: this.#rangeOf(scalar) } : colour();
    radio("style").value ||= drawing.edges.length / MARK_SIZE / 2 > MAX_EDGES ? "Solid" : "Edges";
    this.#stage.show(drawing, mesh.points, colouring, radio("style").value as Style);

    showLegend(colouring, this.#series.length === 1 ? "" : scalar ? "over all steps" : "in this step");
    const all = cellCount(mesh) > 0 ? `${grouped(cellCount(mesh))} cells` : `${grouped(pointCount(mesh))} points`;
    const side = plane && `${"xyz"[plane.axis]} ${plane.sign > 0 ? "≤" : "≥"} ${short(plane.at)}`;
    find("kept").textContent = side ? `${side} · ${grouped(drawing.kept)} of ${all}` : "";
  }

  async #load(step: number): Promise<void> {
    const mesh = await this.#series.step(step), last = this.#shown, choices = choicesOf(mesh);
    const skin = last && areSame(last.mesh.cells, mesh.cells) ? last.skin : new Skin(mesh);
    this.#shown = { step, mesh, skin, choices };
    offer(choices);
    showFacts(this.#summaries[step]);
    const time = mesh.time === undefined ? "" : ` · time ${mesh.time}`;
    find("moment").textContent = `step ${step} of 0 to ${this.#series.length - 1}${time}`;
  }

  /** The range of a field over all steps, which the container records. */
  #rangeOf({ name, location }: Field): number[] | undefined {
    const namesakes = this.#summaries.flatMap(({ fields }) => fields).filter((field) => field.name === name);
    return span(namesakes.filter((field) => field.location === location).map(({ range }) => range));
  }
}

function span(ranges: (number[] | undefined)[]): number[] | undefined {
  return boundsOf(Float64Array.from(ranges.flatMap((range) => range ?? [])), 1);
}

function areSame(a: Cells, b: Cells): boolean {
  const none = new Uint32Array();
  return (["types", "offsets", "indices", "faces"] as const).every((key) => sameBits(a[key] ?? none, b[key] ?? none));
}
