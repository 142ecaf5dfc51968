import {
  asRecord,
  byteColors,
  columnsToFields,
  createMesh,
  exactlyAs,
  type Field,
  fieldsToColumns,
  fieldsToSets,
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
import { findLayout, type TextLayout } from "./text_layout.ts";
import { readRows } from "./text_rows.ts";

/** The layout is found from this many lines. */
const SAMPLE_LINES = 200;
const FRAGILE = /\p{Cc}/u;

export function readText(source: Source, context: ReadContext): Mesh {
  const sampler = new Scanner(source), marks = [sampler.mark()], lines: string[] = [];
  while (sampler.remaining > 0 && lines.length < SAMPLE_LINES) {
    lines.push(readRecord(sampler));
    marks.push(sampler.mark());
  }
  const layout = findLayout(lines);
  if (!layout) throw new MeshError(`no row of two or more numbers is among the first ${SAMPLE_LINES} lines`);
  const axes = findAxes(layout), { separator, titles, names } = layout;
  const scanner = new Scanner(sampler.source, { delimiters: separator + '"', lines: true });
  scanner.reset(marks[layout.firstRow]);
  const columns = readRows(scanner, layout, axes).map((values, k) => {
    return { name: readName(names?.[k] ?? "", FRAGILE) || placeName(k), values };
  });
  if (!names && separator === "," && columns.length > 3 && looksSplit(columns.map((column) => column.values))) {
    context.warn("all values are whole numbers; if the commas are decimal commas, they must be written as points");
  }
  const fields = columnsToFields(columns.filter((_, k) => !axes.includes(k)), "point").map(narrow);
  return fieldsToSets(createMesh({
    points: pointsOf(axes.map((k) => columns[k].values as NumberArray), context),
    fields,
    ...titles.length > 0 && { title: titles.join(" ") },
    ...axes.length === 2 && { extras: { raw: { axes: 2 } } },
  }));
}

/** A line, or several if a quoted cell has line breaks. */
function readRecord(scanner: Scanner): string {
  const isOpen = (text: string): boolean => /[,;\s]"[^"]*$/.test(text) && text.split('"').length % 2 === 0;
  let text = scanner.restOfLine();
  while (isOpen(text) && scanner.remaining > 0 && text.length < MAX_NAME_BYTES) text += "\n" + scanner.restOfLine();
  return text;
}

/** The columns named x, y and z, as in `X (m)` or ParaView's `Points:0`, or else the first that hold numbers. */
function findAxes({ names = [], isNumeric, hasNumbers }: TextLayout): number[] {
  const [x, y, z] = ["x", "y", "z"].map((axis, k) => {
    const pattern = new RegExp(`^((pos|position|coord|point)s?[ _.:]?)?${axis}( *[[(].*)?$|^points[:_]${k}$`, "i");
    return names.findIndex((name) => pattern.test(name));
  });
  const axes = x >= 0 && y >= 0
    ? [x, y, z].filter((k) => k >= 0)
    : hasNumbers.flatMap((numeric, k) => numeric && names[k] !== "" && !/^(id|index|node)$/i.test(names[k]) ? k : [])
      .slice(0, 3);
  if (axes.length < 2) throw new MeshError("expected two or three columns of coordinates");
  // Text among coordinates is then an error at its own line.
  for (const k of axes) isNumeric[k] = true;
  return axes;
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
    Array.isArray(values) ? values : toFloat64(values, quote(name), context)
  );
  const out = new TextWriter(context), quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;
  const names = columns.map(({ name }) => spellName(name, FRAGILE)).map((name) =>
    /^[\w:.-]+$/.test(name) ? name : quoted(name)
  );
  // Programs that read .xyz expect no header, or one in a comment.
  if (separator !== " ") out.line(names.join(separator));
  else if (mesh.points.length === 0 || more.some(({ name }, k) => name !== placeName(3 + k))) {
    out.line("# " + names.join(" "));
  }
  for (let row = 0; row < pointCount(mesh); row++) {
    for (let k = 0; k < arrays.length; k++) {
      const values = arrays[k];
      if (k > 0) out.text(separator);
      if (Array.isArray(values)) out.text(quoted(values[row]));
      else out.value(values, row);
    }
    if (out.line().full) yield out.take();
  }
  yield out.take();
}
