import {
  asList,
  asNumber,
  asRecord,
  asText,
  elementAt,
  type Field,
  formatNumber,
  gather,
  loseRole,
  NO_INDEX,
  type NumberArray,
  quote,
  sequence,
  spellName,
  toFloat64,
  type WriteContext,
} from "../../plugin.ts";
import type { Layout } from "./layout.ts";
import type { Output } from "./output.ts";
import { DATA_SECTIONS, UNSAFE } from "./syntax.ts";
import type { NodeOrder } from "./turned.ts";

/** A field that a section of data can hold. */
export type Data = Field & { location: keyof typeof DATA_SECTIONS; values: NumberArray };

/** Whether a section of data can hold the field. */
export function isData(field: Field): field is Data {
  return field.location !== "mesh" && !Array.isArray(field.values);
}

/** A name between its quotes. */
export function quoted(name: string): string {
  return `"${spellName(name, UNSAFE)}"`;
}

/** Writes a field as a section of data, in float64. If it came from one that left rows out, it leaves out its NaNs. */
export function* writeData(
  out: Output,
  field: Data,
  layout: Layout,
  orderOf: NodeOrder,
  context: WriteContext,
): Generator<Uint8Array> {
  const { name, location, components, indices } = field, { mesh, nodeIds, elementIds, firstElements } = layout;
  const extras = asRecord(field.extras?.gmsh), { offsets } = mesh.cells, isOnPoints = location === "point";
  if (indices?.includes(NO_INDEX)) context.lose(`the corners with no value in field ${quote(name)} get zeros`);
  const rows = indices ? gather<NumberArray>(field.values, indices, components) : field.values;
  const values = toFloat64(rows, `field ${quote(name)}`, context);
  loseRole("Gmsh", { ...field, values }, context);
  if (field.componentNames) context.lose(`the components of field ${quote(name)} lose their names`);
  const startOf = (owner: number): number => components * (location === "corner" ? offsets[owner] : owner);
  const owners = sequence(isOnPoints ? nodeIds.length : offsets.length - 1).filter((owner) =>
    !extras.partial || !values.subarray(startOf(owner), startOf(owner + 1)).every(Number.isNaN)
  );
  const count = isOnPoints
    ? owners.length
    : owners.reduce((n, cell) => n + firstElements[cell + 1] - firstElements[cell], 0);

  const strings = [name, ...asList(extras.strings).flatMap((text) => asText(text) ?? [])].map(quoted);
  const integers = [extras.step, components, count, ...asList(extras.integers)].map((n) => (asNumber(n) ?? 0) | 0);
  const reals = [mesh.time ?? extras.time, ...asList(extras.reals)].map((x) => formatNumber(asNumber(x) ?? 0));
  out.line("$" + DATA_SECTIONS[location]);
  for (const tags of [strings, reals, integers]) {
    out.integer(tags.length).line().line(tags.join("\n"));
  }
  for (const owner of owners) {
    if (isOnPoints) out.int(nodeIds[owner]).reals(values, startOf(owner), components).row();
    for (let element = firstElements[owner]; !isOnPoints && element < firstElements[owner + 1]; element++) {
      out.int(elementIds[element]);
      if (location === "cell") out.reals(values, startOf(owner), components);
      else {
        const toFile = orderOf(elementAt(layout.elements, mesh, owner), owner, element - firstElements[owner]);
        out.int(toFile.length);
        for (const node of toFile) out.reals(values, startOf(owner) + components * node, components);
      }
      out.row();
    }
    if (out.full) yield out.take();
  }
  yield out.end(DATA_SECTIONS[location]);
}
