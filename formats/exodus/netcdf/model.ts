// A netCDF file, whichever way it is stored: named dimensions, and variables whose axes are some of those.

import type { NumberArray, NumberType } from "../../../plugin.ts";

/** The dimension that grows: Exodus has a record for each time step. */
export const TIME = "time_step";

/** Text or numbers by name. */
export type Attributes = Map<string, NumberArray | string>;

/** The type of a variable. Characters are read as bytes. */
export type Type = NumberType | "char";

/** An array. One that starts with the dimension `TIME` has a record for each step. */
export interface Variable {
  type: Type;
  dimensions: string[];
  attributes: Attributes;
  /** Its values, or those of one record if it has records. */
  read(record: number): NumberArray;
}

/** What a file holds. */
export interface NetCdf {
  dimensions: Map<string, number>;
  attributes: Attributes;
  variables: Map<string, Variable>;
}

/** Whether a variable has a record for each step. */
export function hasRecords({ dimensions }: Pick<Variable, "dimensions">): boolean {
  return dimensions[0] === TIME;
}

/** The shape of what a variable's `read` gives. */
export function readShape(variable: Pick<Variable, "dimensions">, lengths: NetCdf["dimensions"]): number[] {
  return variable.dimensions.slice(hasRecords(variable) ? 1 : 0).map((name) => lengths.get(name)!);
}
