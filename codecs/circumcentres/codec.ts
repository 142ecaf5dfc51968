import { gather } from "../../core/arrays/arrays.ts";
import { ByteWriter } from "../../core/bytes/bytes.ts";
import type { Codec } from "../../core/plugins/codec.ts";
import { leastSquares } from "../least-squares/codec.ts";
import { RangeCoder } from "../shared/entropy/range_coder.ts";
import { codeCentres } from "./decoder/centres.ts";
import { asCloud, codeMarks, decodeCircumcentres } from "./decoder/decode.ts";
import { findParents, shareOfCentres } from "./encoder/find_parents.ts";

/** With fewer centres, what the other points lose without their cells is not won back. */
const LEAST_SHARE = 0.1;

/** Stores the points that a Delaunay mesher put inside a volume by the earlier points that it computed them from. */
export const circumcentres: Codec = {
  name: "circumcentres",
  description: "the points of Delaunay refinement, each as the centre of a sphere through four earlier ones",
  levels: ["max"],
  slow: true,
  accepts: ({ kind, type }) => kind === "points" && type === "float64",
  estimate: (values) => shareOfCentres(values as Float64Array) < LEAST_SHARE ? Infinity : 0,
  encode(values, _, { level }) {
    const xyz = values as Float64Array, { isCentre, parents } = findParents(xyz), coder = new RangeCoder();
    const seeds = Uint32Array.from(codeMarks(coder, isCentre)), [part, context] = asCloud(seeds.length);
    const known = leastSquares.encode(gather(xyz, seeds, 3), part, { ...context, level });
    if (!known) return undefined;
    codeCentres(coder, xyz, isCentre, parents);
    const centres = coder.finish(), writer = new ByteWriter();
    writer.varint(centres.length);
    writer.bytes(centres);
    writer.bytes(known.data);
    return { data: writer.finish() };
  },
  decode: decodeCircumcentres,
};
