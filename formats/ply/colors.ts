// Viewers take the colours of PLY for bytes named red, green and blue, whatever type the header declares.

import { type Field, isFloat, type NumberArray, quote, type Reporter, typeOf } from "../../plugin.ts";

/** Whether a field is a colour of points or faces in a form that viewers show wrongly or not at all. */
export function isUnusualColor({ role, location, components, values, componentNames }: Field): boolean {
  return role === "color" && location !== "corner" && (components === 3 || components === 4) &&
    (!(values instanceof Uint8Array) || componentNames !== undefined);
}

/** A colour as bytes under the usual names. Any rounding is reported. */
export function toUsualColor({ componentNames, ...field }: Field, context: Reporter): Field {
  const values = field.values as NumberArray, what = `field ${quote(field.name)}`;
  if (componentNames) context.lose(`the components of ${what} are named red, green and blue, which viewers look for`);
  const full = isFloat(values) ? 1 : typeOf(values) === "uint16" ? 0xffff : 0xff;
  const bytes = new Uint8ClampedArray(values.length);
  let isExact = true;
  for (let i = 0; i < values.length; i++) {
    const value = Number(values[i]);
    bytes[i] = Math.round(value / full * 255);
    const back = bytes[i] * full / 255;
    isExact &&= value === (values instanceof Float32Array ? Math.fround(back) : back);
  }
  if (!isExact) context.lose(`the colours of ${what} are rounded to bytes, which is what viewers take from PLY`);
  return { ...field, values: new Uint8Array(bytes.buffer) };
}
