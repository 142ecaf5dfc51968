// The numbers that a file gives its nodes and elements. They cost nothing where they are 1, 2, 3, …

import { stir } from "../geometry/equal_rows.ts";
import { List } from "../arrays/list.ts";
import type { Field, Mesh } from "../mesh/mesh.ts";

/** Collects ids in the file's order, and finds the place of each. */
export class Ids {
  /** How many there are. */
  count = 0;
  /** The greatest. */
  max = 0;
  /** Empty as long as the ids are 1, 2, 3, … */
  readonly #ids = new List("float64");
  /** Open addressing, at most half full. A slot holds a place plus one. */
  #slots = new Uint32Array(0);

  /** Adds the next id, and tells whether it is new. */
  add(id: number): boolean {
    const ids = this.#ids;
    if (id > this.max) this.max = id;
    if (++this.count === id && ids.length === 0) return true;
    while (ids.length < this.count - 1) ids.push(ids.length + 1);
    if (2 * this.count > this.#slots.length) {
      this.#slots = new Uint32Array(2 ** (33 - Math.clz32(this.count)));
      for (let place = 0; place < ids.length; place++) this.#slots[this.#slotOf(ids.values[place])] ||= place + 1;
    }
    ids.push(id);
    return (this.#slots[this.#slotOf(id)] ||= this.count) === this.count;
  }

  /** The first place that has this id, or -1. */
  placeOf(id: number): number {
    if (this.#ids.length > 0) return this.#slots[this.#slotOf(id)] - 1;
    return id >= 1 && id <= this.count ? id - 1 : -1;
  }

  /** The ids as a field, or as none if they are 1, 2, 3, … */
  fields(location: "point" | "cell"): Field[] {
    if (this.#ids.length === 0) return [];
    const ids = this.#ids.finish(), values = ids.every((id) => id === (id | 0)) ? new Int32Array(ids) : ids;
    return [{ name: "id", location, components: 1, role: "id", values }];
  }

  #slotOf(id: number): number {
    const slots = this.#slots, mask = slots.length - 1;
    let slot = stir(stir(id / 0x100000000 | 0) ^ id) & mask;
    for (let step = 1; slots[slot] !== 0 && this.#ids.values[slots[slot] - 1] !== id; step++) slot = slot + step & mask;
    return slot;
  }
}

/** The ids for a file to give, and the mesh without the field that held them. */
export interface TakenIds {
  /** The mesh without that field. */
  mesh: Mesh;
  /** An id for each point or cell, or undefined for 1, 2, 3, … */
  ids?: Float64Array;
}

/** Takes out the field of ids, if there is one whose values all differ and are whole numbers from `min` to `max`. */
export function takeIds(mesh: Mesh, location: "point" | "cell", max: number, min = 1): TakenIds {
  for (const field of mesh.fields) {
    const { values, role, name, components } = field;
    if (field.location !== location || components !== 1 || Array.isArray(values)) continue;
    if (role !== "id" && !(role === undefined && name === "id")) continue;
    const ids = Float64Array.from<number | bigint>(values, Number), seen = new Ids();
    if (!ids.every((id) => Number.isInteger(id) && id >= min && id <= max && seen.add(id))) continue;
    return { mesh: { ...mesh, fields: mesh.fields.filter((other) => other !== field) }, ids };
  }
  return { mesh };
}
