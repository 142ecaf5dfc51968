import {
  bytesSource,
  type Mesh,
  MeshError,
  quote,
  type ReadContext,
  type Source,
  type WriteContext,
} from "../../plugin.ts";
import type { NamedArray } from "./names.ts";
import { decodeNpy, encodeNpy } from "./npy_array.ts";
import { arraysToMesh } from "./read_arrays.ts";
import { meshToArrays } from "./write_arrays.ts";
import { extract, listMembers, writeZip } from "./zip.ts";

export function readNpz(source: Source, context: ReadContext): Mesh {
  return arraysToMesh(readArrays(source, context), context);
}

export function writeNpz(mesh: Mesh, context: WriteContext): Generator<Uint8Array> {
  return writeZip(
    meshToArrays(mesh, context).map((array) => ({ name: array.name + ".npy", chunks: encodeNpy(array) })),
  );
}

function readArrays(source: Source, context: ReadContext): NamedArray[] {
  return listMembers(source, context).flatMap((member) => {
    if (!member.name.endsWith(".npy")) {
      if (!member.name.endsWith("/")) context.lose(`${quote(member.name)} is not an array, and is left out`);
      return [];
    }
    try {
      return { ...decodeNpy(bytesSource(extract(source, member)), context), name: member.name.slice(0, -4) };
    } catch (error) {
      throw error instanceof MeshError ? new MeshError(`${quote(member.name)}: ${error.reason}`) : error;
    }
  });
}
