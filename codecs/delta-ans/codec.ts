// `delta-ans`: each column becomes integers, which are differenced at the lags that help, matched, and entropy coded.

import type { NumberArray } from "../../core/arrays/arrays.ts";
import { ByteWriter } from "../../core/bytes/bytes.ts";
import type { Codec, EncodeContext, Encoding, Part } from "../../core/plugins/codec.ts";
import { chooseScales, writeScales } from "../shared/numbers/encoder/choose_scales.ts";
import { putColumns } from "../shared/numbers/scales.ts";
import { decodeDeltaAns } from "./decoder/decode.ts";
import { kernel } from "./encoder/wasm.ts";

/** The quick codec for numbers. */
export const deltaAns: Codec = {
  name: "delta-ans",
  description: "numbers as differences at the strides found in them, with repeats matched; knows decimals",
  blocks: true,
  accepts: ({ kind }) => kind !== "indices",
  encode,
  decode: decodeDeltaAns,
};

function encode(values: NumberArray, part: Part, { previous, level }: EncodeContext): Encoding {
  const scales = chooseScales(values, part, level, 0x80000000);
  return kernel.run((machine) => {
    const columns = putColumns(machine, machine.put(values), part.type, scales);
    const before = previous.length > 0 ? machine.put(previous[0]) : 0;
    const bits = machine.call.encode(columns, scales.length, values.length / scales.length, before);
    const length = machine.call.encodedLength(), writer = new ByteWriter(length + 16 * scales.length);
    writeScales(writer, part, scales);
    writer.bytes(machine.bytes(bits, length));
    return { data: writer.finish(), uses: { previous: Number(machine.call.usedPrevious()) } };
  }, "there is not enough memory to encode an array");
}
