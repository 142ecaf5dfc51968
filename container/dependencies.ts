// What each array of a step may be predicted from, and so the order in which the arrays are encoded.
//
//   plain arrays    Cell types and sizes, strings. They use nothing of their own step.
//   faces           The cells, without their faces.
//   indices         The points, unless a named codec needs the cells for the points.
//   points          After the indices: the cells, unless the indices have used the points.
//   fields, sets    The cells and the points. After the points, if their codec may store an order for fields to follow.
//                   A field may also use other fields, as field_links.ts allows.
//
// Any array may also use itself in the last two steps, back to a key step.

import type { Mesh } from "../core/mesh/mesh.ts";
import type { EncodeContext, Level } from "../core/plugins/codec.ts";
import type { EncodeJob } from "../core/plugins/jobs.ts";
import type { Chooser } from "./chooser.ts";
import { offersGeometry } from "./description.ts";
import type { Coded } from "./contest.ts";
import { FieldLinks } from "./field_links.ts";
import type { History, Outcome } from "./history.ts";
import type { Slot } from "./slots.ts";
import type { Contents } from "./take_apart.ts";

/** What outlasts a step. */
export interface Setting {
  level: Level;
  chooser: Chooser;
  history: History;
}

/** The part of a codec's context that depends on the array. */
type Offer = Partial<EncodeContext>;

/** Gives the outcome of another array of the step, if there is such a slot, once it is encoded. */
export type Wait = (key: string) => Promise<Outcome | undefined>;

export class Dependencies {
  readonly #contents: Contents;
  readonly #setting: Setting;
  readonly #pointFields: Mesh["fields"];
  readonly #links: FieldLinks;
  readonly #offered = new Map<Slot, Slot[]>();
  #mayOrderPoints: boolean | undefined;

  constructor(mesh: Mesh, contents: Contents, setting: Setting) {
    this.#contents = contents;
    this.#setting = setting;
    this.#links = new FieldLinks(contents.slots);
    this.#pointFields = mesh.fields.filter((field) => field.location === "point");
  }

  /** The job for an array, as soon as the arrays that it waits for are encoded. */
  async jobOf(slot: Slot, wait: Wait): Promise<EncodeJob> {
    if (slot.key === "faces") {
      const job = this.#job(slot, {}), { types, offsets, indices } = this.#contents.geometry.cells;
      return { ...job, context: { ...job.context, cells: { types, offsets, indices } } };
    }
    if (slot.part.kind === "other" || !offersGeometry(this.#contents.description)) return this.#job(slot, {});
    const { cells, points } = this.#contents.geometry;
    if (slot.key === "indices") return this.#job(slot, this.#forIndices());
    if (slot.key === "points") {
      const areUsed = (await wait("indices"))?.coded?.pieces.some(({ uses }) => uses?.points);
      return this.#job(slot, { ...!areUsed && { cells }, pointFields: this.#pointFields });
    }
    const pointsJob = this.#pointsJob({});
    this.#mayOrderPoints ??= pointsJob && this.#setting.chooser.mayReorder(pointsJob);
    const order = this.#mayOrderPoints ? (await wait("points"))?.order : undefined;
    const offered = await this.#links.offeredTo(slot, wait);
    const fields = offered.map(({ key, part }) => ({ part, values: this.#contents.arrays.get(key)! }));
    this.#offered.set(slot, offered);
    return this.#job(slot, { cells, points, fields, pointOrder: order?.length ? order : undefined });
  }

  /** The result of a slot's job, with the fields that it uses named by their slots. */
  linked(slot: Slot, coded: Coded): Coded {
    const slotOf = (place: number): number => this.#contents.slots.indexOf(this.#offered.get(slot)![place]);
    return { ...coded, links: coded.pieces[0].uses?.fields?.map(slotOf) };
  }

  /** The job for the array that leads under `reorder`. It comes before all others, and may renumber the mesh. */
  leadingJobOf(slot: Slot): EncodeJob {
    const offer = slot.key === "indices" ? this.#forIndices() : { pointFields: this.#pointFields };
    return this.#job(slot, { ...offer, reorder: true, previous: [], cache: new Map() });
  }

  /** Whether the user named a codec that puts the points in an order of its own. */
  get pointsLead(): boolean {
    return this.#namedForPoints({ reorder: true }).some((codec) => codec.reorders);
  }

  #forIndices(): Offer {
    const { cells, points } = this.#contents.geometry;
    return this.#namedForPoints({ cells }).length > this.#namedForPoints({}).length ? {} : { points };
  }

  #namedForPoints(offer: Offer): ReturnType<Chooser["named"]> {
    const job = this.#pointsJob(offer);
    return job ? this.#setting.chooser.named(job) : [];
  }

  #pointsJob(offer: Offer): EncodeJob | undefined {
    const slot = this.#contents.slots.find(({ key }) => key === "points");
    return slot && this.#job(slot, offer);
  }

  #job(slot: Slot, offer: Offer): EncodeJob {
    const { arrays, geometry: { cells }, description } = this.#contents, { grid, points } = description;
    const { level, history } = this.#setting, { key, part } = slot;
    const base = { level, pointCount: points.length / 3, previous: history.previous(slot), cache: new Map() };
    const layout = offersGeometry(description) ? { types: cells.types, offsets: cells.offsets } : undefined;
    return {
      values: arrays.get(key)!,
      part: slot.indices && offer.cells ? { ...part, indices: arrays.get(slot.indices) as Uint32Array } : part,
      context: part.kind === "other" ? base : { ...base, grid, layout, cache: history.cache, ...offer },
    };
  }
}
