// Coordinates and indices, which VTK stores in any number type and a Mesh in few.

import {
  exactlyAs,
  type Field,
  type FormatContext,
  isBig,
  isFloat,
  type Mesh,
  MeshError,
  NUMBER_TYPES,
  type NumberArray,
  type NumberType,
  type Scanner,
  toFloat64,
  type Value,
  viewAs,
} from "../../plugin.ts";

/** Floats as they are, and integers as float64. */
export function toFloats(values: Field["values"], what: string, context: Pick<FormatContext, "lose">): Mesh["points"] {
  if (Array.isArray(values)) throw new MeshError(`${what} must be numbers, not strings`);
  return isFloat(values) ? values : toFloat64(values, what, context);
}

/** Coordinates in the type that a file once gave them, if that type still holds every one. */
export function restoreType(values: Mesh["points"], spelled: Value | undefined): NumberArray {
  const type = NUMBER_TYPES.find((type) => type === spelled);
  return (type && exactlyAs(type, values)) ?? values;
}

/** Whole numbers as uint32. One that does not fit, such as -1, becomes too large to be an index or an offset. */
export function asIndices(values: NumberArray): Uint32Array {
  if (values instanceof Int32Array || values instanceof Uint32Array) return viewAs("uint32", values);
  const indices = new Uint32Array(values.length);
  if (isBig(values)) {
    const words = viewAs("uint32", values);
    for (let i = 0; i < indices.length; i++) indices[i] = words[2 * i + 1] === 0 ? words[2 * i] : -1;
  } else for (let i = 0; i < indices.length; i++) indices[i] = values[i] >>> 0 === values[i] ? values[i] : -1;
  return indices;
}

/** Reads indices from text, whatever type the file declares. -1 is let through, as {@linkcode asIndices} gives it. */
export function scanIndices(scanner: Scanner, count: number, what: string): Uint32Array {
  scanner.need(count, 2, what);
  const indices = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    const index = indices[i] = scanner.integer();
    if (index < -1 || index > 0xffffffff) throw scanner.error(`${index} is out of range for ${what}`);
  }
  return indices;
}

/** Reads numbers from text. Programs print doubles under the heading of floats, so an array may need the wider type. */
export function scanNumbers(
  scanner: Scanner,
  type: NumberType,
  count: number,
  what: string,
  context: Pick<FormatContext, "warn">,
): NumberArray {
  const start = scanner.mark();
  try {
    return scanner.numbers(type, count, what);
  } catch (error) {
    if (type !== "float32" || !(error instanceof MeshError)) throw error;
    // Any other fault is met again.
    scanner.reset(start);
    const values = scanner.numbers("float64", count, what);
    context.warn(`some ${what} are too large for float32, so all are read as float64`);
    return values;
  }
}

/** Cell type numbers as bytes. */
export function asCellTypes(numbers: Uint32Array): Uint8Array {
  for (let cell = 0; cell < numbers.length; cell++) {
    if (numbers[cell] > 255) {
      throw new MeshError(`cell ${cell} has the type ${numbers[cell] | 0}, which VTK does not have`);
    }
  }
  return new Uint8Array(numbers);
}

/** The name of each number type, from a table of types by name. The first name of a type wins. */
export function namesOfTypes(types: ReadonlyMap<string, NumberType>): Record<NumberType, string> {
  return Object.fromEntries([...types].reverse().map(([name, type]) => [type, name])) as Record<NumberType, string>;
}

/** One byte for each of `count` bits, which are packed from the high end. */
export function unpackBits(packed: Uint8Array, count: number): Uint8Array {
  const bits = new Uint8Array(count);
  for (let i = 0; i < count; i++) bits[i] = packed[i >>> 3] >> 7 - (i & 7) & 1;
  return bits;
}

/** Undoes {@linkcode unpackBits}. */
export function packBits(bits: Uint8Array): Uint8Array {
  const packed = new Uint8Array(Math.ceil(bits.length / 8));
  for (let i = 0; i < bits.length; i++) packed[i >>> 3] |= bits[i] << 7 - (i & 7);
  return packed;
}
