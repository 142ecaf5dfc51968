// Reads VTKHDF: one dataset or a tree of them, each with or without time steps.

import {
  amend,
  cellCount,
  concat,
  groupBy,
  MAX_NESTING,
  type Mesh,
  MeshError,
  type MeshSet,
  quote,
  type ReadContext,
  type Series,
  type Source,
  validateCells,
} from "../../../plugin.ts";
import { TITLE } from "../../shared/marks.ts";
import { Hdf5Reader } from "../../shared/hdf5/read.ts";
import { countsOf, toMesh } from "../dataset.ts";
import { atTime, unflatten } from "../fields.ts";
import { DATASETS, KINDS } from "../kinds.ts";
import { Pieces } from "../pieces.ts";
import { Group } from "./group.ts";
import { FieldReader } from "./read_fields.ts";
import { readGrid, readParts } from "./read_geometry.ts";
import { ROOT } from "./syntax.ts";

/** A dataset in a tree, with its own name and those of the nodes that it lies under. */
interface Block {
  group: Group;
  name: string;
  nodes: string[];
}

/** Links can make a tree of any size from a small file. */
const MAX_NODES = 1 << 16;

/** Opens a file. */
export function readVtkHdf(source: Source, context: ReadContext): Series {
  const file = new Hdf5Reader(source, context);
  if (file.kind(ROOT) !== "group") throw new MeshError(`the file is HDF5, but has no group ${quote(ROOT)}`);
  const root = new Group(file, ROOT), [major] = root.numbers("Version", 2, [1, 0]);
  if (major > 2) throw root.error("", `has the version ${major}; versions 1 and 2 are read`);
  for (const name of file.names("/")) {
    if ("/" + name !== ROOT) context.lose(`${quote("/" + name)} lies outside ${quote(ROOT)}, and is left out`);
  }
  const blocks = /^(MultiBlockDataSet|PartitionedDataSetCollection)$/.test(root.type) ? blocksOf(root) : undefined;
  const timed = (blocks?.map(({ group }) => group) ?? [root]).find((group) => group.steps > 0);
  const title = root.attributes.get(TITLE)?.toString();
  const step = (index: number): Mesh => {
    const flat = blocks ? readBlocks(root, blocks, index, context) : readDataset(root, index, context);
    const mesh = unflatten(title ? amend(flat, { title }) : flat);
    return timed ? atTime(mesh, timed.entry("Steps/Values", index)) : mesh;
  };
  return { length: timed?.steps ?? 1, step: (index) => Promise.resolve(index).then(step) };
}

function readDataset(group: Group, step: number, context: ReadContext): Mesh {
  // The first files had no type.
  const type = group.type || (group.attributes.has("WholeExtent") ? "ImageData" : "UnstructuredGrid");
  const kind = KINDS.find((kind) => DATASETS[kind].element === type), reader = new FieldReader(group, step, context);
  if (!kind) throw group.error("", `is a ${quote(type)}, which is not read; save it as an unstructured grid`);
  if (kind !== "unstructured" && kind !== "polydata") {
    const geometry = readGrid(group, kind, step), { point, cell } = countsOf(geometry);
    const fields = [...reader.ofWhole(), ...reader.ofGrid("point", point), ...reader.ofGrid("cell", cell)];
    return toMesh({ geometry, fields }, context);
  }
  const pieces = new Pieces(context), before = { point: 0, cell: 0 };
  for (const geometry of readParts(group, kind, step, context)) {
    const counts = countsOf(geometry);
    const fields = (["point", "cell"] as const).flatMap((at) => reader.ofPart(at, before[at], counts[at]));
    const mesh = toMesh({ geometry, fields }, context);
    // Once the parts are joined, an index past the end of this one would pass for a point of the next.
    validateCells(mesh.cells, counts.point);
    pieces.add(mesh);
    before.point += counts.point;
    before.cell += counts.cell;
  }
  return pieces.assemble(reader.ofWhole());
}

/** A multiblock dataset has its blocks in its assembly. A collection has them at the top, and refers to their `Index`. */
function blocksOf(root: Group): Block[] {
  const { file } = root, leaves: Block[] = [];
  let visits = 0;
  const visit = (path: string, nodes: string[]): void => {
    for (const name of file.names(path).filter((name) => file.kind(`${path}/${name}`) === "group")) {
      if (nodes.length > MAX_NESTING || ++visits > MAX_NODES) {
        throw root.error("Assembly", `is over ${MAX_NESTING} deep, or has over ${MAX_NODES} nodes`);
      }
      const group = new Group(file, `${path}/${name}`);
      if (group.type) leaves.push({ group, name, nodes });
      else visit(group.path, [...nodes, name]);
    }
  };
  visit(`${ROOT}/Assembly`, []);
  if (root.type === "MultiBlockDataSet") return leaves;
  const indexOf = ({ attributes }: Group): string => String(attributes.get("Index"));
  const uses = groupBy(leaves, ({ group }) => indexOf(group));
  return file.names(ROOT).flatMap((name) => {
    const group = new Group(file, `${ROOT}/${name}`);
    return group.type ? { group, name, nodes: uses.get(indexOf(group))?.flatMap(({ nodes }) => nodes) ?? [] } : [];
  });
}

/** The blocks joined, with a set of cells for each block and each node above one. */
function readBlocks(root: Group, blocks: Block[], step: number, context: ReadContext): Mesh {
  const pieces = new Pieces(context), sets: MeshSet[] = [], ofNodes = new Map<string, Uint32Array[]>();
  let first = 0;
  for (const { group, name, nodes } of blocks) {
    const mesh = readDataset(group, step, context), members = new Uint32Array(cellCount(mesh)).map(() => first++);
    pieces.add(mesh, name);
    sets.push({ name, kind: "cell", role: "object", members });
    for (const node of new Set(nodes)) (ofNodes.get(node) ?? ofNodes.set(node, []).get(node)!).push(members);
  }
  for (const [name, lists] of ofNodes) sets.push({ name, kind: "cell", members: concat("uint32", lists) });
  return { ...pieces.join(new FieldReader(root, step, context).ofWhole()), sets };
}
