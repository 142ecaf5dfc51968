import { type Mesh, MeshError, type ReadContext, readName, type Source } from "../../plugin.ts";
import { checksumOf, idFields, localField } from "../shared/decks.ts";
import { wordColumn } from "../shared/record_columns.ts";
import { type Block, forEachLine, splitBlocks } from "./blocks.ts";
import { ELEMENT_FIELD } from "./elements.ts";
import { DECK } from "./kinds.ts";
import { Model } from "./model.ts";
import { SetReader } from "./read_sets.ts";
import { UNSAFE_TITLE } from "./rows.ts";
import { scopesOf } from "./scopes.ts";
import { skeletonOf, structureOf } from "./skeleton.ts";

/** The keywords that make or move nodes and elements by a rule. To pass over them would give a wrong mesh. */
const GENERATORS = ["NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY"];

/** The keywords that only divide a deck into parts. */
const STRUCTURE = /^(END)?(PART|ASSEMBLY|INSTANCE)$/;

/** Reads an Abaqus or CalculiX deck. */
export function readAbaqus(source: Source, context: ReadContext): Mesh {
  const blocks = splitBlocks(source, context), model = new Model(context);
  checkKeywords(blocks);
  const scopes = scopesOf(blocks);
  for (const scope of scopes) model.add(scope);
  const cells = model.cells.finish(), sets = new SetReader(model, cells, context), allSets = sets.read();
  const heading = blocks.find(({ keyword }) => keyword === "HEADING"), title = heading && titleOf(heading);
  if (heading) model.pieces.set(heading, [{ of: "title" }]);

  const placed = new Set(scopes.flatMap((scope) => scope.blocks));
  const isMesh = (block: Block): boolean =>
    model.pieces.has(block) || sets.plainSurfaces.has(block) ||
    (placed.has(block) && ["NSET", "ELSET", "SYSTEM"].includes(block.keyword)) ||
    (block.keyword === "" && block.spans.every(({ isComment }) => isComment));
  const others = blocks.filter((block) => !isMesh(block) && block.keyword !== "" && !STRUCTURE.test(block.keyword));
  const keywords = [...new Set([...others.map(nameOf), ...model.unheld])];
  const hasDeck = keywords.length > 0 || scopes.length > 1 || model.hasFrames;

  const elements = wordColumn(ELEMENT_FIELD, model.elements, cells.types);
  const mesh: Mesh = {
    points: model.points.finish(),
    cells,
    fields: [
      ...idFields("point", model.bodies.map(({ point }) => point.ids), hasDeck),
      ...idFields("cell", model.bodies.map(({ cell }) => cell.ids), hasDeck),
      ...elements.fields,
      ...model.hasFrames ? [localField(model.local.finish())] : [],
    ],
    sets: allSets,
    attachments: [],
    extras: { abaqus: { elements: elements.spelling } },
    ...title && { title },
  };
  if (!hasDeck) return mesh;
  const data = {
    ...skeletonOf(blocks, model.pieces, (block) => isMesh(block) || STRUCTURE.test(block.keyword), context),
    keywords,
    hasInstances: scopes.length > 1,
    hasCopies: model.hasCopies,
    structure: structureOf(mesh),
    points: checksumOf([mesh.points]),
  };
  return { ...mesh, attachments: [{ kind: DECK, name: "deck", data, positional: true }] };
}

function checkKeywords(blocks: readonly Block[]): void {
  for (const { keyword, place } of blocks) {
    if (!GENERATORS.includes(keyword)) continue;
    throw new MeshError(`*${keyword} is not supported; export the deck with its nodes and elements listed`, place);
  }
  if (!blocks.some(({ keyword }) => keyword === "NODE")) {
    throw new MeshError("the file has no *NODE; if an Abaqus deck includes it, read that deck");
  }
}

function titleOf(heading: Block): string {
  const lines: string[] = [];
  forEachLine(heading, (scanner) => lines.push(scanner.restOfLine().trim()));
  return readName(lines.join(" "), UNSAFE_TITLE);
}

function nameOf({ line }: Block): string {
  return line.split(",")[0].trim().toUpperCase();
}
