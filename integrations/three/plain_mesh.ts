// A mesh that has no scene gets the one that it would have in a .glb file.

import type { Mesh } from "../../core/mesh/mesh.ts";
import type { FormatContext } from "../../core/plugins/format.ts";
import type { Asset } from "../../formats/gltf/asset.ts";
import { buildAsset } from "../../formats/gltf/build.ts";
import { withImageMaterials } from "../../formats/shared/textures.ts";

export function assetOf(mesh: Mesh, context: FormatContext): Asset {
  return buildAsset(withImageMaterials(mesh), context);
}
