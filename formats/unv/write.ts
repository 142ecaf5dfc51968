import {
  asBytes,
  asRecord,
  elementAt,
  type ElementType,
  loseOfSets,
  loseParts,
  type Mesh,
  type MeshSet,
  numberSets,
  shapeOf,
  spellName,
  TextWriter,
  toFloat64,
  type WriteContext,
} from "../../plugin.ts";
import { type Numbered, numbered } from "../shared/numbered.ts";
import { type RecordColumn, takeRecordColumns } from "../shared/record_columns.ts";
import { toBoundaryCells, withLabelsAsSets } from "../shared/regions.ts";
import { DATASET } from "./kinds.ts";
import {
  dimensionOf,
  ELEMENT,
  ELEMENT_COLUMNS,
  ELEMENTS,
  isBeam,
  MAX_ID,
  NODE,
  NODE_COLUMNS,
  RARE_ELEMENTS,
  UNSAFE,
} from "./syntax.ts";

const DELIMITER = "    -1";

/** The datasets that the nodes depend on: the header, the units and the coordinate systems. */
const EARLY = ["151", "164", "18", "2420"];

/** Writes a universal file. */
export function* writeUnv(input: Mesh, context: WriteContext): Generator<Uint8Array> {
  const own = asRecord(input.extras.unv), elements = input.extras.unv ? [...ELEMENTS, ...RARE_ELEMENTS] : ELEMENTS;
  const ids = numbered(toBoundaryCells(input, elements, context, "unv"), "unv", MAX_ID);
  const nodes = takeRecordColumns(ids.mesh, "point", Object.keys(NODE_COLUMNS), own.nodes);
  const cells = takeRecordColumns(nodes.mesh, "cell", Object.keys(ELEMENT_COLUMNS), own.elements);
  const mesh = withLabelsAsSets(cells.mesh), out = new TextWriter(context);
  loseParts("unv", { ...mesh, sets: [] }, context);
  loseOfSets("the values", mesh.sets.filter((set) => set.values?.length), context);
  const writeKept = (isEarly: boolean): void => {
    for (const { kind, name, data } of mesh.attachments) {
      if (kind !== DATASET || EARLY.includes(name) !== isEarly) continue;
      out.line(DELIMITER).text("".padEnd(6 - parseInt(name).toString().length));
      out.bytes(asBytes(data) ?? new Uint8Array(0)).line(DELIMITER);
    }
  };
  writeKept(true);
  yield* writeNodes(ids, nodes.columns, out, context);
  yield* writeElements(ids, elements, cells.columns, out);
  if (mesh.sets.length > 0) yield* writeGroups(mesh.sets, ids, out, context);
  writeKept(false);
  yield out.take();
}

function* writeNodes(
  ids: Numbered,
  columns: RecordColumn[],
  out: TextWriter,
  context: WriteContext,
): Generator<Uint8Array> {
  const points = toFloat64(ids.mesh.points, "the points", context), defaults = Object.values(NODE_COLUMNS);
  out.line(DELIMITER).line("  2411");
  for (let point = 0; 3 * point < points.length; point++) {
    out.integer(ids.pointId(point), 10);
    defaults.forEach((value, k) => column(out, columns[k](point) ?? value));
    out.line();
    for (let at = 3 * point; at < 3 * point + 3; at++) {
      const value = points[at], sign = Object.is(value, -0) ? "-" : "";
      if (!Number.isFinite(value)) out.text(" ").value(points, at);
      else out.text((sign + value.toExponential(16).replace(/e(.)(\d)$/, "e$10$2").toUpperCase()).padStart(25));
    }
    if (out.line().full) yield out.take();
  }
  out.line(DELIMITER);
}

function* writeElements(
  { mesh, pointId, cellId }: Numbered,
  elements: readonly ElementType[],
  columns: RecordColumn[],
  out: TextWriter,
): Generator<Uint8Array> {
  const { types, offsets, indices } = mesh.cells, defaults = Object.values(ELEMENT_COLUMNS);
  out.line(DELIMITER).line("  2412");
  for (let cell = 0; cell < types.length; cell++) {
    const { code, toFile } = elementAt(elements, mesh, cell), given = columns[0](cell) ?? code;
    const descriptor = dimensionOf(given) === shapeOf(types[cell])!.dimension ? given : code;
    out.integer(cellId(cell), 10).integer(descriptor, 10);
    for (let k = 1; k < 4; k++) column(out, columns[k](cell) ?? defaults[k]);
    out.integer(toFile.length, 10);
    if (isBeam(descriptor)) {
      out.line();
      for (let k = 4; k < 7; k++) column(out, columns[k](cell) ?? defaults[k]);
    }
    for (let k = 0; k < toFile.length; k++) {
      (k % 8 === 0 ? out.line() : out).integer(pointId(indices[offsets[cell] + toFile[k]]), 10);
    }
    if (out.line().full) yield out.take();
  }
  out.line(DELIMITER);
}

/** A set of points that follows a set of cells of its name is the same group. */
function* writeGroups(sets: MeshSet[], ids: Numbered, out: TextWriter, context: WriteContext): Generator<Uint8Array> {
  const groups: MeshSet[][] = [];
  sets.forEach((set, i) => {
    const last = sets[i - 1];
    const joins = last?.kind === "cell" && set.kind === "point" && last.name === set.name && last.code === set.code;
    if (joins) groups.at(-1)!.push(set);
    else groups.push([set]);
  });
  const numbers = numberGroups(groups.map(([set]) => set), context);
  out.line(DELIMITER).line("  2467");
  for (const [i, group] of groups.entries()) {
    const count = group.reduce((sum, set) => sum + set.members.length, 0);
    for (const number of [numbers[i], 0, 0, 0, 0, 0, 0, count]) column(out, number);
    out.line().text(spellName(group[0].name, UNSAFE));
    let row = 0;
    for (const { kind, members } of group) {
      for (const member of members) {
        if (row++ % 2 === 0 && out.line().full) yield out.take();
        if (kind === "point") out.integer(NODE, 10).integer(ids.pointId(member), 10);
        else out.integer(ELEMENT, 10).integer(ids.cellId(member), 10);
        out.integer(0, 10).integer(0, 10);
      }
    }
    out.line();
  }
  out.line(DELIMITER);
}

/** A group without a code is numbered by its place, where that number is free. */
function numberGroups(sets: MeshSet[], context: WriteContext): number[] {
  const codes = new Set(sets.map((set) => set.code));
  const placed = sets.map((set, i) =>
    set.code !== undefined || codes.has(i + 1) ? set : { ...set, role: undefined, code: i + 1 }
  );
  return numberSets(placed, context);
}

/** Ten columns, or more where a number would touch the one before. */
function column(out: TextWriter, value: number): void {
  out.text(" ").integer(value, 9);
}
