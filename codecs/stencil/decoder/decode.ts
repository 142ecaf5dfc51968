import type { NumberArray } from "../../../core/arrays/arrays.ts";
import { ByteReader } from "../../../core/bytes/bytes.ts";
import { MeshError } from "../../../core/errors.ts";
import type { Context, Encoding, Part } from "../../../core/plugins/codec.ts";
import { countColumns, readScales } from "../../shared/numbers/scales.ts";
import { readGuide, Workspace } from "./guides.ts";
import { kernel } from "./wasm.ts";

/** Whether the array has a row for each point or for each cell, and columns that are described one by one. */
export function hasMeshRows(part: Part): boolean {
  return (part.location === "point" || part.location === "cell") && countColumns(part) === part.components;
}

export function decodeStencil({ data }: Encoding, values: NumberArray, part: Part, context: Context): void {
  if (!hasMeshRows(part)) throw new MeshError("the array lies neither on the points nor on the cells");
  const reader = new ByteReader(data), scales = readScales(reader, part);
  kernel.run((machine) => {
    const target = machine.reserve(values.byteLength);
    const workspace = new Workspace(machine, target, scales, values, part, context);
    for (let column = 0; column < scales.length; column++) {
      const guides = workspace.load(column, readGuide(reader), readGuide(reader)), bits = reader.block();
      machine.call.decodeColumn(machine.put(bits), bits.length, workspace.columns, column, ...guides);
    }
    machine.get(target, values);
  });
}
