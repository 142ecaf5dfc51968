// Files that list other files: ParaView's .pvd, whose rows are the parts of time steps, and VTK's multiblock .vtm.

import {
  cellCount,
  encodeText,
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
import { flatten, unflatten } from "../fields.ts";
import { COLLECTION, DATASETS } from "../kinds.ts";
import { type Element, openTag } from "../../shared/xml_element.ts";
import { parseFile } from "../../shared/xml_markup.ts";
import { Pieces } from "./pieces.ts";
import { writeDataset } from "./write.ts";

/** Opens a .pvd file. The rows that share a time make a step, and a row without a time is part of every step. */
export function readCollection(source: Source, context: ReadContext): Series {
  const collection = parseFile(source).child(COLLECTION), rows = collection.all("DataSet");
  if (rows.length === 0) throw collection.error("lists no <DataSet>");
  const timed = new Map<number, Element[]>(), timeless: Element[] = [];
  for (const row of rows) {
    const [time] = row.get("timestep") ? row.numbers("timestep", 1) : [];
    if (time !== undefined && !timed.has(time)) timed.set(time, []);
    (time === undefined ? timeless : timed.get(time)!).push(row);
  }
  const steps = [...timed];
  if (steps.length === 0) return { length: 1, step: () => readParts(timeless, context) };
  return {
    length: steps.length,
    async step(index): Promise<Mesh> {
      const [time, parts] = steps[index];
      return { ...await readParts([...parts, ...timeless], context), time };
    },
  };
}

/** Reads the files of every block, however deep it lies. */
export function readMultiblock(blocks: Element, context: ReadContext): Promise<Mesh> {
  const leaves = (block: Element): Element[] => block.get("file") ? [block] : block.children.flatMap(leaves);
  return readParts(leaves(blocks), context);
}

/** The mesh of one row, or those of several joined, with a set of cells for each. */
async function readParts(rows: Element[], context: ReadContext): Promise<Mesh> {
  if (rows.length === 1) return context.read(rows[0].need("file"));
  const pieces = new Pieces(context), sets: MeshSet[] = [];
  let first = 0;
  for (const row of rows) {
    const file = row.need("file"), part = await context.read(file), count = cellCount(part);
    const name = row.get("name") || `${row.get("group") || "part"} ${row.get("part") ?? sets.length}`;
    pieces.add(part);
    sets.push({ name, kind: "cell", role: "object", members: sequence(count).map((cell) => first + cell) });
    first += count;
  }
  const mesh = unflatten(pieces.join());
  return { ...mesh, sets: [...mesh.sets, ...sets] };
}

/** Writes `run.pvd`, and each step as `run/run_0000.vtu` or as the kind of dataset that it came from. */
export async function* writeCollection(steps: AsyncIterable<Mesh>, context: WriteContext): AsyncGenerator<Uint8Array> {
  if (!context.writeBeside) throw new MeshError("a .pvd file only lists other files, so it cannot go to a stream");
  const stem = context.name?.replace(/\.[^.]*$/, "") || "steps", files: string[] = [], times: number[] = [];
  for await (const mesh of steps) {
    const dataset = toDataset(flatten(mesh, context), kindOf(mesh), context), { kind } = dataset.geometry;
    const file = `${stem}/${stem}_${String(files.length).padStart(4, "0")}.${DATASETS[kind].extension}`;
    await context.writeBeside(file, writeDataset(dataset, mesh.title, context));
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
