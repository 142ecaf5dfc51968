import {
  cellCount,
  checkSize,
  type Mesh,
  MeshError,
  pointCount,
  type ReadContext,
  readName,
  type Series,
  sizeOfArrays,
  type Source,
} from "../../plugin.ts";
import { isHdf5 } from "../shared/hdf5/detect.ts";
import { withHdf5 } from "../shared/hdf5/late.ts";
import { pointsOfAxes } from "../shared/stored_arrays.ts";
import { Database } from "./database.ts";
import { FRAGILE } from "./names.ts";
import { TIME } from "./netcdf/model.ts";
import { readClassic } from "./netcdf/read_classic.ts";
import { loneDimensions, readOthers } from "./others.ts";
import { type Block, readBlocks } from "./read_blocks.ts";
import { readAttributes, readIds, readResults } from "./read_fields.ts";
import { readSets } from "./read_sets.ts";

/** Opens an Exodus file. Its steps share the arrays of the mesh, which is read once. */
export async function readExodus(source: Source, context: ReadContext): Promise<Series> {
  const open = isHdf5({ bytes: source.read(0, 4096) })
    ? (await withHdf5(import("./netcdf/version4.ts"))).readVersion4
    : readClassic;
  const database = new Database(open(source, context), context);
  if (!database.file.dimensions.has("num_dim")) {
    throw new MeshError('the file is netCDF or HDF5, but not Exodus II: it has no dimension "num_dim"');
  }
  const { mesh, blocks } = readModel(database), steps = database.take("time_whole") ? database.count(TIME) : 0;
  return {
    length: Math.max(1, steps),
    step(index): Promise<Mesh> {
      const step = steps > 0 ? index : undefined;
      const result: Mesh = {
        ...mesh,
        fields: [...mesh.fields, ...readResults(database, blocks, step)],
        attachments: readOthers(database, step),
        ...steps > 0 && { time: Number(database.values("time_whole", 1, step)[0]) },
      };
      checkSize(sizeOfArrays(result), "the mesh", context);
      return Promise.resolve(result);
    },
  };
}

/** All that is the same in every step. */
function readModel(database: Database): { mesh: Mesh; blocks: Block[] } {
  const { file } = database, points = readPoints(database), { blocks, cells } = readBlocks(database);
  const geometry = { points, cells }, count = cellCount(geometry), stated = database.count("num_elem");
  if (count !== stated) throw new MeshError(`the blocks have ${count} elements, but "num_elem" is ${stated}`);
  // The order in which a solver should visit the elements is their own unless the file says otherwise.
  if (file.variables.get("elem_map")?.read(0).every((element, i) => Number(element) === i + 1)) {
    database.take("elem_map");
  }
  const title = file.attributes.get("title"),
    exodus = {
      dimension: database.count("num_dim"),
      axes: database.names("coor_names"),
      nameLength: database.count("len_name"),
      dimensions: loneDimensions(file),
    };
  const mesh: Mesh = {
    ...geometry,
    fields: [
      ...readIds(database, "point", pointCount(geometry)),
      ...readIds(database, "cell", count),
      ...readAttributes(database, blocks),
    ],
    sets: readSets(database, blocks, geometry),
    attachments: [],
    extras: { exodus },
    ...typeof title === "string" && title.trim() && { title: readName(title.trim(), FRAGILE) },
  };
  return { mesh, blocks };
}

function readPoints(database: Database): Mesh["points"] {
  const count = database.count("num_nodes"), dimension = database.count("num_dim");
  if (dimension < 1 || dimension > 3) throw new MeshError(`"num_dim" is ${dimension}; expected 1, 2 or 3`);
  // Old files have all the axes in one variable.
  const joined = database.take("coord") ? database.values("coord", dimension * count) : undefined;
  const axes = [..."xyz"].slice(0, dimension).map((axis, k) =>
    joined?.subarray(k * count, (k + 1) * count) ?? database.values("coord" + axis, count)
  );
  return pointsOfAxes(axes, database.context);
}
