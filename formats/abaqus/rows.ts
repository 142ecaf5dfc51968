// The lines of data that both ways of writing a deck share.

import { elementAt, formatNumber, type Mesh, type Reporter, spellName, type TextWriter } from "../../plugin.ts";
import type { Numbered } from "../shared/numbered.ts";
import { ELEMENTS } from "./elements.ts";

/** What cannot be in a title as it is. */
export const UNSAFE_TITLE = /\p{Cc}|^\s|\s$/u;

/** The most values on a line of data. */
export const PER_LINE = 16;

/** CalculiX reads this many characters of a number, and drops the others in silence. */
const NUMBER_WIDTH = 20;

/** Adds the line that follows *HEADING. */
export function writeTitle({ title }: Mesh, out: TextWriter): void {
  if (title) out.line(spellName(title, UNSAFE_TITLE).replace(/^\*/, "%2A"));
}

/** Adds the line of one node, from `coordinates[at]` on. */
export function writeNode(
  id: number,
  coordinates: ArrayLike<number>,
  at: number,
  out: TextWriter,
  context: Reporter,
): TextWriter {
  out.integer(id);
  for (let axis = 0; axis < 3; axis++) out.text(", ").text(spellReal(coordinates[at + axis], context));
  return out;
}

/** All the digits, in a form that loses only the last of them if it is cut at the width, and never an exponent. */
function spellReal(value: number, context: Reporter): string {
  const text = formatNumber(value);
  if (text.length <= NUMBER_WIDTH) return text;
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e"), power = Number(exponent);
  const sign = value < 0 ? "-" : "",
    digits = mantissa.replace(".", ""),
    short = `${sign}${digits}e${power + 1 - digits.length}`;
  if (power >= 0 && !text.includes("e")) return text;
  if (short.length <= NUMBER_WIDTH) return short;
  if (power < 0 && power >= -2 * NUMBER_WIDTH) return `${sign}.${"0".repeat(-power - 1)}${digits}`;
  context.warn(
    `CalculiX reads only ${NUMBER_WIDTH} characters of a number, and some very large or small ones have more`,
  );
  return text;
}

/** Adds the lines of one element. */
export function writeElement({ mesh, pointId, cellId }: Numbered, cell: number, out: TextWriter): TextWriter {
  const { offsets, indices } = mesh.cells, { toFile } = elementAt(ELEMENTS, mesh, cell);
  out.integer(cellId(cell));
  for (let k = 0; k < toFile.length; k++) {
    out.text((k + 1) % PER_LINE ? ", " : ",\n").integer(pointId(indices[offsets[cell] + toFile[k]]));
  }
  return out.line();
}

/** Adds the ids of the members of a set. */
export function* writeIds(
  members: Uint32Array,
  idOf: (member: number) => number,
  out: TextWriter,
): Generator<Uint8Array> {
  for (let i = 0; i < members.length; i++) {
    out.integer(idOf(members[i]));
    if ((i + 1) % PER_LINE && i + 1 < members.length) out.text(", ");
    else if (out.line().full) yield out.take();
  }
}
