// A guide is a column that is known already and goes with the one being coded.

import type { NumberArray } from "../../../core/arrays/arrays.ts";
import type { ByteReader } from "../../../core/bytes/bytes.ts";
import { MeshError } from "../../../core/errors.ts";
import type { Context, KnownField, Part } from "../../../core/plugins/codec.ts";
import { putColumns, type Scale, WORDS } from "../../shared/numbers/scales.ts";
import { INVERSE_DISTANCE, KernelMesh, type Shared } from "./mesh.ts";

/** The sources of guides. The fields of the context follow these. */
export const NO_SOURCE = 0, OWN = 1, POINTS = 2, PREVIOUS = 3, FIELDS = 5;

export interface Guide {
  source: number;
  /** A column of the source, or the number of its columns for the length of each row. */
  column: number;
  /** 0 if the source has the same rows. */
  transfer: number;
}

export function readGuide(reader: ByteReader): Guide | undefined {
  const source = reader.varint(), rest = source === NO_SOURCE ? 0 : reader.varint();
  return source === NO_SOURCE ? undefined : { source, column: Math.floor(rest / 3), transfer: rest % 3 };
}

/** The arrays that guides may come from, by their numbers. */
export function sourcesOf(values: NumberArray, part: Part, context: Context): (KnownField | undefined)[] {
  const { points, previous, fields = [] } = context, type = points instanceof Float32Array ? "float32" : "float64";
  return [
    undefined,
    { values, part },
    points &&
    { values: points, part: { kind: "points", type, length: points.length, components: 3, location: "point" } },
    ...[0, 1].map((back) => previous[back] && { values: previous[back], part }),
    ...fields,
  ];
}

/** An array in the kernel, with all that its columns are predicted from. */
export class Workspace {
  /** The address of the descriptions of the array's columns. */
  readonly columns: number;
  readonly #machine: Shared;
  readonly #part: Part;
  readonly #context: Context;
  readonly #mesh: KernelMesh;
  readonly #sources: (KnownField | undefined)[];
  readonly #placed = new Map<number, number>();
  /** Room for a column of float64: the guide, its boundary, the second guide or the spreads, and a source before its transfer. */
  readonly #rooms: number[];

  /** The array's values are at `data`. */
  constructor(machine: Shared, data: number, scales: Scale[], values: NumberArray, part: Part, context: Context) {
    const rows = part.length / part.components;
    this.#machine = machine;
    this.#part = part;
    this.#context = context;
    this.#mesh = new KernelMesh(machine, context);
    this.#sources = sourcesOf(values, part, context);
    const most = Math.max(...this.#sources.map((source) => source ? source.part.length / source.part.components : 0));
    this.#rooms = [rows, rows, rows, most].map((count) => machine.reserve(8 * count));
    this.#placed.set(OWN, this.columns = putColumns(machine, data, part.type, scales));
    machine.call.beginArray(this.#mesh.stencils(part), rows);
  }

  /** Computes the guides of a column. Returns the addresses of the first, of its boundary, and of the second, or 0. */
  load(column: number, first?: Guide, second?: Guide): [guide: number, boundary: number, second: number] {
    const [guide, boundary, other] = this.#rooms;
    if (second) this.#fill(column, second, other);
    if (first) this.#fill(column, first, guide);
    return [first ? guide : 0, first?.transfer ? boundary : 0, second || first?.transfer ? other : 0];
  }

  #fill(own: number, { source, column, transfer }: Guide, target: number): void {
    const machine = this.#machine, { location, length, components } = this.#part, rows = length / components;
    const { values, part } = this.#sources[source] ?? {}, { cells, points } = this.#context;
    const isSound = part && column <= (source === OWN ? own - 1 : part.components) &&
      (part.location === location ? !transfer : transfer && cells) &&
      (transfer !== INVERSE_DISTANCE || points && location === "point");
    if (!isSound) throw new MeshError("a column has a guide that is not there");

    const count = part.length / part.components, room = transfer ? this.#rooms[3] : target;
    if (!this.#placed.has(source)) {
      this.#placed.set(
        source,
        putColumns(machine, machine.put(values!), part.type, Array(part.components).fill(WORDS)),
      );
    }
    const isLength = column === part.components;
    machine.call.loadNumbers(this.#placed.get(source)!, isLength ? 0 : column, isLength ? column : 0, count, room);
    if (!transfer) return;

    const [inner, outer] = this.#mesh.terms(transfer, location), [, boundary, spreads] = this.#rooms;
    machine.call.transfer(...inner, ...outer, room, target, boundary, spreads, rows);
  }
}
