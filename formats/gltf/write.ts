import {
  asBytes,
  asRecord,
  asText,
  encodeText,
  type Mesh,
  MeshError,
  quote,
  unescapeName,
  type ValueRecord,
  type WriteContext,
} from "../../plugin.ts";
import { withImageMaterials } from "../shared/textures.ts";
import { type Asset, KHR_MESHOPT, MESHOPT, records, uses } from "./asset.ts";
import { buildAsset } from "./build.ts";
import { joinGlb } from "./glb.ts";
import { SCENE } from "./kinds.ts";
import { pack } from "./pack.ts";
import { restore } from "./restore.ts";
import { imageType, toDataUri } from "./uris.ts";

/** Only such a name is written beside the output, so that a file cannot bring a script along as an image. */
const IMAGE_NAME = /\.(png|jpe?g|webp|ktx2|avif)$/i;

/** The pieces of a .glb or .gltf file: the mesh's own scene if it has one, and else a new one. */
export async function writeGltf(mesh: Mesh, isBinary: boolean, context: WriteContext): Promise<Uint8Array[]> {
  const scene = mesh.attachments.find(({ kind }) => kind === SCENE);
  const mayRotate = Boolean(context.options.reorder || mesh.extras.optimized);
  for (const { name } of mesh.attachments.filter((other) => scene && other !== scene)) {
    context.lose(`${quote(name)} is no part of the glTF scene, and is left out`);
  }
  const asset = scene ? restore(mesh, scene, mayRotate, context) : buildAsset(withImageMaterials(mesh), context);
  const writeBeside = isBinary || context.name === undefined ? undefined : context.writeBeside;
  await placeImages(asset, writeBeside);
  const meshopt = meshoptOf(asset, context);
  if (!meshopt && asRecord(mesh.extras.gltf).draco) {
    context.warn("the input's Draco compression is not written, so the file may grow; --meshopt compresses it");
  }
  const { json, bin } = await pack(asset, { meshopt, mayRotate: mayRotate && !scene?.positional, lose: context.lose });
  if (isBinary) return joinGlb(encodeText(stringify(json)), bin);

  const [buffer] = records(json.buffers);
  if (buffer && writeBeside) {
    const name = context.name!.replace(/\.gltf$/i, "") + ".bin";
    await writeBeside(name, [bin]);
    buffer.uri = encodeURIComponent(name);
  } else if (buffer) buffer.uri = toDataUri(bin);
  return [encodeText(stringify(json, 2) + "\n")];
}

/** The meshopt extension to write, if any: by default, the one that the asset came with. */
function meshoptOf(asset: Asset, { options: { meshopt, noMeshopt } }: WriteContext): string | undefined {
  if (meshopt && noMeshopt) throw new MeshError("--meshopt and --no-meshopt do not go together");
  const own = [KHR_MESHOPT, MESHOPT].find((name) => uses(asset, name));
  return !noMeshopt && (meshopt ?? own) ? own ?? MESHOPT : undefined;
}

/** `JSON.stringify` writes -0 as 0 and an overflow as null, so they pass through it as strings that occur nowhere else. */
function stringify(json: ValueRecord, indent?: number): string {
  const mark = crypto.getRandomValues(new Uint32Array(4)).join("-");
  const spell = (value: unknown): string | false =>
    Object.is(value, -0) ? "-0.0" : value === Infinity ? "1e999" : value === -Infinity && "-1e999";
  return JSON.stringify(json, (_, value) => spell(value) ? mark + spell(value) : value, indent)
    .replace(new RegExp(`"${mark}([^"]*)"`, "g"), "$1");
}

/** Writes the images that came from files of their own beside the output, or else moves them into the buffer. */
async function placeImages(asset: Asset, writeBeside: WriteContext["writeBeside"]): Promise<void> {
  const written = new Set<string>();
  for (const image of records(asset.images)) {
    const data = asBytes(image.data), path = unescapeName(asText(image.uri) ?? "");
    if (!data) continue;
    delete image.data;
    if (writeBeside && IMAGE_NAME.test(path) && !/^[\\/]|:|\.\.[\\/]/.test(path)) {
      if (!written.has(path)) await writeBeside(path, [data]);
      written.add(path);
    } else {
      image.mimeType ??= imageType(data) ?? "application/octet-stream";
      image.bufferView = data;
      delete image.uri;
    }
  }
}
