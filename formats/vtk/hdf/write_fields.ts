// The arrays of each step. One that has not changed, as the mask of a set has not, is stored once.

import {
  distinctNames,
  type Field,
  type FormatContext,
  isFloat,
  loseParts,
  newArray,
  quote,
  sameBits,
  spellName,
  typeOf,
} from "../../../plugin.ts";
import { COMPONENT_NAMES, ROLE } from "../../shared/marks.ts";
import type { Hdf5Writer } from "../../shared/hdf5/write.ts";
import { sizeOf } from "../../shared/stored_arrays.ts";
import { toArray } from "../data_array.ts";
import { impliedRole } from "../xml/syntax.ts";
import { FRAGILE, type Place, PREFIXES, ROOT } from "./syntax.ts";

/** The axes of a step's arrays on points and on cells, without that of the components. */
export type Shapes = Record<"point" | "cell", number[]>;

/** One dataset, with the first row and the number of rows of each step that has it. */
interface Track {
  place: Place;
  name: string;
  last: Field;
  starts: number[];
  counts: number[];
}

/** Writes the arrays of one step after another. */
export class FieldWriter {
  readonly #tracks = new Map<string, Track>();
  readonly #shapes: Shapes[] = [];
  readonly #distinct: Record<Place, (name: string) => string>;
  readonly #active = new Set<string>();

  constructor(readonly file: Hdf5Writer, readonly context: FormatContext) {
    const [mesh, point, cell] = [0, 1, 2].map(() => distinctNames("VTKHDF", context));
    this.#distinct = { mesh, point, cell };
    for (const prefix of Object.values(PREFIXES)) file.group(`${ROOT}/${prefix}Data`);
  }

  add(fields: Field[], shapes: Shapes): void {
    const step = this.#shapes.push(shapes) - 1;
    for (const field of fields) {
      const { name, values, components } = field, place = field.location as Place, isText = Array.isArray(values);
      if (isText && (place !== "mesh" || components > 1)) {
        loseParts("VTKHDF", { fields: [field] }, this.context);
        continue;
      }
      const key = `${place} ${isText || typeOf(values)} ${components} ${name}`, known = this.#tracks.get(key);
      const track = known ?? { place, name: this.#nameOf(place, name), last: field, starts: [], counts: [] };
      const shape = place === "mesh" ? [values.length / components] : shapes[place], before = track.last.values;
      const isSame = known && !isText && !Array.isArray(before) && sameBits(values, before);
      track.starts[step] = isSame ? track.starts.at(-1)! : this.#append(track, values, shape);
      track.counts[step] = shape[0];
      track.last = field;
      if (!known) this.#describe(this.#tracks.set(key, track).get(key)!);
    }
  }

  /** Writes where each step finds its arrays. */
  writeOffsets(): void {
    const { file } = this, steps = this.#shapes.length;
    for (const prefix of Object.values(PREFIXES)) file.group(`${ROOT}/Steps/${prefix}DataOffsets`);
    file.group(`${ROOT}/Steps/FieldDataSizes`);
    for (const track of this.#tracks.values()) {
      const { place, name, last, starts, counts } = track, blank = this.#addBlank(track);
      const offsets = BigInt64Array.from(this.#shapes, (_, step) => BigInt(starts[step] ?? blank));
      file.dataset(`${ROOT}/Steps/${PREFIXES[place]}DataOffsets/${name}`, offsets, [steps]);
      if (place !== "mesh") continue;
      const sizes = this.#shapes.flatMap((_, step) => [last.components, counts[step] ?? 0]);
      file.dataset(`${ROOT}/Steps/FieldDataSizes/${name}`, BigInt64Array.from(sizes, BigInt), [steps, 2]);
    }
  }

  /** Every step must have every array, so those that lack one share some rows of NaN or 0. Returns the first. */
  #addBlank(track: Track): number {
    const { place, last: { name, values, components }, starts } = track;
    const lacking = this.#shapes.filter((_, step) => starts[step] === undefined);
    if (lacking.length === 0) return 0;
    const filler = place === "mesh" ? "no rows" : isFloat(values) ? "NaN" : "zeros";
    this.context.lose(`some steps lack ${quote(name)}, and get ${filler} in it`);
    if (place === "mesh" || Array.isArray(values)) return 0;
    const shape = lacking.map((shapes) => shapes[place]).reduce((a, b) => a[0] > b[0] ? a : b);
    const blank = newArray(typeOf(values), sizeOf(shape) * components);
    return this.#append(track, isFloat(blank) ? blank.fill(NaN) : blank, shape);
  }

  #nameOf(place: Place, name: string): string {
    const isLegal = name !== "" && name !== ".";
    if (!isLegal) this.context.lose(`HDF5 cannot hold the name ${quote(name)}, so that field is "unnamed"`);
    return this.#distinct[place](isLegal ? spellName(name, FRAGILE) : "unnamed");
  }

  #append(track: Track, values: Field["values"], shape: number[]): number {
    const { components } = track.last;
    return this.file.append(pathOf(track), values, components > 1 ? [...shape, components] : shape);
  }

  #describe(track: Track): void {
    const { file } = this, { place, name, last } = track, path = pathOf(track), array = toArray(last);
    const isFirst = array.attribute && !this.#active.has(place + array.attribute);
    if (isFirst) {
      this.#active.add(place + array.attribute);
      // Older readers look at the group, and newer ones at the dataset.
      file.attribute(`${ROOT}/${PREFIXES[place]}Data`, array.attribute!, name);
      file.attribute(path, "Attribute", array.attribute!);
    }
    if (last.role && !(isFirst && last.role === impliedRole(array))) file.attribute(path, ROLE, last.role);
    if (last.componentNames) file.attribute(path, COMPONENT_NAMES, last.componentNames.join("\n"));
  }
}

function pathOf({ place, name }: Track): string {
  return `${ROOT}/${PREFIXES[place]}Data/${name}`;
}
