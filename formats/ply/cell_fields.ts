import {
  asRecord,
  bytesOf,
  cellCount,
  checkSize,
  countAt,
  type Field,
  gather,
  type Limits,
  type Mesh,
  newArray,
  type NumberArray,
  typeOf,
} from "../../plugin.ts";
import type { CellElement } from "./read_cells.ts";

/**
 * Adds the fields of each element of cells to a mesh. Elements that have the same property share a field.
 * The cells of an element that lacks it get zeros, which are not written back.
 */
export class CellFields {
  readonly #mesh: Mesh;
  readonly #limits: Limits;
  readonly #shared = new Map<string, { values: NumberArray; elements: string[] }>();
  readonly #starts = { cell: 0, corner: 0 };
  #bytes = 0;

  constructor(mesh: Mesh, limits: Limits) {
    this.#mesh = mesh;
    this.#limits = limits;
  }

  /** Takes the fields of the next element. */
  add({ element, cells, rows }: CellElement, fields: Field[]): void {
    for (const field of fields) {
      const size = countAt(this.#mesh, field.location as "cell" | "corner") * field.components;
      const values = field.values as NumberArray;
      checkSize(this.#bytes += size * values.BYTES_PER_ELEMENT, "the properties of the cells", this.#limits);
      if (rows) field.values = gather(values, rows, field.components);
      if (cells.types.length === cellCount(this.#mesh)) this.#mesh.fields.push(field);
      else this.#place(field, element.name.toLowerCase(), size);
    }
    this.#starts.cell += cells.types.length;
    this.#starts.corner += cells.indices.length;
  }

  #place(field: Field, element: string, size: number): void {
    const { name, location, components } = field, own = field.values as NumberArray;
    const key = [location, components, typeOf(own), name].join();
    let shared = this.#shared.get(key);
    if (!shared || shared.elements.includes(element)) {
      this.#shared.set(key, shared = { values: newArray(typeOf(own), size), elements: [] });
      const ply = { ...asRecord(field.extras?.ply), elements: shared.elements };
      this.#mesh.fields.push({ ...field, values: shared.values, extras: { ply } });
    }
    shared.elements.push(element);
    const start = this.#starts[location as "cell" | "corner"];
    bytesOf(shared.values).set(bytesOf(own), start * components * own.BYTES_PER_ELEMENT);
  }
}
