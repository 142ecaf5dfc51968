import { ByteReader } from "../../../core/bytes/bytes.ts";
import type { Codec } from "../../../core/plugins/codec.ts";
import { chunksOf } from "./chunks.ts";
import { kernel } from "./wasm.ts";

export const decodeIndexLz: Codec["decode"] = ({ data }, values, _, { layout, pointCount }) =>
  kernel.run((machine) => {
    const reader = new ByteReader(data), streamAt = machine.put(data);
    for (const chunk of chunksOf(machine, values as Uint32Array, layout!, pointCount, reader.byte())) {
      const { length } = reader.block();
      machine.call.decode(streamAt + reader.offset - length, length, chunk.cellCount, chunk.highest);
      machine.get(chunk.address, chunk.indices);
    }
  });
