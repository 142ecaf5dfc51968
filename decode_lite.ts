/**
 * The smallest decoder: `decode.ts` with only the codecs that the levels fast and default choose when the order is
 * kept. A container made with `--level max`, `--reorder` or `--codec` may need `decode.ts`, and then says so.
 *
 * @module
 */

import { LITE_DECODERS } from "./codecs/lite_decoders.ts";
import type { Series } from "./core/plugins/format.ts";
import type { Mesh } from "./core/mesh/mesh.ts";
import { chosenStep, type DecodeOptions, openWith } from "./container/open.ts";

export * from "./core/plugins/decoder_exports.ts";
export type { DecodeOptions };

/** Opens a container as time steps, which are decoded as they are asked for. One mesh is one step. */
export function openContainer(bytes: Uint8Array | ArrayBuffer, options: DecodeOptions = {}): Series {
  return openWith({ codecs: LITE_DECODERS, advice: "use meshpack/decode, not decode-lite" }, bytes, options);
}

/** Unpacks a container. Of a time series, `options.step` must say which step, counted from 0. */
export async function decompress(
  bytes: Uint8Array | ArrayBuffer,
  options: DecodeOptions & { step?: number } = {},
): Promise<Mesh> {
  return await chosenStep(openContainer(bytes, options), options.step);
}
