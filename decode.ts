/**
 * Decoding alone: containers in, meshes out. This module has the decoder of every built-in codec, and no encoder,
 * no other format and no access to files, so that it is small enough for a web page.
 *
 * ```ts ignore
 * import { decompress } from "./decode.ts";
 *
 * const { points, cells } = await decompress(await (await fetch("wing.mpk")).arrayBuffer());
 * ```
 *
 * @module
 */

import { DECODERS } from "./codecs/decoders.ts";
import type { Series } from "./core/plugins/format.ts";
import type { Mesh } from "./core/mesh/mesh.ts";
import { chosenStep, type DecodeOptions, openWith } from "./container/open.ts";

export * from "./core/plugins/decoder_exports.ts";
export type { DecodeOptions };

/** Opens a container as time steps, which are decoded as they are asked for. One mesh is one step. */
export function openContainer(bytes: Uint8Array | ArrayBuffer, options: DecodeOptions = {}): Series {
  return openWith({ codecs: DECODERS, advice: "pass it in the option codecs" }, bytes, options);
}

/** Unpacks a container. Of a time series, `options.step` must say which step, counted from 0. */
export async function decompress(
  bytes: Uint8Array | ArrayBuffer,
  options: DecodeOptions & { step?: number } = {},
): Promise<Mesh> {
  return await chosenStep(openContainer(bytes, options), options.step);
}
