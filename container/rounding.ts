// What the user must be told of the options `quantize` and `tolerance`.

import { MeshError, plural, quote, type Reporter } from "../core/errors.ts";
import { firstEqualRows } from "../core/geometry/equal_rows.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import type { Precision, Quantization } from "./options.ts";

export class RoundingCheck {
  readonly #bits: Quantization;
  readonly #reporter: Reporter;
  /** Each named field that no step has had so far, and what it was named for. */
  readonly #unmetFields = new Map<string, string>();

  constructor({ bits, tolerances }: Precision, reporter: Reporter) {
    this.#bits = bits;
    this.#reporter = reporter;
    for (const name in bits.fields) this.#unmetFields.set(name, "to quantize");
    for (const name in tolerances.fields) this.#unmetFields.set(name, "to give a tolerance");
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
    for (const [name, purpose] of this.#unmetFields) throw new MeshError(`there is no field ${quote(name)} ${purpose}`);
  }
}

function distinctPoints(points: Mesh["points"]): number {
  return firstEqualRows([points], points.length / 3).reduce((sum, first, row) => sum + (first === row ? 1 : 0), 0);
}
