// Rounding a scene. Nodes, names, materials, extras and extensions stay, under their numbers.

import type { Attachment, FormatContext, Mesh } from "../../../plugin.ts";
import { withImageMaterials } from "../../shared/textures.ts";
import { declare, elementOf } from "../asset.ts";
import { buildAsset } from "../build.ts";
import { ready } from "../meshopt.ts";
import { primitivesOf } from "../primitives.ts";
import { restore } from "../restore.ts";
import { toMesh } from "../to_mesh.ts";
import { roundAnimations, roundInstances } from "./animations.ts";
import { roundAttributes } from "./attributes.ts";
import { Edits } from "./edits.ts";
import { roundableGroups } from "./groups.ts";
import { roundPositions } from "./positions.ts";

export { roundPointsByMesh } from "./groups.ts";

const QUANTIZATION = "KHR_mesh_quantization";

/** Gives each value of the scene the precision that `AUTO_BITS` has for it. A plain mesh becomes a scene. */
export async function quantizeScene(mesh: Mesh, scene: Attachment | undefined, context: FormatContext): Promise<Mesh> {
  await ready;
  const asset = scene ? restore(mesh, scene, false, context) : buildAsset(withImageMaterials(mesh), context);
  const edits = new Edits(asset), groups = roundableGroups(asset, context);
  roundPositions(asset, groups, edits);
  for (const block of groups.flatMap(({ blocks }) => blocks)) roundAttributes(asset, block, edits);
  roundAnimations(asset, edits);
  roundInstances(asset, edits);
  edits.apply();

  const slots = primitivesOf(asset).blocks.flatMap(({ slots }) => slots);
  const directions = slots.filter(({ semantic }) => /^(POSITION|NORMAL|TANGENT)$/.test(semantic));
  if (directions.some(({ accessor }) => elementOf(accessor).type !== "float32")) declare(asset, QUANTIZATION, true);
  const { points, cells, fields, attachments } = toMesh(asset, context), { title, time, extras } = mesh;
  if (scene) attachments.push(...mesh.attachments.filter((other) => other !== scene));
  return { points, cells, fields, sets: [], attachments, extras, ...scene && { title, time } };
}
