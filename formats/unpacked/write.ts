// docs/formats/unpacked.md has the layout.

import { bytesOf, encodeText, type Mesh, type NumberArray, typeOf } from "../../plugin.ts";
import { MAGIC } from "./kinds.ts";

export async function* writeUnpacked(steps: AsyncIterable<Mesh>): AsyncGenerator<Uint8Array> {
  yield encodeText(MAGIC);
  for await (const step of steps) {
    const arrays: NumberArray[] = [], mesh = toJson(step, arrays);
    const json = encodeText(JSON.stringify({ arrays: arrays.map((array) => [typeOf(array), array.length]), mesh }));
    yield* [bytesOf(Uint32Array.of(json.length)), json];
    // The caller may fill its arrays again for the next step, while a stream still holds these.
    for (const array of arrays) yield bytesOf(array).slice();
  }
  yield new Uint8Array(4);
}

/** The value with a mark in the place of what JSON lacks. Typed arrays are added to `arrays`. */
function toJson(value: unknown, arrays: NumberArray[]): unknown {
  if (Object.is(value, -0)) return { $number: "-0" };
  if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) };
  if (typeof value !== "object" || value === null) return value;
  if (ArrayBuffer.isView(value)) return { $array: arrays.push(value as NumberArray) - 1 };
  if (Array.isArray(value)) return value.map((item) => toJson(item, arrays));
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [name.replace(/^\$/, "$$$$"), toJson(item, arrays)]),
  );
}
