// The chunks of a binary glTF file: section 4 of the glTF 2.0 specification.

import { bytesOf, type FormatContext, fromBytes, MeshError, type Source } from "../../plugin.ts";

const MAGIC = 0x46546c67, JSON_CHUNK = 0x4e4f534a, BIN_CHUNK = 0x004e4942;

function words(source: Source, offset: number, count: number): Uint32Array {
  if (offset + 4 * count > source.size) throw new MeshError("the file ends inside a header", { offset });
  return fromBytes("uint32", source.read(offset, 4 * count));
}

export function isGlb(source: Source): boolean {
  return source.size >= 4 && words(source, 0, 1)[0] === MAGIC;
}

/** The JSON and the buffer of a binary file. */
export function splitGlb(source: Source, context: FormatContext): { text: Uint8Array; bin?: Uint8Array } {
  const [, version, size] = words(source, 0, 3);
  if (version !== 2) throw new MeshError(`this is GLB version ${version}; only 2 is read`, { offset: 4 });
  if (size > source.size) {
    throw new MeshError(`the file is cut short: it has ${source.size} of its ${size} bytes`, { offset: 8 });
  }
  let text: Uint8Array | undefined, bin: Uint8Array | undefined;
  for (let offset = 12; offset < size;) {
    const [length, type] = words(source, offset, 2);
    if (offset + 8 + length > size) throw new MeshError(`a chunk of ${length} bytes runs past the end`, { offset });
    if (type === JSON_CHUNK && !text) text = source.read(offset + 8, length);
    else if (type === BIN_CHUNK && !bin) bin = source.read(offset + 8, length);
    else context.lose("a GLB chunk that is neither the JSON nor the buffer is left out");
    offset += 8 + length;
  }
  if (source.size > size) context.lose(`the ${source.size - size} bytes after the end of the GLB data are left out`);
  if (!text) throw new MeshError("the file has no JSON chunk", { offset: 12 });
  return { text, bin };
}

/** The pieces of a binary file. */
export function joinGlb(text: Uint8Array, bin: Uint8Array): Uint8Array[] {
  const chunk = (type: number, data: Uint8Array, fill: number): Uint8Array[] => {
    const padding = new Uint8Array(-data.length & 3).fill(fill);
    return [bytesOf(Uint32Array.of(data.length + padding.length, type)), data, padding];
  };
  const pieces = [...chunk(JSON_CHUNK, text, 0x20), ...bin.length > 0 ? chunk(BIN_CHUNK, bin, 0) : []];
  const size = pieces.reduce((sum, piece) => sum + piece.length, 12);
  if (size >= 2 ** 32) throw new MeshError(`a GLB file holds less than 4 GiB, and this would be ${size} bytes`);
  return [bytesOf(Uint32Array.of(MAGIC, 2, size)), ...pieces];
}
