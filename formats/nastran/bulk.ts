import { CellBuilder, type Cells, type Field, Ids, LABEL, List, MeshError } from "../../plugin.ts";
import { toGlobal } from "../shared/frames.ts";
import type { Line } from "../shared/includes.ts";
import { undefinedId } from "../shared/numbered.ts";
import { RecordColumns } from "../shared/record_columns.ts";
import { type Card, integerAt, realAt } from "./cards.ts";
import { type Form, FORMS, gmshForm, GRID_COLUMNS } from "./elements.ts";
import { isSystem, Systems } from "./systems.ts";

/** The fields of a GRID and a GRDSET that hold CP, CD, PS and SEID. */
const GRID_SLOTS = [1, 5, 6, 7];

/** Stands for a blank among those, until a GRDSET may have come. */
const BLANK = -2;

/** Collects the cards of the bulk data, which come in any order. */
export class Bulk {
  readonly grids = new Ids();
  readonly elements = new Ids();
  /** For each element, its card without what the mesh has. */
  readonly cards: string[] = [];
  /** The cards that are not mesh. */
  readonly kept: Card[] = [];
  readonly #local = new List("float64");
  readonly #numbers = new List("int32");
  /** Where a grid first names each system. */
  readonly #firstUses = new Map<number, Line>();
  #defaults = [0, 0, 0, 0];
  readonly #systems = new Systems((id, { name, place }) => {
    const point = this.grids.placeOf(id);
    if (point < 0) throw new MeshError(`${name} uses ${undefinedId(id, "grid", this.grids)}`, place);
    return { system: this.#numberAt(point, 0), local: this.#localAt(point) };
  });
  readonly #types = new List("uint8");
  readonly #sizes = new List("uint16");
  readonly #nodes = new List("float64");
  readonly #properties = new List("int32");
  readonly #lines = new List("uint32");
  readonly #files: (string | undefined)[] = [];

  add(card: Card): void {
    const forms = FORMS.get(card.name);
    if (card.name === "GRID") this.#addGrid(card);
    else if (card.name === "GRDSET") {
      this.#defaults = GRID_SLOTS.map((slot) => integerAt(card, slot, 0));
      this.#firstUses.set(this.#defaults[0], card.place);
    } else if (!forms || !this.#addElement(card, forms)) {
      if (isSystem(card.name)) this.#systems.add(card);
      this.kept.push(card);
    }
  }

  #addGrid(card: Card): void {
    const id = integerAt(card, 0),
      local = [realAt(card, 2), realAt(card, 3), realAt(card, 4)],
      place = this.grids.placeOf(id);
    if (place >= 0) {
      // Files that a deck includes often repeat the grids that they share.
      if (String(local) === String(this.#localAt(place))) return;
      throw new MeshError(`grid ${id} is defined twice, in different places`, card.place);
    }
    this.grids.add(id);
    for (const x of local) this.#local.push(x);
    for (const slot of GRID_SLOTS) this.#numbers.push(integerAt(card, slot, BLANK));
    const system = this.#numbers.values[this.#numbers.length - GRID_SLOTS.length];
    if (system !== BLANK && !this.#firstUses.has(system)) this.#firstUses.set(system, card.place);
  }

  /** Tells whether the card is a cell. A spring that is tied to the ground is none. */
  #addElement(card: Card, forms: readonly Form[]): boolean {
    const { name, fields, place } = card;
    const form = gmshForm(fields, forms) ??
      forms.find(({ slots }) => slots.every((slot) => fields[slot] && fields[slot] !== "0"));
    if (!form && name.startsWith("CBUSH")) return false;
    if (!form) throw new MeshError(`${name} ${fields[0]} lacks some of its ${forms.at(-1)!.slots.length} grids`, place);
    const id = integerAt(card, 0);
    if (!this.elements.add(id)) throw new MeshError(`element ${id} is defined twice`, place);
    this.#types.push(form.type);
    this.#sizes.push(form.slots.length);
    this.#properties.push(form.hasProperty ? integerAt(card, 1, 0) : 0);
    for (const slot of form.slots) this.#nodes.push(integerAt(card, slot));
    this.#lines.push(place.line);
    this.#files.push(place.file);
    const taken = form.slots.length + (form.hasProperty && fields[1] ? 2 : 1);
    let filled = 0;
    for (const field of fields) if (field) filled++;
    if (filled === taken) this.cards.push(name);
    else {
      const others = fields.map((field, k) => k < (form.hasProperty ? 2 : 1) || form.slots.includes(k) ? "" : field);
      while (others.at(-1) === "") others.pop();
      this.cards.push([name, ...others].join(","));
    }
    return true;
  }

  #numberAt(point: number, k: number): number {
    const value = this.#numbers.values[GRID_SLOTS.length * point + k];
    return value === BLANK ? this.#defaults[k] : value;
  }

  #localAt(point: number): number[] {
    return [...this.#local.values.subarray(3 * point, 3 * point + 3)];
  }

  /** The points in the basic system, and as they were given if that is another. */
  placeGrids(): { points: Float64Array; local?: Float64Array; columns: RecordColumns } {
    const local = this.#local.finish(), columns = new RecordColumns(GRID_COLUMNS);
    let points = local;
    for (let point = 0; point < this.grids.count; point++) {
      for (let k = 0; k < GRID_SLOTS.length; k++) columns.push(this.#numberAt(point, k));
      const system = this.#numberAt(point, 0);
      if (system === 0) continue;
      if (points === local) points = local.slice();
      points.set(toGlobal(this.#systems.frame(system, this.#firstUses.get(system)!), this.#localAt(point)), 3 * point);
    }
    return { points, columns, ...points !== local && { local } };
  }

  joinElements(): Cells {
    const cells = new CellBuilder(), nodes = this.#nodes.values, types = this.#types.finish();
    for (let cell = 0, at = 0; cell < types.length; cell++) {
      for (const end = at + this.#sizes.values[cell]; at < end; at++) {
        const point = this.grids.placeOf(nodes[at]);
        if (point >= 0) cells.node(point);
        else {
          const what = `${this.cards[cell].split(",")[0]} uses ${undefinedId(nodes[at], "grid", this.grids)}`;
          const hint = "; if another deck includes this file, read that deck";
          throw new MeshError(what + hint, { file: this.#files[cell], line: this.#lines.values[cell] });
        }
      }
      cells.close(types[cell]);
    }
    return cells.finish();
  }

  /** The number of each element's property, or 0 for a blank. They are no field if all are 1. */
  labels(): Field[] {
    const values = this.#properties.finish();
    return values.every((label) => label === 1)
      ? []
      : [{ name: LABEL, location: "cell", components: 1, role: "label", values }];
  }
}
