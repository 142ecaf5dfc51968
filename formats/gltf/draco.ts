// KHR_draco_mesh_compression is read and never written: its primitives become plain accessors.

import {
  asBytes,
  asList,
  asRecord,
  bytesOf,
  MeshError,
  quote,
  type ReadContext,
  type Value,
  type ValueRecord,
} from "../../plugin.ts";
import { accessorOf, append, type Asset, declare, entry, records, valuesOf } from "./asset.ts";
import { narrowed, TRIANGLE_STRIP, TRIANGLES } from "./draws.ts";
import { mendRounded, mendWeights } from "./vectors.ts";

export const DRACO = "KHR_draco_mesh_compression";

function compressedPrimitives(json: ValueRecord): { primitive: ValueRecord; stream: ValueRecord; what: string }[] {
  return records(json.meshes).flatMap((mesh, m) =>
    records(mesh.primitives).flatMap((primitive, p) => {
      const stream = asRecord(primitive.extensions)[DRACO];
      return stream === undefined ? [] : [{ primitive, stream: asRecord(stream), what: `primitive ${p} of mesh ${m}` }];
    })
  );
}

function dropStream(primitive: ValueRecord): void {
  const extensions = asRecord(primitive.extensions);
  delete extensions[DRACO];
  if (Object.keys(extensions).length === 0) delete primitive.extensions;
}

/** Prepares a file's JSON, before its buffers are read. Where a primitive has plain accessors too, those count. */
export function prepareDraco(json: ValueRecord, context: ReadContext): void {
  const isRequired = asList(json.extensionsRequired).includes(DRACO);
  for (const { primitive, stream } of compressedPrimitives(json)) {
    const attributes = Object.keys(asRecord(stream.attributes)).map((name) => asRecord(primitive.attributes)[name]);
    const accessors = [...attributes, primitive.indices].filter((index) => index !== undefined)
      .map((index) => entry(json, "accessors", index));
    if (!isRequired && accessors.every((accessor) => "bufferView" in accessor)) {
      context.lose("the Draco copy of the geometry is left out");
      dropStream(primitive);
    } else {
      // The stream has the true count. Some exporters give the one from before they compressed.
      for (const accessor of accessors) if (!("bufferView" in accessor)) accessor.count = 1;
    }
  }
  declare(json, DRACO, false);
}

/** Fills the accessors of each primitive that still has a stream, and says whether there was any. */
export async function decodeDraco(asset: Asset, context: ReadContext): Promise<boolean> {
  const compressed = compressedPrimitives(asset), filled = new Map<Value | undefined, Uint8Array>();
  if (compressed.length === 0) return false;
  const { openDecoder } = await import("./draco_decoder.ts"), decode = await openDecoder(context);
  for (const { primitive, stream, what } of compressed) {
    const bytes = asBytes(stream.bufferView), attributes = asRecord(primitive.attributes);
    if (!bytes) throw new MeshError(`the Draco stream of ${what} has no buffer view`);
    // An accessor that two streams share describes both, but can hold the values of only one.
    const fill = (index: Value | undefined, contents: ValueRecord): Value => {
      const { sparse: _, ...accessor } = index === undefined ? {} : entry(asset, "accessors", index);
      const made = { ...accessor, ...contents };
      if (index === undefined || (filled.get(index) ?? bytes) !== bytes) return append(asset, "accessors", made);
      filled.set(index, bytes);
      asList(asset.accessors)[index as number] = made;
      return index;
    };
    const wanted = Object.entries(asRecord(stream.attributes)).filter(([name]) => attributes[name] !== undefined)
      .map(([name, id]) => ({ name, id, accessor: entry(asset, "accessors", attributes[name]) }));
    const { count, indices, columns } = decode(bytes, wanted, what);
    wanted.forEach(({ name }, i) => {
      const values = columns[i];
      if (!values) throw new MeshError(`the Draco stream of ${what} lacks ${quote(name)}, or has it in another shape`);
      const data = bytesOf(values instanceof Float32Array ? mendRounded(name, values) : values);
      attributes[name] = fill(attributes[name], { count, data });
    });
    const weights = wanted.filter(({ name }) => name.startsWith("WEIGHTS_"));
    mendWeights(weights.map(({ name }) => valuesOf(entry(asset, "accessors", attributes[name]))));
    if (indices) primitive.indices = fill(primitive.indices, accessorOf(narrowed(indices, count), 1));
    if (primitive.mode === TRIANGLE_STRIP) primitive.mode = TRIANGLES;
    dropStream(primitive);
  }
  return true;
}
