/** Any typed array that a field can hold. */
export type NumberArray =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

/** The typed arrays whose elements are JavaScript numbers. */
export type PlainArray = Exclude<NumberArray, BigInt64Array | BigUint64Array>;

/** The typed array of each number type. */
export interface ArrayOf {
  /** Signed, 8 bits. */
  int8: Int8Array;
  /** Unsigned, 8 bits. */
  uint8: Uint8Array;
  /** Signed, 16 bits. */
  int16: Int16Array;
  /** Unsigned, 16 bits. */
  uint16: Uint16Array;
  /** Signed, 32 bits. */
  int32: Int32Array;
  /** Unsigned, 32 bits. */
  uint32: Uint32Array;
  /** Signed, 64 bits. */
  int64: BigInt64Array;
  /** Unsigned, 64 bits. */
  uint64: BigUint64Array;
  /** IEEE 754 single precision. */
  float32: Float32Array;
  /** IEEE 754 double precision. */
  float64: Float64Array;
}

/** The name of a number type, as NumPy spells it. */
export type NumberType = keyof ArrayOf;

const CONSTRUCTORS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** Every number type. */
export const NUMBER_TYPES = Object.keys(CONSTRUCTORS) as readonly NumberType[];

const TYPES = new Map<unknown, NumberType>(NUMBER_TYPES.map((type) => [CONSTRUCTORS[type], type]));

/** Whether `value` is a typed array of one of the number types. */
export function isNumberArray(value: unknown): value is NumberArray {
  return NUMBER_TYPES.some((type) => value instanceof CONSTRUCTORS[type]);
}

/** Whether the elements are 64-bit integers, and so BigInts. */
export function isBig(values: NumberArray): values is BigInt64Array | BigUint64Array {
  return values instanceof BigInt64Array || values instanceof BigUint64Array;
}

/** Whether the elements are floating-point numbers. */
export function isFloat(values: unknown): values is Float32Array | Float64Array {
  return values instanceof Float32Array || values instanceof Float64Array;
}

/** The number type of a typed array. */
export function typeOf(values: NumberArray): NumberType {
  // A subclass, such as Node's Buffer, is not in the map.
  return TYPES.get(values?.constructor) ?? NUMBER_TYPES.find((type) => values instanceof CONSTRUCTORS[type])!;
}

/** The bytes that one value of the type takes. */
export function widthOf(type: NumberType): number {
  return CONSTRUCTORS[type].BYTES_PER_ELEMENT;
}

/** A new array of zeros. */
export function newArray<T extends NumberType>(type: T, length: number): ArrayOf[T] {
  return new CONSTRUCTORS[type](length) as ArrayOf[T];
}

/** The same memory as another number type. `values` must be aligned for that type. */
export function viewAs<T extends NumberType>(type: T, values: NumberArray): ArrayOf[T] {
  const length = values.byteLength / widthOf(type);
  return new CONSTRUCTORS[type](values.buffer as ArrayBuffer, values.byteOffset, length) as ArrayOf[T];
}

/** The same memory as bytes. */
export function bytesOf(values: NumberArray): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

/** The same memory as a DataView. */
export function viewOf({ buffer, byteOffset, byteLength }: ArrayBufferView): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

/**
 * The same memory as unsigned words: one a value, or two (low, then high) for a 64-bit type.
 * Floats must be moved this way, since reading one as a number may change a NaN's payload.
 */
export function wordsOf(values: NumberArray): Uint8Array | Uint16Array | Uint32Array {
  const width = values.BYTES_PER_ELEMENT;
  return viewAs(width === 1 ? "uint8" : width === 2 ? "uint16" : "uint32", values);
}

/** Reverses the bytes of each value, in place. */
export function swapBytes<T extends NumberArray>(values: T): T {
  const width = values.BYTES_PER_ELEMENT;
  const words = wordsOf(values);
  const view = viewOf(values);
  if (width === 2) { for (let i = 0; i < words.length; i++) words[i] = view.getUint16(2 * i); }
  if (width === 4) { for (let i = 0; i < words.length; i++) words[i] = view.getUint32(4 * i); }
  if (width === 8) {
    for (let i = 0; i < words.length; i += 2) {
      const high = view.getUint32(4 * i);
      words[i] = view.getUint32(4 * i + 4);
      words[i + 1] = high;
    }
  }
  return values;
}

/** Copies bytes, which need not be aligned, into a new array. */
export function fromBytes<T extends NumberType>(type: T, bytes: Uint8Array, littleEndian = true): ArrayOf[T] {
  const values = newArray(type, bytes.length / widthOf(type));
  bytesOf(values).set(bytes);
  return littleEndian ? values : swapBytes(values);
}

/** A copy with the same bits. */
export function copyOf<T extends NumberArray>(values: T): T {
  return fromBytes(typeOf(values), bytesOf(values)) as T;
}

/** Whether two arrays have the same type, length and bits. */
export function sameBits(a: NumberArray, b: NumberArray): boolean {
  return typeOf(a) === typeOf(b) && a.length === b.length && firstDifference(a, b) < 0;
}

/** The first index at which two arrays of one type and length differ in any bit, or -1. */
export function firstDifference(a: NumberArray, b: NumberArray): number {
  const x = wordsOf(a), y = wordsOf(b);
  for (let i = 0; i < x.length; i++) if (x[i] !== y[i]) return a.BYTES_PER_ELEMENT === 8 ? i >>> 1 : i;
  return -1;
}

/** Row `i` of the result is row `rows[i]` of `values`, bit for bit. A row past the end gives zeros or "". */
export function gather<T extends NumberArray | string[]>(values: T, rows: ArrayLike<number>, components = 1): T {
  if (Array.isArray(values)) {
    const pick = (_: unknown, i: number): string =>
      values[rows[Math.floor(i / components)] * components + i % components] ?? "";
    return Array.from({ length: rows.length * components }, pick) as T;
  }
  const result = newArray(typeOf(values), rows.length * components);
  const from = wordsOf(values), to = wordsOf(result);
  const width = values.BYTES_PER_ELEMENT === 8 ? 2 * components : components;
  for (let i = 0, at = 0; i < rows.length; i++, at += width) {
    const start = rows[i] * width;
    if (start < from.length) { for (let k = 0; k < width; k++) to[at + k] = from[start + k]; }
  }
  return result as T;
}

/** Joins arrays of one type. */
export function concat<T extends NumberType>(type: T, parts: readonly NumberArray[]): ArrayOf[T] {
  const result = newArray(type, parts.reduce((sum, part) => sum + part.length, 0));
  const bytes = bytesOf(result);
  let at = 0;
  for (const part of parts) {
    bytes.set(bytesOf(part), at);
    at += part.byteLength;
  }
  return result;
}

/** 0, 1, 2, … */
export function sequence(length: number): Uint32Array {
  const result = new Uint32Array(length);
  for (let i = 0; i < length; i++) result[i] = i;
  return result;
}

/** The inverse of a permutation. */
export function invert(order: Uint32Array): Uint32Array {
  const inverse = new Uint32Array(order.length);
  for (let i = 0; i < order.length; i++) inverse[order[i]] = i;
  return inverse;
}
