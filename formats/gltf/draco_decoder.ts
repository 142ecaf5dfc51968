// The one door to Google's Draco decoder, which is WebAssembly with memory of its own.

import {
  checkSize,
  fromBytes,
  type Limits,
  MeshError,
  type PlainArray,
  type PlainType,
  type Value,
  type ValueRecord,
  widthOf,
} from "../../plugin.ts";
import { elementOf } from "./asset.ts";

/** The package reads its WebAssembly from disk. A bundler for browsers does not follow a name in a variable. */
const PACKAGE: string = "npm:draco3dgltf@1.5.7";

/** Draco's numbers for the types. */
const DATA_TYPES: Partial<Record<PlainType, number>> = {
  int8: 1,
  uint8: 2,
  int16: 3,
  uint16: 4,
  uint32: 6,
  float32: 9,
};

interface Geometry {
  num_points(): number;
  num_faces(): number;
}

interface Attribute {
  ptr: number;
  num_components(): number;
}

interface Library {
  HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(pointer: number): void;
  destroy(object: unknown): void;
  Mesh: new () => Geometry;
  Decoder: new () => {
    DecodeArrayToMesh(bytes: Uint8Array, size: number, mesh: Geometry): { ok(): boolean };
    GetAttributeByUniqueId(mesh: Geometry, id: number): Attribute;
    GetAttributeDataArrayForAllPoints(mesh: Geometry, of: Attribute, type: number, size: number, to: number): boolean;
    GetTrianglesUInt32Array(mesh: Geometry, size: number, to: number): boolean;
  };
}

/** What a stream holds. A column is undefined if the stream has no such attribute. */
export interface Decoded {
  count: number;
  indices?: Uint32Array;
  columns: (PlainArray | undefined)[];
}

/** Decodes a stream's triangles, and each wanted attribute in the type of its accessor. */
export type Decode = (bytes: Uint8Array, wanted: { id?: Value; accessor: ValueRecord }[], what: string) => Decoded;

/** Each file gets a decoder of its own, so that one which a damaged stream has crashed is not used again. */
export async function openDecoder(limits: Limits): Promise<Decode> {
  const { default: factory } = await import(/* @vite-ignore */ PACKAGE).catch((cause) => {
    throw new MeshError("Draco's decoder, draco3dgltf, could not be loaded; it needs Deno or Node", {}, { cause });
  });
  const library: Library = await factory.createDecoderModule({ printErr(): void {} }), decoder = new library.Decoder();
  let claimed = 0;

  const take = <T extends PlainType>(type: T, length: number, fill: (size: number, to: number) => boolean) => {
    const size = length * widthOf(type);
    checkSize(claimed += size, "the Draco geometry", limits);
    const pointer = library._malloc(size), isFilled = pointer !== 0 && fill(size, pointer);
    const values = isFilled ? fromBytes(type, library.HEAPU8.slice(pointer, pointer + size)) : undefined;
    library._free(pointer);
    return values;
  };

  return (bytes, wanted, what) => {
    try {
      const mesh = new library.Mesh();
      if (!decoder.DecodeArrayToMesh(bytes, bytes.length, mesh).ok()) throw new Error("the decoder refuses it");
      const count = mesh.num_points(), corners = 3 * mesh.num_faces();
      const indices = take(
        "uint32",
        corners,
        (size, to) => size > 0 && decoder.GetTrianglesUInt32Array(mesh, size, to),
      );
      const columns = wanted.map(({ id, accessor }) => {
        const { type, components } = elementOf(accessor), attribute = decoder.GetAttributeByUniqueId(mesh, Number(id));
        if (attribute.ptr === 0 || attribute.num_components() !== components) return undefined;
        return take(
          type,
          count * components,
          (size, to) => decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, DATA_TYPES[type]!, size, to),
        );
      });
      library.destroy(mesh);
      return { count, indices, columns };
    } catch (cause) {
      throw cause instanceof MeshError ? cause : new MeshError(`the Draco stream of ${what} is damaged`, {}, { cause });
    }
  };
}
