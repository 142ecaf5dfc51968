// From a container to what GLTFLoader reads: JSON, and the bytes of each buffer view. It runs on a page or a worker.

import { Catalog } from "../../container/catalog.ts";
import { ContainerDecoder } from "../../container/decoder.ts";
import { bytesSource } from "../../core/bytes/source.ts";
import { checkSize, type Limits } from "../../core/limits.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import { asBytes, asRecord, type Value, type ValueRecord } from "../../core/mesh/value.ts";
import type { FormatContext } from "../../core/plugins/format.ts";
import { formatContext } from "../../core/plugins/options.ts";
import { type Asset, declare, entry, KHR_MESHOPT, MESHOPT, records, setBounds } from "../../formats/gltf/asset.ts";
import { SCENE } from "../../formats/gltf/kinds.ts";
import { padded } from "../../formats/gltf/padding.ts";
import { refill } from "../../formats/gltf/restore.ts";
import { imageType } from "../../formats/gltf/uris.ts";
import { decoderOf } from "./decoders.ts";

export interface Unpacked {
  json: ValueRecord;
  views: ArrayBuffer[];
}

export async function unpack(container: ArrayBuffer): Promise<Unpacked> {
  // What a scene cannot show of a mesh is still in the container, so nothing is reported as lost.
  const context = formatContext({ onWarning: () => {} }), mesh = await firstStep(new Uint8Array(container), context);
  const scene = mesh.attachments.find(({ kind }) => kind === SCENE);
  const asset = scene
    ? refill(asRecord(scene.data), mesh, false, context)
    : (await import("./plain_mesh.ts")).assetOf(mesh, context);
  mendBounds(asset);
  for (const name of [MESHOPT, KHR_MESHOPT]) declare(asset, name, false);
  return { json: asset, views: takeViews(asset, context) };
}

async function firstStep(bytes: Uint8Array, { maxBytes, runner }: FormatContext): Promise<Mesh> {
  const catalog = new Catalog(bytesSource(bytes), { maxBytes });
  const names = new Set(catalog.step(0).record.sections.flatMap((section) => Array.isArray(section) ? section[0] : []));
  const codecs = (await Promise.all([...names].map(decoderOf))).filter((decoder) => decoder !== undefined);
  return await new ContainerDecoder(catalog, { codecs, runner, maxBytes, advice: "pack it without that plugin" }).step(
    0,
  );
}

/** GLTFLoader takes the bounds of a geometry from its positions and their morph targets. They may have moved since. */
function mendBounds(asset: Asset): void {
  for (const { attributes, targets } of records(asset.meshes).flatMap(({ primitives }) => records(primitives))) {
    for (const { POSITION } of [asRecord(attributes), ...records(targets)]) {
      if (POSITION !== undefined) setBounds(entry(asset, "accessors", POSITION));
    }
  }
}

/** Puts the number of a buffer view in the place of all bytes. Each view has a buffer of its own. */
function takeViews(asset: Asset, limits: Limits): ArrayBuffer[] {
  const views = new Set<ArrayBuffer>();
  let total = 0;
  const viewOf = (bytes: Uint8Array): number => {
    checkSize(total += bytes.length, "the scene", limits);
    const buffer = bytes.buffer as ArrayBuffer, isFree = bytes.length === buffer.byteLength && !views.has(buffer);
    return views.add(isFree ? buffer : new Uint8Array(bytes).buffer).size - 1;
  };
  const visit = (value: Value | undefined): void => {
    if (Array.isArray(value)) return value.forEach(visit);
    if (typeof value !== "object" || value === null || value instanceof Uint8Array) return;
    for (const name in value) {
      const item = value[name];
      if (item instanceof Uint8Array) value[name] = viewOf(item);
      else if (typeof item === "object") visit(item);
    }
  };
  for (const image of records(asset.images)) {
    const data = asBytes(image.data);
    if (data) Object.assign(image, { bufferView: data, mimeType: image.mimeType ?? imageType(data), data: undefined });
  }
  for (const accessor of records(asset.accessors)) {
    accessor.bufferView = padded(accessor);
    accessor.data = undefined;
    if (accessor.sparse) accessor.sparse = undefined;
  }
  visit(asset);
  asset.bufferViews = Array.from(views, ({ byteLength }) => ({ byteLength }));
  return [...views];
}
