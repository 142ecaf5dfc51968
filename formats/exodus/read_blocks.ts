import {
  type Cells,
  CellType,
  checkSize,
  type ElementType,
  joinCells,
  MeshError,
  type MeshSet,
  quote,
  sequence,
  uniformCells,
} from "../../plugin.ts";
import { elementsToCells, type FaceList, offsetsOfSizes, polyhedraOfFaces } from "../shared/cell_lists.ts";
import type { Database, Group } from "./database.ts";
import { elementNamed } from "./elements.ts";
import { BLOCKS } from "./names.ts";

/** A run of elements of one type. */
export interface Block extends Pick<Group, "number" | "size"> {
  /** The place of its first element. */
  start: number;
  /** What the file calls its elements. */
  element: string;
  set: MeshSet;
}

/** Reads the elements, which are numbered through the blocks in turn. */
export function readBlocks(database: Database): { blocks: Block[]; cells: Cells } {
  const blocks: Block[] = [], lists: Cells[] = [];
  let start = 0, faces: FaceList | undefined;
  for (const group of database.groups(BLOCKS)) {
    const { number, size } = group, element = size > 0 ? elementName(database, number) : "NULL";
    const nodes = database.count(`num_nod_per_el${number}`);
    const type = elementNamed(element, nodes, database.count("num_dim"));
    if (size === 0) database.take(`connect${number}`);
    else if (type?.type === CellType.polyhedron) {
      lists.push(readPolyhedra(database, group, faces ??= readFaces(database)));
    } else lists.push(readElements(database, group, element, type));
    const members = sequence(size).map((cell) => start + cell);
    blocks.push({ number, size, start, element, set: group.toSet("cell", members, { element }) });
    start += size;
  }
  return { blocks, cells: joinCells(lists) };
}

function elementName({ file: { variables } }: Database, number: number): string {
  const variable = variables.get(`connect${number}`) ?? variables.get(`facconn${number}`);
  const name = variable?.attributes.get("elem_type");
  if (typeof name === "string") return name.trim();
  throw new MeshError(`the variable "connect${number}" is missing, or has no elem_type`);
}

function readElements(database: Database, { number, size }: Group, name: string, element?: ElementType<string>): Cells {
  const readNodes = (length: number): Uint32Array =>
    database.places(`connect${number}`, length, database.count("num_nodes"), "node");
  if (element?.type === CellType.polygon) {
    const offsets = offsetsOfSizes(database.values(`ebepecnt${number}`, size), `"ebepecnt${number}"`);
    return { types: new Uint8Array(size).fill(element.type), offsets, indices: readNodes(offsets[size]) };
  }
  const width = database.count(`num_nod_per_el${number}`), nodes = readNodes(size * width);
  if (width === 0) throw new MeshError(`the elements in "connect${number}" have no nodes`);
  if (!element) {
    database.context.lose(`elements of the type ${quote(name)} have no known shape, and are read as their points`);
    return uniformCells(CellType.polyVertex, nodes, width);
  }
  if (element.toVtk.length < width) {
    database.context.lose(`${quote(name)} elements of ${width} nodes are read as ${element.code}`);
  }
  return elementsToCells(element, nodes, width);
}

function readPolyhedra(database: Database, { number, size }: Group, faces: FaceList): Cells {
  const offsets = offsetsOfSizes(database.values(`ebepecnt${number}`, size), `"ebepecnt${number}"`);
  const indices = database.places(`facconn${number}`, offsets[size], faces.offsets.length - 1, "face");
  return polyhedraOfFaces({ offsets, indices }, faces, database.context);
}

/** The faces that polyhedra refer to, which are numbered through the face blocks in turn. */
function readFaces(database: Database): FaceList {
  const count = database.values("fa_prop1", database.count("num_fa_blk")).length;
  ["fa_status", "fa_names"].forEach((name) => database.take(name));
  return joinCells(Array.from({ length: count }, (_, i): Cells => {
    const size = database.count(`num_fa_in_blk${i + 1}`), sizes = `fbepecnt${i + 1}`;
    checkSize(9 * size, "the faces", database.context);
    const width = database.count(`num_nod_per_fa${i + 1}`);
    const offsets = offsetsOfSizes(
      database.take(sizes) ? database.values(sizes, size) : new Uint32Array(size).fill(width),
      quote(sizes),
    );
    const indices = database.places(`fbconn${i + 1}`, offsets[size], database.count("num_nodes"), "node");
    return { types: new Uint8Array(size), offsets, indices };
  }));
}
