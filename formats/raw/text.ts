import {
  asList,
  asNumber,
  asRecord,
  byteColors,
  columnsToFields,
  createMesh,
  exactlyAs,
  type Field,
  fieldsToColumns,
  fieldsToSets,
  isBig,
  MAX_NAME_BYTES,
  type Mesh,
  MeshError,
  type NumberArray,
  pointCount,
  quote,
  type ReadContext,
  readName,
  Scanner,
  setsToFields,
  type Source,
  spellName,
  TextWriter,
  toFloat64,
  type WriteContext,
} from "../../plugin.ts";
import { axesOf, loseAllBut, placeName, pointsOf } from "./table.ts";
import { findAxes } from "./text_axes.ts";
import { guard, isNumber, unguard } from "./text_cells.ts";
import { findLayout } from "./text_layout.ts";
import { RowReader } from "./text_rows.ts";

/** The layout is found from this many lines. */
const SAMPLE_LINES = 200;
const FRAGILE = /\p{Cc}/u;

export function readText(source: Source, context: ReadContext): Mesh {
  const sampler = new Scanner(source), marks = [sampler.mark()], lines: string[] = [];
  while (sampler.remaining > 0 && lines.length < SAMPLE_LINES) {
    lines.push(readRecord(sampler));
    marks.push(sampler.mark());
  }
  const layout = findLayout(lines, context);
  if (!layout) throw new MeshError(`no row of two or more numbers is among the first ${SAMPLE_LINES} lines`);
  const axes = findAxes(layout.columns, context), { separator, titles } = layout;
  const names = layout.columns.map(({ name = "" }, k) => readName(unguard(name), FRAGILE) || placeName(k));
  const scanner = new Scanner(sampler.source, { delimiters: separator + '"', lines: true });
  scanner.reset(marks[layout.firstRow]);
  const rows = new RowReader(scanner, layout, context), columns = rows.read(names, axes);
  layout.columns.forEach(({ isNumeric, cells }, k) => {
    if (isNumeric || axes.includes(k) || 2 * cells.filter(isNumber).length <= cells.length) return;
    const text = quote(cells.find((cell) => !isNumber(cell))!);
    context.warn(`the column ${quote(names[k])} is read as text, because ${text} stands among its numbers`);
  });
  const hasHeader = layout.columns[0].name !== undefined;
  if (!hasHeader && separator === "," && columns.length > 3 && looksSplit(columns.map((column) => column.values))) {
    context.warn("all values are whole numbers; if the commas are decimal commas, they must be written as points");
  }
  const fields = columnsToFields(columns.filter((_, k) => !axes.includes(k)), "point").map(narrow);
  const spelling = { ...axes.length === 2 && { axes: 2 }, ...rows.counts.length > 0 && { counts: rows.counts } };
  return fieldsToSets(createMesh({
    points: pointsOf(axes.map((k) => columns[k].values as NumberArray), context),
    fields,
    ...titles.length > 0 && { title: titles.join(" ") },
    ...Object.keys(spelling).length > 0 && { extras: { raw: spelling } },
  }));
}

/** A line, or several if a quoted cell has line breaks. */
function readRecord(scanner: Scanner): string {
  const isOpen = (text: string): boolean => /[,;\s]"[^"]*$/.test(text) && text.split('"').length % 2 === 0;
  let text = scanner.restOfLine();
  while (isOpen(text) && scanner.remaining > 0 && text.length < MAX_NAME_BYTES) text += "\n" + scanner.restOfLine();
  return text;
}

/** Whether columns could be the whole and the fractional parts of half as many. */
function looksSplit(columns: Field["values"][]): boolean {
  return columns.every((values) => values instanceof Float64Array && values.every(Number.isInteger));
}

/** Colours from 0 to 255, and the masks of sets, are bytes. */
function narrow(field: Field): Field {
  const { name, role, values } = field;
  if (Array.isArray(values)) return field;
  const bytes = role === "color" ? byteColors(values) : name.includes(":") ? exactlyAs("uint8", values) : undefined;
  return bytes ? { ...field, values: bytes } : field;
}

export function* writeText(given: Mesh, separator: string, context: WriteContext): Generator<Uint8Array> {
  const masked = setsToFields({ ...given, sets: given.sets.filter((set) => set.kind === "point") }, context);
  const mesh = { ...masked, sets: given.sets.filter((set) => set.kind !== "point") };
  const fields = mesh.fields.filter((field) => field.location === "point"), more = fieldsToColumns(fields, context);
  loseAllBut("a table of points", mesh, fields, context);
  const columns = [...axesOf(mesh, asRecord(mesh.extras.raw).axes), ...more];
  // Text declares no types, so a float32 gets the digits of the float64 that equals it.
  const arrays = columns.map(({ name, values }) =>
    Array.isArray(values) || isBig(values) ? values : toFloat64(values, quote(name), context)
  );
  const out = new TextWriter(context), quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;
  const names = columns.map(({ name }) => guard(spellName(name, FRAGILE))).map((name) =>
    /^[\w:.-]+$/.test(name) ? name : quoted(name)
  );
  const counts = separator === " " ? scanCounts(mesh, context) : [];
  if (counts.length > 0) out.line(String(counts[0]));
  // Programs that read .xyz expect no header, or one in a comment. Without it, a whole x could pass for an id.
  const isPts = counts.length > 0 && context.name !== undefined;
  const mayMislead = !isPts && more.length > 0 && [0, 3].every((at) => Number.isInteger(mesh.points[at])) &&
    mesh.points[3] !== mesh.points[0];
  if (separator !== " ") out.line(names.join(separator));
  else if (mesh.points.length === 0 || mayMislead || more.some(({ name }, k) => name !== placeName(3 + k))) {
    out.line("# " + names.join(" "));
  }
  for (let row = 0, scan = 0, end = counts[0]; row < pointCount(mesh); row++) {
    for (; row === end; end += counts[scan]) out.line(String(counts[++scan]));
    for (let k = 0; k < arrays.length; k++) {
      const values = arrays[k], value = values[row];
      if (k > 0) out.text(separator);
      if (Array.isArray(values)) out.text(quoted(guard(values[row])));
      else if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER && Number.isFinite(value)) {
        // Without its exponent, it would read back as a 64-bit integer.
        out.text(value.toExponential());
      } else out.value(values, row);
    }
    if (out.line().full) yield out.take();
  }
  yield out.take();
}

/** A .pts has the number of points before each scan. Other files have no counts. */
function scanCounts(mesh: Mesh, { name }: WriteContext): number[] {
  const counts = asList(asRecord(mesh.extras.raw).counts).map((count) => asNumber(count) ?? NaN);
  const isPts = name === undefined ? counts.length > 0 : /\.pts$/i.test(name);
  if (!isPts) return [];
  const fit = counts.every((count) => Number.isInteger(count) && count >= 0) &&
    counts.reduce((sum, count) => sum + count, 0) === pointCount(mesh);
  return fit ? counts : [pointCount(mesh)];
}
