// The images that `comment TextureFile` lines name, which travel with the mesh as attachments.

import {
  type Attachment,
  checkSize,
  type Mesh,
  MeshError,
  quote,
  type ReadContext,
  type WriteContext,
} from "../../plugin.ts";
import { TEXTURE } from "../shared/kinds.ts";
import { tryOpen, writeSideFile } from "../shared/side_files.ts";
import { plyImages } from "../shared/textures.ts";

/** Loads the images. One that cannot be opened is a warning. */
export function readImages(mesh: Mesh, context: ReadContext): Attachment[] {
  let total = 0;
  return [...new Set(plyImages(mesh))].flatMap((name) => {
    const file = tryOpen(name, context);
    if (file instanceof MeshError) {
      context.warn(`a texture is missing: ${file.reason}`);
      return [];
    }
    checkSize(total += file.size, "the images", context);
    return { kind: TEXTURE, name, data: file.read(0, file.size).slice() };
  });
}

/** Writes the images that the header names beside the output. */
export async function writeImages(mesh: Mesh, context: WriteContext): Promise<void> {
  const named = new Set(plyImages(mesh));
  for (const image of mesh.attachments.filter(({ kind }) => kind === TEXTURE)) {
    if (named.has(image.name)) await writeSideFile(image.name, image, context);
    else context.lose(`PLY cannot hold the texture ${quote(image.name)}`);
  }
}
