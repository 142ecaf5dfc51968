import { ByteReader, unzigzag } from "../../../core/bytes/bytes.ts";
import { CellType } from "../../../core/mesh/cell_types.ts";
import { type CellLayout, countTypes, uniformCells } from "../../../core/mesh/cells.ts";
import { inflateExact } from "../../../core/bytes/deflate.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { damaged, joined } from "../../shared/traversal/arrange.ts";
import type { TraversalDecoder } from "../../shared/traversal/decode.ts";
import { unpairTriangles } from "../../gpu/pairing.ts";

const { triangle, quad } = CellType;

/** A varint of 32 bits takes up to this many bytes. */
const MAX_BYTES_PER_INDEX = 5;

/** The decoding half of `tri-pairs`. */
export const triPairsDecoder: TraversalDecoder = { takes, decode };

function takes(type: number): boolean {
  return type === triangle || type === quad;
}

function unpackIndices(data: Uint8Array, limit: number): Uint32Array {
  const reader = new ByteReader(data), size = reader.varint();
  if (size > MAX_BYTES_PER_INDEX * limit) throw damaged();
  const distances = new ByteReader(inflateExact(reader.bytes(), size)), indices = new Uint32Array(limit);
  let length = 0;
  for (let fresh = 0; distances.remaining > 0; length++) {
    if (length === limit) throw damaged();
    indices[length] = fresh - unzigzag(distances.varint());
    fresh = Math.max(fresh, indices[length] + 1);
  }
  return indices.subarray(0, length);
}

function decode(data: Uint8Array, { types }: CellLayout): Cells {
  const counts = countTypes(types), stored = unpackIndices(data, 3 * counts[triangle] + 4 * counts[quad]);
  const pairedLength = stored.length - 4 * counts[quad];
  if (pairedLength < 0) throw damaged();
  const list = unpairTriangles(stored.subarray(0, pairedLength));
  if (list.length !== 3 * counts[triangle]) throw damaged();
  return joined(uniformCells(triangle, list), uniformCells(quad, stored.subarray(pairedLength)));
}
