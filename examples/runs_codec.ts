// A codec plugin: runs of equal values, for labels and other arrays of small integers.
//
//   meshpack convert part.vtk part.mpk --plugin ./examples/runs_codec.ts --codec runs

import { ByteReader, ByteWriter, type Codec } from "../plugin.ts";

export const runs: Codec = {
  name: "runs",
  description: "Runs of equal 32-bit integers",
  // Any stretch of an array can be coded by itself, so workers may share a large one.
  blocks: true,
  accepts: (part) => part.kind === "field" && (part.type === "int32" || part.type === "uint32"),

  encode(values) {
    const out = new ByteWriter();
    for (let start = 0, end = 0; start < values.length; start = end) {
      while (end < values.length && values[end] === values[start]) end++;
      out.varint(end - start - 1);
      out.varint(Number(values[start]) >>> 0);
    }
    return { data: out.finish() };
  },

  decode({ data }, values) {
    const input = new ByteReader(data);
    for (let start = 0; start < values.length;) {
      const end = start + input.varint() + 1;
      (values as Int32Array | Uint32Array).fill(input.varint(), start, end);
      start = end;
    }
  },
};
