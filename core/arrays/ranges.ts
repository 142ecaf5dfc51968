import { isBig, type NumberArray } from "./arrays.ts";

/** The ranges of all components in one list, or undefined if a component has no finite value. */
export function boundsOf(values: NumberArray, components: number): number[] | undefined {
  const ranges = rangesOf(values, components);
  return ranges.every((range) => range !== undefined) ? ranges.flat() : undefined;
}

/** The least and the greatest finite value of each component, or undefined for a component that has none. */
export function rangesOf(array: NumberArray, components: number): ([number, number] | undefined)[] {
  const values = isBig(array) ? Float64Array.from<bigint>(array, Number) : array;
  return Array.from({ length: components }, (_, k) => {
    let least = Infinity, greatest = -Infinity;
    for (let i = k; i < values.length; i += components) {
      const value = values[i];
      if (value < least && value > -Infinity) least = value;
      if (value > greatest && value < Infinity) greatest = value;
    }
    // Adding 0 turns -0 into 0, so that the result does not depend on the order of the values.
    return least <= greatest ? [least + 0, greatest + 0] : undefined;
  });
}
