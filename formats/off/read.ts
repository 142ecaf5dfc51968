import {
  CellBuilder,
  type Cells,
  CellType,
  exactlyAs,
  type Field,
  type FieldRole,
  LABEL,
  List,
  type Mesh,
  plural,
  polygonType,
  type ReadContext,
  Scanner,
  type Source,
} from "../../plugin.ts";
import { wordsOnLine } from "../shared/words.ts";

/** What the letters before OFF, and the counts after it, say. */
interface Header {
  hasTexcoords: boolean;
  hasColors: boolean;
  hasNormals: boolean;
  hasWeights: boolean;
  dimension: number;
  points: number;
  faces: number;
  /** The next whole number and the next real one, in text or in binary. */
  count(): number;
  real(): number;
  isBinary: boolean;
}

/** Reads an OFF file. */
export function readOff(source: Source, context: ReadContext): Mesh {
  const scanner = new Scanner(source, { comment: "#" }), header = readHeader(scanner);
  const { points, fields } = readVertices(scanner, header), colors = new Colors(scanner, header);
  const cells = readFaces(scanner, header, colors);
  if (!scanner.atEnd()) context.lose(`what follows the ${plural(header.faces, "face")} is not read`);
  return {
    points: header.isBinary ? new Float32Array(points) : points,
    cells,
    fields: [...fields, ...colors.fields("cell", header.faces)],
    sets: [],
    attachments: [],
    extras: {},
  };
}

function readHeader(scanner: Scanner): Header {
  scanner.atEnd();
  // The keyword is optional, and some writers put no blank between it and the first count.
  const start = String.fromCharCode(...scanner.source.read(scanner.offset, 16));
  const [keyword = "", st, c, n, four, anyDimension] = /^(ST)?(C)?(N)?(4)?(n)?(?:OFF|off)/.exec(start) ?? [];
  if (!keyword && !/^\d/.test(start)) throw scanner.expected("OFF");
  scanner.reset({ offset: scanner.offset + keyword.length, line: scanner.line });
  const isBinary = scanner.acceptKeyword("binary");
  if (isBinary) scanner.nextLine();
  const count = isBinary ? (): number => scanner.binary("uint32", 1, false)[0] : (): number => scanner.count();
  const real = isBinary ? (): number => scanner.binary("float32", 1, false)[0] : (): number => scanner.number();
  const dimension = anyDimension ? count() : 3;
  if (dimension < 1 || dimension > 3) throw scanner.error(`the points have ${dimension} dimensions; a mesh has 1 to 3`);
  const points = count(), faces = count();
  if (isBinary || !scanner.atLineEnd()) count();
  const has = { hasTexcoords: !!st, hasColors: !!c, hasNormals: !!n, hasWeights: !!four };
  return { ...has, dimension, points, faces, count, real, isBinary };
}

function readVertices(scanner: Scanner, header: Header): { points: Float64Array; fields: Field[] } {
  const { dimension, points: count, real, isBinary } = header;
  scanner.need(count, 2 * dimension, "vertices");
  const points = new Float64Array(3 * count), colors = new Colors(scanner, header);
  const part = (name: string, components: number, role?: FieldRole): Field & { values: Float64Array } => (
    { name, location: "point", components, values: new Float64Array(components * count), ...role && { role } }
  );
  const before = [
    ...header.hasWeights ? [part("weight", 1)] : [],
    ...header.hasNormals ? [part("normal", 3, "normal")] : [],
  ];
  const after = header.hasTexcoords ? [part("texcoord", 2, "texcoord")] : [];
  const fill = (parts: typeof before, point: number): void => {
    for (const { values, components } of parts) {
      for (let k = 0; k < components; k++) values[point * components + k] = real();
    }
  };
  // Writers differ in whether a colour has an alpha, and some add a colour without the C. The first line tells.
  const known = [...before, ...after].reduce((sum, { components }) => sum + components, dimension);
  const spare = isBinary ? 4 * Number(header.hasColors) : wordsOnLine(scanner) - known;
  const colorSize = header.hasColors || spare === 3 || spare === 4 ? spare : 0;
  if (count > 0 && header.hasColors && ![1, 3, 4].includes(colorSize)) {
    throw scanner.error(`expected a vertex of ${known} numbers and a colour, found ${known + spare} numbers`);
  }
  for (let point = 0; point < count; point++) {
    for (let axis = 0; axis < dimension; axis++) points[3 * point + axis] = real();
    if (known === dimension && colorSize === 0) continue;
    fill(before, point);
    if (colorSize > 0) colors.read(point, colorSize);
    fill(after, point);
  }
  return { points, fields: [...before, ...colors.fields("point", count), ...after] };
}

function readFaces(scanner: Scanner, { points, faces, count, isBinary }: Header, colors: Colors): Cells {
  scanner.need(faces, 2, "faces");
  const cells = new CellBuilder();
  for (let face = 0; face < faces; face++) {
    const size = count();
    for (let k = 0; k < size; k++) {
      const point = isBinary ? count() : scanner.count();
      if (point >= points) {
        throw scanner.error(`face ${face} uses vertex ${point}, but the file has ${points}, counted from 0`);
      }
      cells.node(point);
    }
    cells.close(size > 2 ? polygonType(size) : SMALL_FACES[size]);
    const colorSize = isBinary ? count() : scanner.atLineEnd() ? 0 : wordsOnLine(scanner);
    if (colorSize === 2 || colorSize > 4) {
      throw scanner.error(`face ${face} has ${colorSize} numbers after its ${size} vertices; a colour has 1, 3 or 4`);
    }
    if (colorSize > 0) colors.read(face, colorSize);
  }
  return cells.finish();
}

const SMALL_FACES = [CellType.empty, CellType.vertex, CellType.line];

/** The colours of vertices or faces: an index into a colour map, or 3 or 4 values. Any face may lack one. */
class Colors {
  readonly #scanner: Scanner;
  readonly #header: Header;
  readonly #indices = new List("int32");
  readonly #rgba = new List("float64");
  #components = 3;
  /** Whole numbers run to 255, and numbers with a point to 1. */
  #isSpelledReal?: boolean;

  constructor(scanner: Scanner, header: Header) {
    this.#scanner = scanner;
    this.#header = header;
  }

  read(row: number, size: number): void {
    const { real, isBinary } = this.#header, scanner = this.#scanner;
    if (size === 1) return pad(this.#indices, row, 0).push(isBinary ? real() : scanner.integer());
    if (this.#isSpelledReal === undefined) {
      const mark = scanner.mark();
      this.#isSpelledReal = isBinary || scanner.word().includes(".");
      scanner.reset(mark);
    }
    const rgba = pad(this.#rgba, 4 * row, NaN);
    for (let k = 0; k < 4; k++) rgba.push(k < size ? real() : this.#isSpelledReal ? 1 : 255);
    this.#components = Math.max(this.#components, size);
  }

  fields(location: "point" | "cell", rows: number): Field[] {
    const fields: Field[] = [], components = this.#components;
    if (this.#indices.length > 0) {
      const values = pad(this.#indices, rows, 0).finish();
      fields.push({ name: LABEL, location, components: 1, role: "label", values });
    }
    if (this.#rgba.length > 0) {
      const reals = pad(this.#rgba, 4 * rows, NaN).finish().filter((_, i) => i % 4 < components);
      const values = (this.#isSpelledReal ? undefined : exactlyAs("uint8", reals)) ?? reals;
      fields.push({ name: "color", location, components, role: "color", values });
    }
    return fields;
  }
}

function pad<T extends List<"int32"> | List<"float64">>(list: T, length: number, value: number): T {
  while (list.length < length) list.push(value);
  return list;
}
