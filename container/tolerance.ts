// The option `tolerance`: which fields it is for, and how far the values of each may move.

import { isFloat } from "../core/arrays/arrays.ts";
import { boundsOf } from "../core/arrays/ranges.ts";
import { MeshError, quote } from "../core/errors.ts";
import type { Field } from "../core/mesh/mesh.ts";

/** How far a value may move: a distance, or a share of its field's range in that time step, as `"0.1%"`. */
export type Tolerance = number | `${number}%`;

/** Tolerances for the fields of floating-point numbers. */
export interface Tolerances {
  /** For every field that is not named here or in `quantize`, except labels, times and whole numbers. */
  all?: Tolerance;
  /** For fields, by name. 0 keeps a field exact. */
  fields?: Record<string, Tolerance>;
}

/** The option in its full form, checked. */
export function checkTolerances(option: Tolerance | Tolerances | undefined): Tolerances {
  const tolerances = typeof option === "object" ? option ?? {} : { all: option };
  const stray = Object.keys(tolerances).find((name) => name !== "all" && name !== "fields");
  if (stray !== undefined) throw new MeshError(`tolerance takes { all, fields }, and has no ${quote(stray)}`);
  for (const tolerance of [tolerances.all ?? 0, ...Object.values(tolerances.fields ?? {})]) {
    const amount = typeof tolerance === "string" && /\d\.?%$/.test(tolerance) ? percentOf(tolerance) : tolerance;
    if (typeof amount === "number" && amount >= 0 && amount < Infinity) continue;
    throw new MeshError(`a tolerance is a number from 0, or a share such as "0.1%", not ${quote(String(tolerance))}`);
  }
  return tolerances;
}

/** How far the values of a field may move, or 0 if they stay exact. */
export function toleranceOf(field: Field, { all = 0, fields = {} }: Tolerances): number {
  const { name, values, role } = field, isNamed = Object.hasOwn(fields, name), tolerance = isNamed ? fields[name] : all;
  if (tolerance === 0) return 0;
  if (!isFloat(values) || role === "label" || role === "id") {
    if (!isNamed) return 0;
    const content = isFloat(values) ? `${role}s` : "no floating-point numbers";
    throw new MeshError(`field ${quote(name)} holds ${content}, so it cannot have a tolerance`);
  }
  if (!isNamed && (isTimeOrConstant(field) || values.every((value) => !(Math.abs(value % 1) > 0)))) return 0;
  if (typeof tolerance === "number") return tolerance;
  const [least, greatest] = boundsOf(values, 1) ?? [0, 0];
  return Math.min(Number.MAX_VALUE, (greatest / 2 - least / 2) * (percentOf(tolerance) / 50));
}

function percentOf(share: string): number {
  return Number(share.slice(0, -1));
}

/** Files keep times in fields such as `TimeValue` and `gps_time`, and a solver's settings in fields of one row. */
function isTimeOrConstant({ name, location, components, values }: Field): boolean {
  return /time/i.test(name) || location === "mesh" && values.length === components;
}
