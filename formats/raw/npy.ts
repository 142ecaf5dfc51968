import type { Mesh, ReadContext, Source, WriteContext } from "../../plugin.ts";
import { decodeNpy, encodeNpy } from "./npy_array.ts";
import { arrayToMesh, meshToArray } from "./table.ts";

export function readNpy(source: Source, context: ReadContext): Mesh {
  return arrayToMesh(decodeNpy(source, context), context);
}

export function writeNpy(mesh: Mesh, context: WriteContext): Uint8Array[] {
  return encodeNpy(meshToArray(".npy", mesh, context));
}
