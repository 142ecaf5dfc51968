// What the user must be told of the option `quantize`.

import { MeshError, plural, quote, type Reporter } from "../core/errors.ts";
import { firstEqualRows } from "../core/geometry/equal_rows.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import type { Quantization } from "./options.ts";

export class RoundingCheck {
  readonly #bits: Quantization;
  readonly #reporter: Reporter;
  readonly #unmetFields: Set<string>;

  constructor(bits: Quantization, reporter: Reporter) {
    this.#bits = bits;
    this.#reporter = reporter;
    this.#unmetFields = new Set(Object.keys(bits.fields ?? {}));
  }

  /** Notes a step's fields, and warns if its points fall together when they are `rounded`. */
  step(mesh: Mesh, rounded: Pick<Mesh, "points">): void {
    for (const { name } of mesh.fields) this.#unmetFields.delete(name);
    if (this.#bits.points === undefined) return;
    const merged = distinctPoints(mesh.points) - distinctPoints(rounded.points);
    if (merged <= 0) return;
    this.#reporter.warn(`with ${this.#bits.points} bits, ${plural(merged, "point falls", "points fall")} on others`);
  }

  /** Throws if a field that is to be rounded was in no step. */
  finish(): void {
    for (const name of this.#unmetFields) throw new MeshError(`there is no field ${quote(name)} to quantize`);
  }
}

function distinctPoints(points: Mesh["points"]): number {
  return firstEqualRows([points], points.length / 3).reduce((sum, first, row) => sum + (first === row ? 1 : 0), 0);
}
