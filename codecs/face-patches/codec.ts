import { gather, invert, sequence } from "../../core/arrays/arrays.ts";
import type { Codec } from "../../core/plugins/codec.ts";
import { RangeCoder } from "../shared/entropy/range_coder.ts";
import { codeSets, decodeFacePatches, forEachSet } from "./decoder/decode.ts";
import { FACE_BITS, FACE_MASK } from "./decoder/faces.ts";

/** Stores face sets as patches of a surface, and the order of any that is not sorted. */
export const facePatches: Codec = {
  name: "face-patches",
  description: "face sets, as patches that grow over the boundary",
  levels: ["default", "max"],
  accepts: ({ kind, runs }, { cells }) =>
    kind === "face-members" && runs !== undefined && cells !== undefined && cells.types.length < 1 << 31 - FACE_BITS,
  encode(values, part, context) {
    const members = values as Uint32Array, faces = new Int32Array(part.length / 2), byFace = sequence(faces.length);
    for (let at = 0; at < faces.length; at++) {
      if (members[2 * at + 1] > FACE_MASK) return undefined;
      faces[at] = members[2 * at] << FACE_BITS | members[2 * at + 1];
    }
    forEachSet(part, (start, end) => byFace.subarray(start, end).sort((a, b) => faces[a] - faces[b] || a - b));
    const coder = new RangeCoder();
    codeSets(coder, gather(faces, byFace), invert(byFace), part, context);
    return { data: coder.finish(), uses: { cells: true, points: context.points !== undefined } };
  },
  decode: decodeFacePatches,
};
