import {
  asRecord,
  asText,
  bytesSource,
  decodeText,
  type Mesh,
  MeshError,
  plainText,
  quote,
  type ReadContext,
  type Source,
  type ValueRecord,
} from "../../plugin.ts";
import { uses } from "./asset.ts";
import { decodeDraco, DRACO, prepareDraco } from "./draco.ts";
import { isGlb, splitGlb } from "./glb.ts";
import { placementsOf } from "./nodes.ts";
import { toMesh } from "./to_mesh.ts";
import { unpack } from "./unpack.ts";

/** The longest string that V8 makes. */
const MAX_JSON_BYTES = 2 ** 29 - 24;

/** Reads a .gltf or a .glb file, whichever it is. */
export async function readGltf(source: Source, context: ReadContext): Promise<Mesh> {
  const chunks = isGlb(source) ? splitGlb(source, context) : undefined;
  const json = parse(plainText(chunks ? bytesSource(chunks.text) : source), context);
  const version = asText(asRecord(json.asset).version);
  if (version === undefined) throw new MeshError("the JSON has no asset.version, so it is not glTF");
  if (!version.startsWith("2.")) throw new MeshError(`this is glTF version ${quote(version)}; only 2 is read`);
  if (uses(json, DRACO)) prepareDraco(json, context);
  const asset = await unpack(json, chunks?.bin, context);
  const hadDraco = await decodeDraco(asset, context);
  // A broken tree of nodes is a fault of this file, not of the conversion that would meet it later.
  placementsOf(asset);
  return { ...toMesh(asset, context), ...hadDraco && { extras: { gltf: { draco: true } } } };
}

function parse(source: Source, context: ReadContext): ValueRecord {
  if (source.size > MAX_JSON_BYTES) throw new MeshError(`the JSON is longer than ${MAX_JSON_BYTES} bytes`);
  const bytes = source.read(0, source.size);
  // Some writers pad the JSON chunk with zeros.
  const text = decodeText(bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1));
  for (const [, digits] of text.matchAll(/[:,[]\s*(-?\d{16,21})(?=\s*[,\]}])/g)) {
    if (String(Number(digits)) !== digits) context.lose("integers above 2^53 in the JSON are rounded to float64");
  }
  try {
    return asRecord(JSON.parse(text));
  } catch (cause) {
    const { message } = cause as Error, line = Number(/\(line (\d+)/.exec(message)?.[1]) || undefined;
    throw new MeshError(`the JSON is broken: ${quote(message.replace(/ in JSON at .*/, ""))}`, { line }, { cause });
  }
}
