// Reads CGNS, after its "Standard Interface Data Structures". The zones of all bases are joined.

import { type Mesh, MeshError, type ReadContext, type Series, type Source } from "../../plugin.ts";
import { withHdf5 } from "../shared/hdf5/late.ts";
import { Pieces } from "../shared/pieces.ts";
import { adfRoot } from "./adf.ts";
import { isAdf } from "./kinds.ts";
import { keepOthers } from "./others.ts";
import { type Node, type Stored, Tree } from "./tree.ts";
import { readZone } from "./zone.ts";

/** Opens a file. HDF5 is loaded only for one that needs it. */
export async function readCgns(source: Source, context: ReadContext): Promise<Series> {
  const rootOf = isAdf(source.read(0, 32)) ? adfRoot : (await withHdf5(import("./hdf5.ts"))).hdf5Root;
  const store = (file: Source): Stored => rootOf(file, context), top = store(source);
  const open = (): Node => new Tree(top, store, context).root, bases = open().labelled("CGNSBase_t");
  if (bases.length === 0) throw new MeshError("the file has no node CGNSBase_t, so it holds no mesh");
  const times = bases.map(timesOf).reduce((a, b) => b.length > a.length ? b : a);
  const step = (index: number): Mesh => {
    const mesh = readStep(open(), index, context);
    return index < times.length ? { ...mesh, time: times[index] } : mesh;
  };
  return { length: Math.max(1, times.length), step: (index) => Promise.resolve(index).then(step) };
}

/** The times of a base's steps, or else their iterations. */
function timesOf(base: Node): number[] {
  const data = base.labelled("BaseIterativeData_t")[0]?.take();
  return (data?.named("TimeValues") ?? data?.named("IterationValues"))?.numbers() ?? [];
}

function readStep(root: Node, index: number, context: ReadContext): Mesh {
  const version = root.named("CGNSLibraryVersion")?.numbers(1)[0] ?? Infinity, pieces = new Pieces(context);
  const zones = root.labelled("CGNSBase_t").flatMap((base) => {
    const [dimension] = base.take().numbers(2), steps = timesOf(base).length;
    const step = Math.min(index, Math.max(0, steps - 1));
    return zonesAt(base, step, steps).map((zone) => ({ zone, setting: { dimension, version, step, steps } }));
  });
  if (zones.length === 0) throw new MeshError("the file has no node Zone_t, so it holds no mesh");
  for (const { zone, setting } of zones) {
    pieces.add(readZone(zone, { ...setting, isOneOfMany: zones.length > 1 }), zone.name);
  }
  const mesh = pieces.join();
  return { ...mesh, attachments: keepOthers(root, mesh.sets) };
}

/** A run whose mesh adapts names the zones of each step. */
function zonesAt(base: Node, step: number, steps: number): Node[] {
  const names = base.labelled("BaseIterativeData_t")[0]?.named("ZonePointers")?.names() ?? [];
  const width = names.length / Math.max(1, steps), own = new Set(names.slice(step * width, (step + 1) * width));
  const timed = new Set(names), zones = base.labelled("Zone_t");
  for (const zone of zones) zone.isOfOtherStep = timed.has(zone.name) && !own.has(zone.name);
  return zones.filter(({ isOfOtherStep }) => !isOfOtherStep);
}
