import {
  decodeText,
  encodeText,
  type Mesh,
  MeshError,
  type ReadContext,
  type Source,
  TextWriter,
} from "../../plugin.ts";
import { checksumOf, idFields, localField } from "../shared/decks.ts";
import { mendGmshOrder } from "../shared/gmsh_order.ts";
import { wordColumn } from "../shared/record_columns.ts";
import { Bulk } from "./bulk.ts";
import { readCards } from "./cards.ts";
import { CARD_FIELD, ELEMENTS, FORMS } from "./elements.ts";
import { DECK } from "./kinds.ts";
import { Lines, type TextLine } from "./lines.ts";
import { isSet, readSets } from "./read_sets.ts";
import { replicate } from "./replication.ts";
import { isSystem } from "./systems.ts";

/** Reads a Nastran deck, or a file of bulk data alone. */
export function readNastran(source: Source, context: ReadContext): Mesh {
  const lines = new Lines(source, context), control = readControl(lines), bulk = new Bulk();
  const isRead = (name: string): boolean => name === "GRID" || FORMS.has(name) || isSystem(name) || isSet(name);
  for (const card of replicate(readCards(lines), isRead, context)) bulk.add(card);
  const end = readEnd(lines, context);
  if (bulk.grids.count === 0 && control === undefined) {
    throw new MeshError("the file has no GRID; if a Nastran deck includes it, read that deck");
  }
  const { points, local, columns } = bulk.placeGrids(), cells = bulk.joinElements();
  if (decodeText(source.read(0, 20)).startsWith("$ Created by Gmsh")) mendGmshOrder(cells, points, ELEMENTS);
  const { sets, whole } = readSets(bulk.kept.filter(({ name }) => isSet(name)), { ...bulk, cells }, context);
  const kept = bulk.kept.filter((card) => !whole.has(card)), out = new TextWriter(context);
  for (const { text } of kept) out.text(text);
  const keywords = [
    ...hasStatements(control ?? "") ? ["the control sections"] : [],
    ...new Set(kept.map(({ name }) => name).filter((name) => name[0] !== "=")),
    ...end ? ["what follows the bulk data"] : [],
  ];
  const hasDeck = keywords.length > 0, grids = columns.finish();
  const cards = wordColumn(CARD_FIELD, bulk.cards, cells.types, !bulk.cards.some((card) => card.includes(",")));
  const data = {
    keywords,
    ...control !== undefined && { control: encodeText(control) },
    bulk: out.take(),
    end: encodeText(end),
    points: checksumOf([points]),
  };
  return {
    points,
    cells,
    fields: [
      ...idFields("point", [bulk.grids], hasDeck),
      ...idFields("cell", [bulk.elements], hasDeck),
      ...bulk.labels(),
      ...cards.fields,
      ...grids.fields,
      ...local ? [localField(local)] : [],
    ],
    sets,
    attachments: hasDeck ? [{ kind: DECK, name: "deck", data, positional: true }] : [],
    extras: { nastran: { cards: cards.spelling, grids: grids.spelling } },
  };
}

function hasStatements(text: string): boolean {
  return /^[ \t]*[^\s$]/m.test(text);
}

/** The text before BEGIN BULK. A file that comes to a card of the mesh first is all bulk data, and has none. */
function readControl(lines: Lines): string | undefined {
  const seen: TextLine[] = [];
  for (let line: TextLine | undefined; (line = lines.next());) {
    if (/^\s*BEGIN\s+BULK/i.test(line.text)) return seen.map(({ text }) => text + "\n").join("");
    const [, name = ""] = /^(\w+)\*?[\s,]+\d/.exec(line.text.toUpperCase()) ?? [];
    seen.push(line);
    if (name === "GRID" || FORMS.has(name)) break;
  }
  return void lines.unread(seen);
}

/** The text from ENDDATA or from the BEGIN of a superelement on, if there is more to it than ENDDATA. */
function readEnd(lines: Lines, context: ReadContext): string {
  const first = lines.next()?.text ?? "ENDDATA", rest: string[] = [];
  lines.followsIncludes = !/^\s*ENDDATA/i.test(first);
  if (lines.followsIncludes) {
    context.warn("the bulk data after the second BEGIN is not among the cells, and is kept for Nastran alone");
  }
  for (let line: TextLine | undefined; (line = lines.next());) rest.push(line.text.replace("\x1a", ""));
  return lines.followsIncludes || hasStatements(rest.join("\n")) ? [first, ...rest, ""].join("\n") : "";
}
