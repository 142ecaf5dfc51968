// Decodes the steps of a container. An array is decoded when something needs it, and after what it needs itself.

import { bytesOf, newArray, type NumberArray, widthOf } from "../core/arrays/arrays.ts";
import { ByteReader } from "../core/bytes/bytes.ts";
import type { CellLayout } from "../core/mesh/cells.ts";
import { amend } from "../core/mesh/deferred.ts";
import type { Context, Part, Uses } from "../core/plugins/codec.ts";
import { MeshError, quote } from "../core/errors.ts";
import type { Series } from "../core/plugins/format.ts";
import type { Decoder, Runner } from "../core/plugins/jobs.ts";
import { checkSize } from "../core/limits.ts";
import { type Cells, type Field, type Mesh, NO_INDEX } from "../core/mesh/mesh.ts";
import type { CommonOptions } from "../core/plugins/options.ts";
import type { Source } from "../core/bytes/source.ts";
import {
  assembleCells,
  assembleField,
  assembleImplied,
  assembleLayout,
  assembleRest,
  assembleValues,
  type Fetch,
  type Geometry,
} from "./assemble.ts";
import { blockOf, restricted } from "./blocks.ts";
import { Catalog, type CatalogSettings, type Entry, linksOf, type Origin, originStep } from "./catalog.ts";
import { offersGeometry, piecesOf, unpackUses } from "./description.ts";
import { damaged, type Frames } from "./frame.ts";
import { byteSize, cellCountOf, fieldKeys } from "./slots.ts";

export interface DecodeSettings extends CatalogSettings, Pick<CommonOptions, "onProgress" | "signal"> {
  codecs: readonly Decoder[];
  /** What to do about a codec that is missing. */
  advice: string;
  runner: Pick<Runner, "decode">;
  /** The names of the fields to decode; all, if absent. */
  fields?: readonly string[];
}

/** The arrays that make up the layout, and those that make up the cells. */
const LAYOUT_KEYS = ["types", "sizes"], CELL_KEYS = [...LAYOUT_KEYS, "faces", "indices"];

export class ContainerDecoder implements Series {
  readonly length: number;
  /** Tells the reader that it need not check them again. */
  readonly checksCells = true;
  readonly #catalog: Catalog;
  readonly #settings: DecodeSettings;
  /** What has been decoded or assembled, by step and name. */
  readonly #memory = new Map<string, unknown>();
  /** The step that was decoded last, and the names of its arrays in `#memory`. */
  #last = { step: -1, arrays: [] as string[] };
  #progress = { done: 0, total: 0 };

  constructor(source: Source | Frames | Catalog, settings: DecodeSettings) {
    this.#catalog = source instanceof Catalog ? source : new Catalog(source, settings);
    this.#settings = settings;
    this.length = this.#catalog.length;
  }

  async step(step: number): Promise<Mesh> {
    const { record } = this.#catalog.step(step), fetch = this.#fetcher(step), keys = fieldKeys(record.fields);
    const { fields: wanted } = this.#settings, stored = record.fields ?? [];
    const missing = wanted?.find((name) => !stored.some((field) => field.name === name));
    if (missing !== undefined) throw new MeshError(`there is no field ${quote(missing)}`);
    this.#progress = { done: 0, total: this.#checkedSize(step) };
    const field = (i: number): Promise<Field> =>
      this.#once(step, `field ${i}`, () => assembleField(record, keys, i, fetch));
    const [geometry, rest, ...fields] = await Promise.all([
      record.points.implied ? assembleImplied(record, fetch, this.#settings) : this.#geometry(step),
      assembleRest(record, fetch, async (i) => i < 0 ? this.#points(step) : (await field(i)).values),
      ...stored.flatMap(({ name }, i) => wanted?.includes(name) === false ? [] : field(i)),
    ]).finally(() => this.#forgetAllBut(step));
    return amend(geometry, this.#owned({ fields, ...rest }));
  }

  async #geometry(step: number): Promise<Geometry> {
    const [cells, points] = await Promise.all([this.#cells(step), this.#points(step)]);
    return this.#owned({ points, cells });
  }

  /** Later steps are made from the decoded arrays, so the caller must get others. */
  #owned<T>(value: T): T {
    return this.length > 1 ? structuredClone(value) : value;
  }

  /** The array of a slot as it is stored, and its order. An encoder needs them to go on from the last step. */
  async stored(entry: Entry): Promise<{ values: NumberArray; order?: Uint8Array }> {
    return { values: await this.#array(entry), order: this.#orderOf(this.#catalog.origin(entry)) };
  }

  /** The size of a step's arrays, which must be within the limit. */
  #checkedSize(step: number): number {
    const { record, entries } = this.#catalog.step(step);
    const size = [...entries.values()].reduce((sum, { part }) => sum + byteSize(part), 0);
    const ofCells = 5 * cellCountOf(record) + (record.cells.implied ? 4 * record.cells.corners : 0);
    checkSize(size + (offersGeometry(record) ? ofCells : 0), "the mesh", this.#settings);
    return size;
  }

  #once<T>(step: number, name: string, make: () => T): T {
    const key = `${step} ${name}`;
    if (!this.#memory.has(key)) this.#memory.set(key, make());
    return this.#memory.get(key) as T;
  }

  /** Keeps only the arrays of this step and the one before, which the next may share or be predicted from. */
  #forgetAllBut(step: number): void {
    const arrays = [...this.#catalog.step(step).entries.values()].map((entry) =>
      `${originStep(entry)} array ${entry.key}`
    );
    const before = this.#last.step === step - 1 ? this.#last.arrays : [];
    const kept = new Set(this.length > 1 ? [...arrays, ...before, this.#cacheKey(step)] : []);
    this.#last = { step, arrays };
    for (const key of this.#memory.keys()) {
      if (!kept.has(key) && !key.startsWith(`${step - 1} array `)) this.#memory.delete(key);
    }
  }

  /** Steps with the same cells and as many points share one cache. */
  #cacheKey(step: number): string {
    const { record, entries } = this.#catalog.step(step);
    const origins = CELL_KEYS.map((key) => entries.has(key) && originStep(entries.get(key)!));
    return `0 cache ${JSON.stringify([origins, record.cells, record.grid, record.points.length])}`;
  }

  #fetcher(step: number): Fetch {
    return async (key) => {
      const entry = this.#catalog.step(step).entries.get(key);
      return entry && await this.#array(entry);
    };
  }

  #layout(step: number): Promise<CellLayout> {
    return this.#once(step, "layout", () => assembleLayout(this.#catalog.step(step).record, this.#fetcher(step)));
  }

  #cells(step: number): Promise<Cells> {
    return this.#once(
      step,
      "cells",
      async () => assembleCells(this.#catalog.step(step).record, await this.#layout(step), this.#fetcher(step)),
    );
  }

  #points(step: number): Promise<Mesh["points"]> {
    const { record } = this.#catalog.step(step), fetch = this.#fetcher(step);
    return this.#once(step, "points", async () => {
      if (record.points.implied) return (await assembleImplied(record, fetch, this.#settings)).points;
      return await assembleValues("points", record.points, fetch) as Mesh["points"];
    });
  }

  #array(entry: Entry): Promise<NumberArray> {
    const origin = this.#catalog.origin(entry);
    return this.#once(origin.step, `array ${origin.key}`, () => this.#decode(origin));
  }

  #payload(origin: Origin): ByteReader {
    return new ByteReader(this.#catalog.payload(origin));
  }

  async #decode(origin: Origin): Promise<NumberArray> {
    const { codecs, advice, runner, signal, onProgress } = this.#settings, [name, , blockLength] = origin.section;
    const codec = codecs.find((codec) => codec.name === name);
    if (!codec) throw new MeshError(`the file needs the codec ${quote(name)}; ${advice}`);
    this.#checkedSize(origin.step);
    const { part, context } = await this.#context(origin), payload = this.#payload(origin);
    const whole = blockLength ? newArray(part.type, part.length) : undefined;
    const results = await Promise.all(
      piecesOf(origin.section).map(async ([uses, dataBytes, orderBytes], i) => {
        const encoding = { data: payload.bytes(dataBytes), order: orderBytes ? payload.bytes(orderBytes) : undefined };
        const block = whole ? blockOf(part, context, i * blockLength, blockLength) : { part, context };
        const job = { encoding, ...restricted(block.part, block.context, unpackUses(uses)) };
        const values = await runner.decode(codec, job).catch((error) => {
          signal?.throwIfAborted();
          throw damaged(`section ${quote(origin.name)} does not decode (${error?.message})`, origin.offset, error);
        });
        const { total } = this.#progress;
        onProgress?.({ stage: "decode", done: Math.min(total, this.#progress.done += values.byteLength), total });
        if (whole) bytesOf(whole).set(bytesOf(values), i * blockLength * widthOf(part.type));
        return whole ?? values;
      }),
    );
    return results[0];
  }

  /** All that any piece of a section uses. */
  #usesOf({ section }: Origin): Required<Omit<Uses, "fields">> {
    const all = piecesOf(section).map(([uses]) => unpackUses(uses));
    return {
      cells: all.some((uses) => uses.cells),
      points: all.some((uses) => uses.points),
      previous: all.reduce((most, uses) => Math.max(most, uses.previous), 0),
    };
  }

  async #context(origin: Origin): Promise<{ part: Part; context: Context }> {
    const { step, key, part } = origin, { record, entries } = this.#catalog.step(step), uses = this.#usesOf(origin);
    const stored = (key: string): Origin | undefined =>
      entries.has(key) ? this.#catalog.origin(entries.get(key)!) : undefined;
    const points = stored("points"), indices = stored("indices");
    const isCircular = part.kind === "other"
      ? uses.cells && key !== "faces" || uses.points
      : key === "indices"
      ? uses.cells || (uses.points && points?.step === step && this.#usesOf(points).cells)
      : key === "points" && (uses.points || (uses.cells && indices?.step === step && this.#usesOf(indices).points));
    if (isCircular) throw damaged(`section ${quote(origin.name)} depends on itself`);

    // Nothing above waits, so a long chain of earlier steps would overflow the stack without this.
    await undefined;
    const previous: NumberArray[] = [];
    for (let back = 1; back <= uses.previous; back++) {
      previous.push(await this.#array(this.#catalog.earlier(origin, back)));
    }
    const context: Context = { pointCount: record.points.length / 3, previous, cache: new Map() };
    if (key === "faces" && uses.cells) {
      const indices = await this.#fetcher(step)("indices") as Uint32Array | undefined;
      context.cells = { ...await this.#layout(step), indices: indices ?? new Uint32Array(0) };
    }
    if (part.kind === "other") return { part, context };

    context.grid = record.grid;
    context.cache = this.#once(0, this.#cacheKey(step).slice(2), () => new Map());
    const links = linksOf(origin), slots = links.length > 0 ? [...entries.values()] : [];
    context.fields = await Promise.all(
      links.map(async (link) => ({ part: slots[link].part, values: await this.#array(slots[link]) })),
    );
    if (!offersGeometry(record)) return { part, context };

    context.layout = await this.#layout(step);
    if (uses.cells) context.cells = await this.#cells(step);
    if (uses.points) context.points = await this.#points(step);
    if (uses.points && points && key !== "indices") context.pointOrder = this.#orderOf(points);
    const rows = uses.cells && origin.indices ? await this.#fetcher(step)(origin.indices) as Uint32Array : undefined;
    if (rows?.some((row) => row * part.components >= part.length && row !== NO_INDEX)) {
      throw damaged(`field ${quote(origin.name)} uses a row that it does not have`);
    }
    return { part: { ...part, indices: rows }, context };
  }

  #orderOf(origin: Origin): Uint8Array | undefined {
    const [[, dataBytes, orderBytes]] = piecesOf(origin.section);
    return orderBytes && !origin.section[2] ? this.#payload(origin).bytes().subarray(dataBytes) : undefined;
  }
}
