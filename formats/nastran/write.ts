import {
  asBytes,
  asNumber,
  asRecord,
  asText,
  cellCount,
  CellType,
  elementAt,
  findLabels,
  LABEL,
  loseOfSets,
  loseParts,
  type Mesh,
  type MeshSet,
  numberSets,
  shapeOf,
  spellName,
  TextWriter,
  toFloat64,
  type ValueRecord,
  verticesToPointSets,
  withoutLabels,
  type WriteContext,
} from "../../plugin.ts";
import { checksumOf, takeLocal } from "../shared/decks.ts";
import { type Numbered, numbered } from "../shared/numbered.ts";
import { type RecordColumn, takeRecordColumns, takeWordColumn } from "../shared/record_columns.ts";
import { toBoundaryCells, withLabelsAsSets } from "../shared/regions.ts";
import { CARD_FIELD, ELEMENTS, type Form, FORMS, GRID_COLUMNS } from "./elements.ts";
import { DECK } from "./kinds.ts";
import { NAME_COMMENT, UNSAFE } from "./read_sets.ts";
import { LARGE, roundReal, spellReal, writeCard } from "./write_cards.ts";

const MAX_ID = 99_999_999;

/** Writes the control sections that a mesh was read with, its grids, elements and sets, and then its other cards. */
export function* writeNastran(input: Mesh, context: WriteContext): Generator<Uint8Array> {
  const attachment = input.attachments.find(({ kind }) => kind === DECK), deck = asRecord(attachment?.data);
  const own = asRecord(input.extras.nastran), out = new TextWriter(context);
  const isWritten = (set: MeshSet): boolean => !attachment || !asRecord(set.extras?.nastran).isRestated;
  // A CBEAM3 needs an orientation, which only a deck has.
  const elements = ELEMENTS.filter(({ type }) => type !== CellType.line3 || input.extras.nastran);
  const given = verticesToPointSets({ ...input, sets: input.sets.filter(isWritten) }, context);
  const ids = numbered(toBoundaryCells(given, elements, context, "nastran"), "nastran", MAX_ID);
  const { mesh: placed, local } = takeLocal(ids.mesh), cards = takeWordColumn(placed, CARD_FIELD);
  const grids = takeRecordColumns(cards.mesh, "point", GRID_COLUMNS, own.grids);
  const { mesh, properties } = takeProperties(grids.mesh, context);
  loseParts("nastran", { ...mesh, sets: [] }, context);

  const control = attachment ? asBytes(deck.control) : new Uint8Array(0);
  if (control) out.bytes(control).line("BEGIN BULK");
  yield* writeGrids(ids, deck.points === checksumOf([mesh.points]) ? local : undefined, grids.columns, out, context);
  yield* writeElements(ids, properties, cards.words, own, out);
  const taken = input.sets.map((set) => asNumber(asRecord(set.extras?.nastran).id) ?? 0);
  yield* writeSets(mesh.sets, ids, taken.reduce((max, id) => Math.max(max, id), 0), out);
  out.bytes(asBytes(deck.bulk) ?? new Uint8Array(0));
  const end = asBytes(deck.end);
  // A file that other decks include must not end them.
  yield (end?.length ? out.bytes(end) : control ? out.line("ENDDATA") : out).take();
}

/** Each cell's property is its label, else the number of its first set, else one for each dimension. */
function takeProperties(input: Mesh, context: WriteContext): { mesh: Mesh; properties: Int32Array } {
  const labels = findLabels(input, "cell"), hasSets = input.sets.some(({ kind }) => kind === "cell");
  // A label of 0 is written as a blank, which Nastran takes for the element's own id. Only a deck can mean that.
  const isOwn = labels?.isDeclared && (labels.field.name === LABEL || !hasSets) &&
    labels.values.every((label) => label >= (input.extras.nastran ? 0 : 1));
  const mesh = withLabelsAsSets(isOwn ? withoutLabels(input, labels, context) : input);
  const regions = isOwn || input.extras.nastran ? [] : mesh.sets.filter(({ kind }) => kind === "cell");
  loseOfSets("the values", mesh.sets.filter((set) => set.values?.length), context);
  loseOfSets("the code", mesh.sets.filter((set) => set.code !== undefined && !regions.includes(set)), context);
  if (isOwn) return { mesh, properties: labels.values };
  const properties = new Int32Array(cellCount(mesh)), numbers = numberSets(regions, context), spare: number[] = [];
  if (input.extras.nastran) return { mesh, properties: properties.fill(1) };
  regions.forEach(({ members }, i) => members.forEach((cell) => properties[cell] ||= numbers[i]));
  let last = numbers.reduce((max, number) => Math.max(max, number), 0);
  mesh.cells.types.forEach((type, cell) => properties[cell] ||= spare[shapeOf(type)!.dimension] ??= ++last);
  return { mesh, properties };
}

/** Without the `local` coordinates, which hold only while no point has moved, all grids are in the basic system. */
function* writeGrids(
  { mesh, pointId }: Numbered,
  local: Float64Array | undefined,
  [system, ...others]: RecordColumn[],
  out: TextWriter,
  context: WriteContext,
): Generator<Uint8Array> {
  const points = local ?? toFloat64(mesh.points, "the points", context);
  const real = (value: number): string => {
    const text = spellReal(value);
    if (text.length <= LARGE || context.options.freeField) return text;
    context.lose(`the points are rounded to Nastran's ${LARGE} columns; --free-field keeps every digit`);
    return roundReal(value);
  };
  for (let point = 0; 3 * point < points.length; point++) {
    const fields = [String(pointId(point)), String(local && system(point) || "")];
    for (let axis = 0; axis < 3; axis++) fields.push(real(points[3 * point + axis]));
    for (const column of others) fields.push(String(column(point) || ""));
    if (writeCard("GRID", fields, out).full) yield out.take();
  }
}

function* writeElements(
  { mesh, pointId, cellId }: Numbered,
  properties: Int32Array,
  words: string[] | undefined,
  own: ValueRecord,
  out: TextWriter,
): Generator<Uint8Array> {
  const { types, offsets, indices } = mesh.cells;
  const formOf = (name: string, cell: number): Form | undefined =>
    FORMS.get(name)?.find(({ type }) => type === types[cell]);
  for (let cell = 0; cell < types.length; cell++) {
    let [name, ...fields] = (words?.[cell] ?? asText(asRecord(own.cards)[types[cell]]) ?? "").replace(/[^!-#%-~]/g, "")
      .split(",");
    if (!formOf(name, cell)) [name, fields] = [elementAt(ELEMENTS, mesh, cell).code, []];
    const { slots, hasProperty } = formOf(name, cell)!;
    fields[0] = String(cellId(cell));
    if (hasProperty) fields[1] = String(properties[cell] || "");
    slots.forEach((slot, k) => fields[slot] = String(pointId(indices[offsets[cell] + k])));
    if (writeCard(name, fields, out).full) yield out.take();
  }
}

/** A set keeps the number that it was read with, and the others follow `last`. */
function* writeSets(sets: MeshSet[], ids: Numbered, last: number, out: TextWriter): Generator<Uint8Array> {
  const used = new Set<number>();
  for (const { name, kind, members, extras } of sets) {
    const own = asNumber(asRecord(extras?.nastran).id)! | 0, id = own > 0 && !used.has(own) ? own : ++last;
    const listed = Array.from(members, (member) => String(kind === "point" ? ids.pointId(member) : ids.cellId(member)));
    used.add(id);
    if (name !== `set_${id}`) out.line(NAME_COMMENT + spellName(name, UNSAFE));
    yield writeCard("SET3", [String(id), kind === "point" ? "GRID" : "ELEM", ...listed], out).take();
  }
}
