// What `info` shows of a scene.

import {
  type AnimationSummary,
  asBytes,
  asList,
  asText,
  type Attachment,
  type FormatContext,
  type ImageSummary,
  type Mesh,
  type MeshSummary,
  type ValueRecord,
} from "../../plugin.ts";
import { type Asset, elementOf, entry, floatsOf, records } from "./asset.ts";
import { restore } from "./restore.ts";
import { sceneBounds } from "./scene_bounds.ts";
import { imageType } from "./uris.ts";

export function describeScene(mesh: Mesh, scene: Attachment, context: FormatContext): Partial<MeshSummary> {
  // Nothing is written, so nothing is lost.
  const asset = restore(mesh, scene, false, { ...context, lose: () => {} });
  const [nodes, meshes, materials, skins] = ["nodes", "meshes", "materials", "skins"].map((name) =>
    asList(asset[name]).length
  );
  const animations = records(asset.animations).map((animation) => describeAnimation(asset, animation));
  return {
    bounds: sceneBounds(asset),
    scene: { nodes, meshes, materials, skins, animations, images: records(asset.images).map(describeImage) },
  };
}

function describeAnimation(asset: Asset, { name, channels, samplers }: ValueRecord): AnimationSummary {
  const [inputs, outputs] = ["input", "output"].map((side) =>
    records(samplers).map((sampler) => entry(asset, "accessors", sampler[side]))
  );
  const sum = (list: ValueRecord[], size: (accessor: ValueRecord) => number): number =>
    list.reduce((total, accessor) => total + Number(accessor.count) * size(accessor), 0);
  return {
    name: asText(name),
    channels: asList(channels).length,
    keyframes: sum(inputs, () => 1),
    seconds: inputs.reduce((last, input) => Math.max(last, floatsOf(input).at(-1)!), 0),
    bytes: sum([...new Set([...inputs, ...outputs])], (accessor) => elementOf(accessor).bytes),
  };
}

function describeImage({ name, uri, mimeType, data, bufferView }: ValueRecord): ImageSummary {
  const bytes = asBytes(data) ?? asBytes(bufferView);
  return {
    name: asText(name) ?? asText(uri),
    type: (bytes && imageType(bytes)) ?? asText(mimeType),
    bytes: bytes?.length,
  };
}
