import type { NumberArray } from "../../../core/arrays/arrays.ts";
import { ByteReader } from "../../../core/bytes/bytes.ts";
import type { Context, Encoding, Part } from "../../../core/plugins/codec.ts";
import { putColumns, readScales } from "../../shared/numbers/scales.ts";
import { kernel } from "./wasm.ts";

export function decodeDeltaAns({ data }: Encoding, values: NumberArray, part: Part, { previous }: Context): void {
  const reader = new ByteReader(data), scales = readScales(reader, part), bits = reader.bytes();
  kernel.run((machine) => {
    const target = machine.reserve(values.byteLength), columns = putColumns(machine, target, part.type, scales);
    const before = previous.length > 0 ? machine.put(previous[0]) : 0;
    machine.call.decode(machine.put(bits), bits.length, columns, scales.length, values.length / scales.length, before);
    machine.get(target, values);
  });
}
