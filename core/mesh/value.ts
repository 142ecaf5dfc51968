/** JSON, with bytes and with every float64. What a format keeps in a mesh beside its arrays has this form. */
export type Value = null | boolean | number | string | Uint8Array | Value[] | ValueRecord;

/** Values by name. A name whose value is undefined counts as absent. */
export interface ValueRecord {
  /** The value of this name. */
  [name: string]: Value | undefined;
}

// A Value may come from a script or a damaged file, so a writer reads it through these and never casts it.

/** The value if it is a record, else an empty one. */
export function asRecord(value: Value | undefined): ValueRecord {
  const isRecord = typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
  return isRecord ? value : {};
}

/** The value if it is a list, else an empty one. */
export function asList(value: Value | undefined): Value[] {
  return Array.isArray(value) ? value : [];
}

/** The value if it is a string. */
export function asText(value: Value | undefined): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** The value if it is a number. */
export function asNumber(value: Value | undefined): number | undefined {
  return typeof value === "number" ? value : undefined;
}

/** The value if it is bytes. */
export function asBytes(value: Value | undefined): Uint8Array | undefined {
  return value instanceof Uint8Array ? value : undefined;
}

/** Whether two values are equal, whatever the order of the names in their records. */
export function isSameValue(a: Value | undefined, b: Value | undefined): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return Object.is(a, b);
  if (a instanceof Uint8Array) return b instanceof Uint8Array && a.length === b.length && a.every((x, i) => x === b[i]);
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((x, i) => isSameValue(x, b[i]));
  return asRecord(b) === b && Object.keys({ ...a, ...b }).every((name) => isSameValue(a[name], asRecord(b)[name]));
}
