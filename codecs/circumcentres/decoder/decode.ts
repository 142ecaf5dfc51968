import { ByteReader } from "../../../core/bytes/bytes.ts";
import { MeshError } from "../../../core/errors.ts";
import type { Codec, Context, Part } from "../../../core/plugins/codec.ts";
import { decodeLeastSquares } from "../../least-squares/decoder/decode.ts";
import { BitModel, RangeCoder } from "../../shared/entropy/range_coder.ts";
import { codeCentres } from "./centres.ts";

/** Decodes the points that `circumcentres` stored. */
export const decodeCircumcentres: Codec["decode"] = ({ data }, values, part) => {
  if (!(values instanceof Float64Array) || part.components !== 3) throw new MeshError("the array is not of points");
  const reader = new ByteReader(data), coder = new RangeCoder(reader.bytes(reader.varint()));
  const isCentre = new Uint8Array(values.length / 3), seeds = codeMarks(coder, isCentre);
  const known = new Float64Array(3 * seeds.length);
  decodeLeastSquares({ data: reader.bytes() }, known, ...asCloud(seeds.length));
  seeds.forEach((point, i) => values.set(known.subarray(3 * i, 3 * i + 3), 3 * point));
  codeCentres(coder, values, isCentre);
};

/** Writes or fills `isCentre`, and returns the seeds: the points that are no centres. */
export function codeMarks(coder: RangeCoder, isCentre: Uint8Array): number[] {
  const model = new BitModel(8), seeds: number[] = [];
  for (let point = 0, recent = 0; point < isCentre.length; point++) {
    isCentre[point] = coder.bit(model, recent, isCentre[point]);
    recent = recent << 1 & 7 | isCentre[point];
    if (!isCentre[point]) seeds.push(point);
  }
  return seeds;
}

/** What `least-squares` is told of the seeds. */
export function asCloud(pointCount: number): [Part, Context] {
  return [
    { kind: "points", type: "float64", length: 3 * pointCount, components: 3, location: "point" },
    { pointCount, previous: [], cache: new Map() },
  ];
}
