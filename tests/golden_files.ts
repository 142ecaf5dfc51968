// What tests/golden/index.json says of a container.

import { createHash } from "node:crypto";
import { root } from "./outside.ts";

export const GOLDEN = root + "tests/golden/";

export const readIndex = () => JSON.parse(Deno.readTextFileSync(GOLDEN + "index.json"));

/** A value as JSON that keeps every bit and type, whatever the order of its names. */
function spelled(value, spellBytes) {
  if (ArrayBuffer.isView(value)) {
    return [value.constructor.name, spellBytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))];
  }
  if (Array.isArray(value)) return value.map((item) => spelled(item, spellBytes));
  if (typeof value === "number") return Object.is(value, -0) ? "number -0" : `number ${value}`;
  if (typeof value !== "object" || value === null) return value;
  const names = Object.keys(value).filter((name) => value[name] !== undefined).sort();
  return Object.fromEntries(names.map((name) => [name, spelled(value[name], spellBytes)]));
}

/** For each step, its counts and the SHA-256 of the whole mesh, in which `spellBytes` stands for each array. */
export async function contentsOf(series, spellBytes = (bytes) => bytes.join()) {
  const steps = [];
  for (let step = 0; step < series.length; step++) {
    const mesh = await series.step(step), hash = createHash("sha256").update(JSON.stringify(spelled(mesh, spellBytes)));
    steps.push(`${mesh.points.length / 3} points, ${mesh.cells.types.length} cells, ${hash.digest("hex")}`);
  }
  return steps;
}
