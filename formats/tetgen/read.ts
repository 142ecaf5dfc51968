import {
  type Cells,
  concat,
  type ElementType,
  exactlyAs,
  type Field,
  inFile,
  joinCells,
  labelFields,
  type Mesh,
  MeshError,
  plural,
  type ReadContext,
  Scanner,
  type Source,
  uniformCells,
} from "../../plugin.ts";
import { tryOpen } from "../shared/side_files.ts";
import { endRow, wordsOnLine } from "../shared/words.ts";
import { ATTRIBUTES, BOUNDARY_FILES, ELEMENTS, filesOf } from "./syntax.ts";

/** The content of a .node file. */
interface Nodes {
  points: Float64Array;
  fields: Field[];
  dimension: number;
  /** The number of the first node, which all the files count from. */
  base: number;
}

/** The content of an .ele, .face or .edge file. */
interface Block {
  cells: Cells;
  labels: Int32Array;
  attributes?: Float64Array;
}

/** Reads a .node or an .ele file, with the others of its name. */
export function readTetgen(source: Source, context: ReadContext): Mesh {
  const { isElements, beside } = filesOf(context.name);
  const parse = <T>(file: Source, name: string | undefined, read: (scanner: Scanner) => T): T => {
    try {
      return read(new Scanner(file, { comment: "#", lines: true }));
    } catch (error) {
      throw inFile(error, name);
    }
  };
  const optional = (extension: string, read: (scanner: Scanner) => Block): Block[] => {
    const file = tryOpen(beside(extension), context);
    return file instanceof MeshError ? [] : [parse(file, beside(extension), read)];
  };
  const nodesOf = (scanner: Scanner): Nodes => readNodes(scanner, context);
  const nodes = isElements
    ? parse(context.open(beside("node")), beside("node"), nodesOf)
    : parse(source, undefined, nodesOf);
  const elementsOf = (scanner: Scanner): Block => readElements(scanner, nodes, context);
  const blocks = isElements ? [parse(source, undefined, elementsOf)] : optional("ele", elementsOf);
  const attributes = blocks[0]?.attributes, count = blocks[0]?.labels.length;
  const isQuadratic = ELEMENTS.slice(3).some(({ type }) => type === blocks[0]?.cells.types[0]);
  for (let dimension = nodes.dimension - 1; dimension > 0; dimension--) {
    const kinds = ELEMENTS.filter(({ code }) => code === dimension).slice(0, isQuadratic ? 2 : 1);
    blocks.push(...optional(BOUNDARY_FILES[dimension], (scanner) => readBoundary(scanner, kinds, nodes, context)));
  }
  const cells = joinCells(blocks.map((block) => block.cells));
  const fields = [...nodes.fields, ...labelFields("cell", concat("int32", blocks.map((block) => block.labels)))];
  if (attributes?.length) {
    const components = attributes.length / count, values = new Float64Array(components * cells.types.length);
    values.set(attributes);
    fields.push({ name: ATTRIBUTES, location: "cell", components, values });
  }
  const extras = { tetgen: { base: nodes.base, dimension: nodes.dimension } };
  return { points: nodes.points, cells, fields, sets: [], attachments: [], extras };
}

/** The numbers of the first line. Those that it lacks keep their defaults. */
function readHeader(scanner: Scanner, ...defaults: number[]): number[] {
  scanner.atEnd();
  const numbers = [scanner.count(), ...defaults.map((value) => scanner.atLineEnd() ? value : scanner.count())];
  scanner.nextLine();
  return numbers;
}

function readNodes(scanner: Scanner, context: ReadContext): Nodes {
  const [count, dimension, components, markers] = readHeader(scanner, 3, 0, 0);
  if (dimension !== 2 && dimension !== 3) {
    throw new MeshError(`the first line gives ${plural(dimension, "dimension")}, which must be 2 or 3`, { line: 1 });
  }
  scanner.need(count, 2 * (1 + dimension + components), "nodes");
  const points = new Float64Array(3 * count), values = new Float64Array(components * count);
  const labels = new Int32Array(markers > 0 ? count : 0);
  let base = 1;
  for (let point = 0; point < count; point++) {
    scanner.atEnd();
    const id = scanner.count();
    if (point === 0) base = id;
    if (id !== base + point) {
      throw scanner.error(`expected node ${base + point}, found ${id}; nodes are numbered in turn`);
    }
    for (let axis = 0; axis < dimension; axis++) points[3 * point + axis] = scanner.number();
    for (let k = 0; k < components; k++) values[point * components + k] = scanner.number();
    if (markers > 0 && !scanner.atLineEnd()) scanner.into(labels, point);
    endRow(scanner, "nodes", context);
  }
  checkEnd(scanner, count, "node");
  const fields = labelFields("point", labels);
  if (values.length > 0) fields.push({ name: ATTRIBUTES, location: "point", components, values });
  return { points, fields, dimension, base };
}

function readElements(scanner: Scanner, nodes: Nodes, context: ReadContext): Block {
  const [count, size, components] = readHeader(scanner, nodes.dimension + 1, 0);
  const element = ELEMENTS.find(({ code, toVtk }) => code > 1 && toVtk.length === size);
  if (!element) throw new MeshError(`an element has 3, 4, 6 or 10 nodes, but the first line says ${size}`, { line: 1 });
  scanner.need(count, 2 * (1 + size + components), "elements");
  const indices = new Uint32Array(size * count), attributes = new Float64Array(components * count);
  for (let cell = 0; cell < count; cell++) {
    readCell(scanner, element, nodes, indices, size * cell);
    for (let k = 0; k < components; k++) attributes[cell * components + k] = scanner.number();
    endRow(scanner, "elements", context);
  }
  checkEnd(scanner, count, "element");
  // A single whole attribute is the number of a region.
  const labels = components === 1 ? exactlyAs("int32", attributes) : undefined;
  const cells = uniformCells(element.type, indices, size);
  return labels ? { cells, labels } : { cells, labels: new Int32Array(count), attributes };
}

/** Not every release lists the middle nodes of a quadratic mesh's boundary, so the first line chooses among `kinds`. */
function readBoundary(scanner: Scanner, kinds: ElementType[], nodes: Nodes, context: ReadContext): Block {
  const [count, markers] = readHeader(scanner, 0), columns = wordsOnLine(scanner) - (markers > 0 ? 2 : 1);
  const element = kinds.findLast(({ toVtk }) => toVtk.length <= columns) ?? kinds[0], size = element.toVtk.length;
  const room = Math.min(count, scanner.remaining),
    indices = new Uint32Array(size * room),
    labels = new Int32Array(room);
  const noun = BOUNDARY_FILES[element.code];
  let cell = 0;
  for (; cell < count && !scanner.atEnd(); cell++) {
    readCell(scanner, element, nodes, indices, size * cell);
    if (markers > 0) scanner.into(labels, cell);
    endRow(scanner, `${noun}s`, context);
  }
  checkEnd(scanner, count, noun);
  // TetGen 1.5 miscounts its edges.
  if (cell < count) context.warn(`the .${noun} file claims ${plural(count, noun)}, but lists ${cell}`);
  return { cells: uniformCells(element.type, indices.slice(0, size * cell), size), labels: labels.slice(0, cell) };
}

function readCell(scanner: Scanner, { toFile }: ElementType, nodes: Nodes, indices: Uint32Array, at: number): void {
  scanner.atEnd();
  const id = scanner.integer(), { base } = nodes, count = nodes.points.length / 3;
  for (let k = 0; k < toFile.length; k++) {
    const point = scanner.integer() - base;
    if (point < 0 || point >= count) {
      throw scanner.error(
        `element ${id} uses node ${point + base}, but the nodes run from ${base} to ${base + count - 1}`,
      );
    }
    indices[at + toFile[k]] = point;
  }
}

function checkEnd(scanner: Scanner, count: number, noun: string): void {
  if (!scanner.atEnd()) throw scanner.expected(`the end of the file after ${plural(count, noun)}`);
}
