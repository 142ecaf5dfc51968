import {
  type Attachment,
  CellBuilder,
  type Cells,
  Ids,
  List,
  type Mesh,
  type MeshSet,
  plural,
  type ReadContext,
  readName,
  type Source,
  TextWriter,
} from "../../plugin.ts";
import { undefinedId } from "../shared/numbered.ts";
import { mendGmshOrder } from "../shared/gmsh_order.ts";
import { SECTION } from "./kinds.ts";
import { readBoundary, readGroup } from "./read_sets.ts";
import { Records } from "./records.ts";
import { ELEMENTS, type GambitElement, UNSAFE } from "./syntax.ts";

/** Reads a Gambit neutral file. */
export function readGambit(source: Source, context: ReadContext): Mesh {
  const records = new Records(source), { title, origin, counts } = readControl(records);
  const [nodeCount, elementCount, groupCount, boundaryCount, dimension, velocities] = counts;
  const nodes = new Ids(), elements = new Ids(), sets: MeshSet[] = [], attachments: Attachment[] = [];
  const defined = { nodes, elements, cells: new CellBuilder().finish() };
  let points: Float64Array = new Float64Array(0);
  while (!records.atEnd()) {
    if (records.peek() < 65) throw records.expected("the title of a section");
    const line = records.restOfLine().trim(),
      name = line.replace(/\d.*/s, "").trim().replace(/\s+/g, " ").toUpperCase();
    const isRepeated = name === "NODAL COORDINATES" ? nodes.count > 0 : name === "ELEMENTS/CELLS" && elements.count > 0;
    if (isRepeated) throw records.error(`the file has ${name} twice`);
    if (name === "NODAL COORDINATES") points = readNodes(records, nodes, nodeCount);
    else if (name === "ELEMENTS/CELLS") defined.cells = readElements(records, nodes, elements);
    else if (name === "ELEMENT GROUP") sets.push(readGroup(records, defined, context));
    else if (name === "BOUNDARY CONDITIONS") sets.push(readBoundary(records, defined, context));
    else if (name !== "ENDOFSECTION") {
      attachments.push({ kind: SECTION, name, data: readText(records, line, context), positional: true });
    }
  }
  if (nodes.count !== nodeCount || elements.count !== elementCount) {
    throw records.error(
      `the header claims ${plural(nodeCount, "node")} and ${plural(elementCount, "element")}, ` +
        `but the file has ${nodes.count} and ${elements.count}`,
    );
  }
  if (/^gmsh mesh/i.test(title)) mendGmshOrder(defined.cells, points, ELEMENTS);
  else if (sets.length < groupCount + boundaryCount) {
    context.warn(`the header claims ${groupCount + boundaryCount} groups and sets, but the file has ${sets.length}`);
  }
  return {
    points,
    cells: defined.cells,
    fields: [...nodes.fields("point"), ...elements.fields("cell")],
    sets,
    attachments,
    extras: { gambit: { origin, ...dimension === 2 && { dimension }, ...velocities !== dimension && { velocities } } },
    ...title && { title },
  };
}

/** The title, the lines that name the program and the date, and the six counts. */
function readControl(records: Records): { title: string; origin: string[]; counts: number[] } {
  const lines: string[] = [], what = "the line NUMNP NELEM NGRPS NBSETS NDFCD NDFVL";
  for (let line = ""; !/^\s*NUMNP\s+NELEM\s/i.test(line = records.text(what));) {
    if (lines.length < 2 && /^\s*(CONTROL\s+INFO[\s\d.]*|\*\*\s*GAMBIT\s+NEUTRAL\s+FILE)$/i.test(line)) continue;
    if (lines.push(line) > 20) throw records.error(`expected ${what} by now`);
  }
  records.atEnd();
  const counts = Array.from({ length: 6 }, () => records.count());
  if (records.hasMore()) throw records.expected("ENDOFSECTION");
  const hasTitle = lines.length > 2 || !/^\s*PROGRAM:/i.test(lines[0] ?? "PROGRAM:");
  return { title: hasTitle ? readName(lines.shift()!.trim(), UNSAFE) : "", origin: lines, counts };
}

function readNodes(records: Records, nodes: Ids, count: number): Float64Array {
  records.need(count, 6, "nodes");
  const points = new List("float64", 3 * count);
  // A plane mesh may have a z whatever the header says, so the first line decides.
  for (let hasZ = false; records.hasMore();) {
    const id = records.integer();
    if (!nodes.add(id)) throw records.error(`node ${id} is defined twice`);
    points.push(records.number());
    points.push(records.number());
    if (nodes.count === 1) hasZ = !records.atLineEnd();
    points.push(hasZ ? records.number() : 0);
    if (!records.atLineEnd()) throw records.expected("the end of the line");
  }
  return points.finish();
}

function readElements(records: Records, nodes: Ids, elements: Ids): Cells {
  const cells = new CellBuilder(), places = new Uint32Array(27);
  for (let kind = ELEMENTS[0]; records.hasMore();) {
    const id = records.integer(), code = records.integer(), size = records.integer();
    if (!elements.add(id)) throw records.error(`element ${id} is defined twice`);
    if (code !== kind.code || size !== kind.toVtk.length) kind = elementOf(records, code, size);
    for (let k = 0; k < size; k++) {
      const node = records.id(nodes), place = nodes.placeOf(node);
      if (place < 0) throw records.error(`element ${id} uses ${undefinedId(node, "node", nodes)}`);
      places[k] = place;
    }
    for (let k = 0; k < size; k++) cells.node(places[kind.toVtk[k]]);
    cells.close(kind.type);
  }
  return cells.finish();
}

function elementOf(records: Records, code: number, size: number): GambitElement {
  const found = ELEMENTS.find((kind) => kind.code === code && kind.toVtk.length === size);
  if (!found) throw records.error(`an element of type ${code} with ${plural(size, "node")} is not supported`);
  return found;
}

/** The lines of a section, from its title to its end. The line that ends a time step stands alone. */
function readText(records: Records, title: string, context: ReadContext): Uint8Array {
  const out = new TextWriter(context).line(title);
  for (let line = title; !/^\s*ENDOF(SECTION|TIMESTEP)/i.test(line);) out.line(line = records.text("ENDOFSECTION"));
  return out.take();
}
