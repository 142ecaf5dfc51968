// What is known of extensions, so that rounding breaks none.

import { asRecord, type ValueRecord } from "../../../plugin.ts";

/** Extensions that name no accessor, and depend on no vertex's exact value. */
const PLAIN =
  /^(KHR_materials_\w+|(KHR|EXT)_(texture_\w+|lights_\w+|meshopt_compression)|KHR_(mesh_quantization|xmp_json_ld|node_visibility)|EXT_(mesh|instance)_features|EXT_structural_metadata)$/;

/** Extensions that name accessors of indices, which rounding leaves alone. */
const OF_INDICES = ["CESIUM_primitive_outline", "EXT_mesh_primitive_restart"];

export function isPlain(extension: string): boolean {
  return PLAIN.test(extension);
}

/** Whether the extension is known to hold if the values of vertices are rounded. */
export function allowsRounding(extension: string): boolean {
  return isPlain(extension) || OF_INDICES.includes(extension);
}

export function extensionsOf(owner: ValueRecord): string[] {
  return Object.keys(asRecord(owner.extensions));
}
