import {
  asBytes,
  asList,
  asNumber,
  asRecord,
  asText,
  CellType,
  elementAt,
  isFlat,
  loseParts,
  type Mesh,
  MeshError,
  type MeshSet,
  quote,
  shapeOf,
  TextWriter,
  toElements,
  toFloat64,
  topDimension,
  type ValueRecord,
  verticesToPointSets,
  type WriteContext,
} from "../../plugin.ts";
import { takeLocal, withoutDeck } from "../shared/decks.ts";
import { type Numbered, numbered } from "../shared/numbered.ts";
import { takeWordColumn } from "../shared/record_columns.ts";
import { absorbBoundaryCells, loseValuesAndCodes, withLabelsAsSets } from "../shared/regions.ts";
import { ELEMENT_FIELD, elementNamed, ELEMENTS, FACES, isShell, PLANE_ELEMENTS } from "./elements.ts";
import { DECK } from "./kinds.ts";
import { writeElement, writeIds, writeNode, writeTitle } from "./rows.ts";
import { structureOf } from "./skeleton.ts";
import { writeDeck } from "./write_deck.ts";

const MAX_ID = 999_999_999;

/** Writes a deck as it was read if the mesh still fits it, and else the mesh followed by what can be kept. */
export function writeAbaqus(mesh: Mesh, context: WriteContext): Generator<Uint8Array> {
  const attachment = mesh.attachments.find(({ kind }) => kind === DECK), deck = asRecord(attachment?.data);
  if (!attachment) return writeFlat(mesh, undefined, context);
  if (deck.structure === structureOf(mesh) && !context.options.elementTypes) return writeDeck(mesh, deck, context);
  if (deck.hasInstances) {
    return writeFlat(
      withoutDeck(mesh, DECK, "a mesh with the instances, elements and sets that were read", context),
      undefined,
      context,
    );
  }
  context.warn("the elements or sets have changed since the deck was read; check what its other keywords refer to");
  return writeFlat(takeLocal(mesh).mesh, deck, context);
}

function* writeFlat(input: Mesh, deck: ValueRecord | undefined, context: WriteContext): Generator<Uint8Array> {
  const { mesh: fitted, words } = takeWordColumn(fit(input, context), ELEMENT_FIELD);
  const ids = numbered(fitted, "abaqus", MAX_ID), { mesh } = ids, out = new TextWriter(context);
  const nameOf = elementNames(mesh, words, context), points = toFloat64(mesh.points, "the points", context);
  loseParts("abaqus", { fields: mesh.fields, time: mesh.time }, context);
  if (mesh.title) writeTitle(mesh, out.line("*HEADING"));
  out.line("*NODE");
  for (let point = 0; 3 * point < points.length; point++) {
    if (writeNode(ids.pointId(point), points, 3 * point, out, context).line().full) yield out.take();
  }
  for (let cell = 0, last = ""; cell < mesh.cells.types.length; cell++) {
    if (nameOf(cell) !== last) out.line(`*ELEMENT, TYPE=${last = nameOf(cell)}`);
    if (writeElement(ids, cell, out).full) yield out.take();
  }
  const sets = mesh.sets.filter((set) => !deck || !asRecord(set.extras?.abaqus).isRestated),
    label = labels(mesh, context);
  loseValuesAndCodes(sets, context);
  for (const set of sets) {
    const keyword = set.kind === "point" ? "NSET" : "ELSET";
    if (set.kind === "face") {
      yield* writeSurface(set, ids, nameOf, out.line(`*SURFACE, NAME=${label(set)}, TYPE=ELEMENT`), context);
    } else {yield* writeIds(
        set.members,
        set.kind === "point" ? ids.pointId : ids.cellId,
        out.line(`*${keyword}, ${keyword}=${label(set)}`),
      );}
  }
  const text = asBytes(deck?.text) ?? new Uint8Array(0), ends = asList(deck?.notMesh).map(asNumber);
  for (let at = 0; at < ends.length; at += 2) out.bytes(text.subarray(ends[at], ends[at + 1]));
  yield out.take();
}

/** A mesher's boundary cells would be shells without a section, so they become surfaces. A solver's shells stay. */
function fit(input: Mesh, context: WriteContext): Mesh {
  if (input.extras.abaqus) return toElements(withLabelsAsSets(input), ELEMENTS, context, "abaqus");
  const shapes = ELEMENTS.filter(({ type }) => type !== CellType.vertex);
  const mesh = toElements(verticesToPointSets(withLabelsAsSets(input), context), shapes, context);
  return input.extras.nastran || topDimension(mesh) < 2 ? mesh : absorbBoundaryCells(mesh, context);
}

/** A cell's element is the one that the user names for its shape, else the one that it was read with, else the usual. */
function elementNames(mesh: Mesh, words: string[] | undefined, context: WriteContext): (cell: number) => string {
  const byType = (names: readonly string[]): Map<number | undefined, string> =>
    new Map(names.map((name) => [elementNamed(name)?.type, name]));
  const chosen = byType(String(context.options.elementTypes ?? "").toUpperCase().match(/[^\s,]+/g) ?? []);
  if (chosen.has(undefined)) {
    throw new MeshError(`--element-types names ${quote(chosen.get(undefined)!)}, whose shape is not known`);
  }
  const own = Object.values(asRecord(asRecord(mesh.extras.abaqus).elements)).flatMap((name) => asText(name) ?? []);
  const usual = byType([...topDimension(mesh) === 2 && isFlat(mesh) ? PLANE_ELEMENTS : [], ...own]);
  const typeOf = new Map(Array.from(new Set(words), (word) => [word, elementNamed(word)?.type]));
  return (cell) => {
    const type = mesh.cells.types[cell], word = words && typeOf.get(words[cell]) === type ? words[cell] : undefined;
    return chosen.get(type) ?? word ?? usual.get(type) ?? elementAt(ELEMENTS, mesh, cell).code;
  };
}

function* writeSurface(
  { name, members }: MeshSet,
  { mesh, cellId }: Numbered,
  nameOf: (cell: number) => string,
  out: TextWriter,
  context: WriteContext,
): Generator<Uint8Array> {
  for (let at = 0; at < members.length; at += 2) {
    const cell = members[at], faces = FACES[shapeOf(mesh.cells.types[cell])!.linear];
    if (!faces) context.lose(`set ${quote(name)} loses the ends of lines`);
    else {out.integer(cellId(cell)).text(isShell(nameOf(cell)) ? ", E" : ", S").integer(
        faces.indexOf(members[at + 1]) + 1,
      ).line();}
    if (out.full) yield out.take();
  }
}

/** Makes a function that names each set. Abaqus ignores case, and takes few characters; CalculiX takes more. */
function labels(mesh: Mesh, context: WriteContext): (set: MeshSet) => string {
  const taken = new Map<string, number>(),
    unsafe = mesh.extras.abaqus ? /[,"=\p{Cc}]|[^\S ]|^ | $/gu : /[^\w +-]|^ | $/g;
  return ({ name, kind }) => {
    const stem = name.replace(unsafe, "_").replace(mesh.extras.abaqus ? /^\d*$/ : /^(?![a-z_])/i, "set_$&").slice(
      0,
      80,
    );
    const keyOf = (label: string): string => kind + label.toUpperCase();
    let label = stem;
    while (taken.has(keyOf(label))) {
      label = `${stem}_${taken.set(keyOf(stem), taken.get(keyOf(stem))! + 1).get(keyOf(stem))}`;
    }
    taken.set(keyOf(label), 1);
    if (label !== name) context.lose(`the set ${quote(name)} is named ${quote(label)} in Abaqus`);
    return label.includes(" ") ? `"${label}"` : label;
  };
}
