// Files that list other files: ParaView's .pvd, whose rows are the parts of time steps, and VTK's multiblock .vtm.

import {
  amend,
  cellCount,
  encodeText,
  type Field,
  formatNumber,
  type Mesh,
  MeshError,
  type MeshSet,
  type ReadContext,
  sequence,
  type Series,
  type Source,
  type WriteContext,
} from "../../../plugin.ts";
import { kindOf, toDataset } from "../dataset.ts";
import { atTime, forVtk, TIME, unflatten } from "../fields.ts";
import { COLLECTION, DATASETS } from "../kinds.ts";
import { type Element, openTag } from "../../shared/xml_element.ts";
import { parseFile } from "../../shared/xml_markup.ts";
import { leftOver } from "./foreign.ts";
import { Pieces } from "../pieces.ts";
import { writeDataset } from "./write.ts";

/** A file that holds a part of a mesh. */
interface Part {
  file: string;
  /** The name of its set. */
  name: string;
  /** True if the list gives it a name, which is kept even where the part is the only one. */
  isNamed: boolean;
}

/** A named block of a .vtm that is no file itself, with the range of the parts that lie in it. */
interface Block {
  name: string;
  start: number;
  end: number;
}

/** Opens a .pvd file. The rows that share a time make a step, and a row without a time is part of every step. */
export function readCollection(source: Source, context: ReadContext): Series {
  const root = parseFile(source), collection = root.child(COLLECTION), rows = collection.all("DataSet");
  if (rows.length === 0) throw collection.error("lists no <DataSet>");
  leftOver(root, context);
  const timed = new Map<number, Element[]>(), timeless: Element[] = [];
  for (const row of rows) {
    const [time] = row.get("timestep") ? row.numbers("timestep", 1) : [];
    if (time !== undefined && !timed.has(time)) timed.set(time, []);
    (time === undefined ? timeless : timed.get(time)!).push(row);
  }
  const steps = splitRepeats([...timed], context);
  if (steps.length === 0) return { length: 1, step: () => readParts(timeless.map(partOf), context) };
  return {
    length: steps.length,
    async step(index): Promise<Mesh> {
      const [time, own] = steps[index];
      return atTime(await readParts([...own, ...timeless].map(partOf), context), time);
    },
  };
}

/**
 * A run that was restarted lists a time again, with the same parts. Those rows are a step of their own. Some programs
 * do not number their parts, so rows that look alike are a repeat only if another time does with fewer rows.
 */
function splitRepeats(steps: [number, Element[]][], context: ReadContext): [number, Element[]][] {
  const usual = steps.reduce((fewest, [, rows]) => Math.min(fewest, rows.length), Infinity);
  const placeOf = (row: Element): string => JSON.stringify(["name", "group", "part"].map((key) => row.get(key) || ""));
  return steps.flatMap(([time, rows]): [number, Element[]][] => {
    const count = rows.length / usual;
    if (count === 1 || count % 1 || rows.some((row, i) => placeOf(row) !== placeOf(rows[i % usual]))) {
      return [[time, rows]];
    }
    context.warn(`the time ${time} is listed ${count} times, and each is read as a step`);
    return Array.from({ length: count }, (_, i) => [time, rows.slice(i * usual, (i + 1) * usual)]);
  });
}

function partOf(row: Element, place: number): Part {
  const name = row.get("name") || `${row.get("group") || "part"} ${row.get("part") ?? place}`;
  return { file: row.need("file"), name, isNamed: Boolean(row.get("name") || row.get("group")) };
}

/** Reads the files of every block, however deep it lies. `shared` are the fields of the whole. */
export function readMultiblock(top: Element, shared: Field[], context: ReadContext): Promise<Mesh> {
  const parts: Part[] = [], blocks: Block[] = [];
  const visit = (element: Element): void => {
    if (element.get("file")) return void parts.push(partOf(element, parts.length));
    const block = { name: element.get("name") ?? "", start: parts.length, end: 0 };
    if (block.name) blocks.push(block);
    element.all("Block", "Piece", "DataSet").forEach(visit);
    block.end = parts.length;
  };
  visit(top);
  return readParts(parts, context, blocks, shared);
}

/** The parts joined, with a set of cells for each part and each block. */
async function readParts(
  parts: Part[],
  context: ReadContext,
  blocks: Block[] = [],
  shared: Field[] = [],
): Promise<Mesh> {
  const pieces = new Pieces(context), firsts = [0], isAlone = parts.length === 1 && shared.length === 0;
  let mesh: Mesh | undefined;
  for (const { file, name } of parts) {
    mesh = await context.read(file);
    firsts.push(firsts.at(-1)! + cellCount(mesh));
    if (!isAlone) pieces.add(mesh, name);
  }
  if (!mesh || !isAlone) mesh = unflatten(pieces.join(shared));
  const setOf = ({ name, start, end }: Block): MeshSet => {
    return { name, kind: "cell", members: sequence(firsts[end] - firsts[start]).map((cell) => firsts[start] + cell) };
  };
  const ofParts = parts.flatMap(({ name, isNamed }, start): MeshSet[] =>
    isNamed || parts.length > 1 ? [{ ...setOf({ name, start, end: start + 1 }), role: "object" }] : []
  );
  return amend(mesh, { sets: [...mesh.sets, ...ofParts, ...blocks.map(setOf)] });
}

/** Writes `run.pvd`, and each step as `run/run_0000.vtu` or as the kind of dataset that it came from. */
export async function* writeCollection(steps: AsyncIterable<Mesh>, context: WriteContext): AsyncGenerator<Uint8Array> {
  if (!context.writeBeside) throw new MeshError("a .pvd file only lists other files, so it cannot go to a stream");
  const stem = context.name?.replace(/\.[^.]*$/, "") || "steps", files: string[] = [], times: number[] = [];
  for await (const mesh of steps) {
    // The list holds the step's time, so a different time of its own can go back to its place.
    const hasOwnTime = mesh.fields.some(({ name, location }) => name === TIME && location === "mesh");
    const flat = forVtk(hasOwnTime ? amend(mesh, { time: undefined }) : mesh, context);
    const dataset = toDataset(flat, kindOf(flat), context), { kind } = dataset.geometry;
    const file = `${stem}/${stem}_${String(files.length).padStart(4, "0")}.${DATASETS[kind].extension}`;
    await context.writeBeside(file, writeDataset(dataset, mesh, context));
    times.push(mesh.time ?? files.length);
    files.push(file);
  }
  if (files.length === 0) throw new MeshError("there is no mesh to write");
  const areDistinct = new Set(times).size === times.length;
  if (!areDistinct) context.lose("steps with the same time would be read as one, so they are numbered from 0 instead");
  const rows = files.map((file, step) => {
    const timestep = formatNumber(areDistinct ? times[step] : step);
    return `    ${openTag("DataSet", { timestep, part: 0, file }, context)}/>\n`;
  });
  yield encodeText(`<?xml version="1.0"?>\n<VTKFile type="${COLLECTION}" version="1.0">\n  <${COLLECTION}>\n`);
  yield encodeText(`${rows.join("")}  </${COLLECTION}>\n</VTKFile>\n`);
}
