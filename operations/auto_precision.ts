// `quantize: "auto"` for a mesh that is not a glTF scene.

import { isFloat } from "../core/arrays/arrays.ts";
import { AUTO_BITS, binaryStep, longestSide, roundToStep, texcoordStep } from "../core/geometry/binary_grid.ts";
import type { Field, Mesh, Quantized } from "../core/mesh/mesh.ts";

/** Rounds the points, normals, texture coordinates and colours. Any other field stays exact. */
export function roundByRole(mesh: Mesh): Mesh {
  const bits = AUTO_BITS.position, step = binaryStep(longestSide([mesh.points], 3) / (2 ** bits - 1));
  const quantized = record(bits, step, mesh.quantized);
  return { ...mesh, points: roundToStep(mesh.points, step), quantized, fields: mesh.fields.map(roundField) };
}

function roundField(field: Field): Field {
  const { role, values, components } = field;
  if (!isFloat(values) || (role !== "normal" && role !== "texcoord" && role !== "color")) return field;
  const bits = AUTO_BITS[role];
  const step = role === "texcoord" ? texcoordStep(values, components, bits) : (role === "normal" ? 2 : 1) / 2 ** bits;
  return { ...field, values: roundToStep(values, step), quantized: record(bits, step, field.quantized) };
}

function record(bits: number, step: number, earlier?: Quantized): Quantized {
  return { bits: Math.min(bits, earlier?.bits ?? bits), error: step / 2 + (earlier?.error ?? 0) };
}
