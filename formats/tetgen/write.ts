import {
  asRecord,
  countAt,
  elementAt,
  type ElementType,
  type Field,
  findLabels,
  isFlat,
  LABEL,
  loseOfSets,
  loseParts,
  type Mesh,
  MeshError,
  paintLabels,
  pointCount,
  sequence,
  shapeOf,
  TextWriter,
  toFloat64,
  topDimension,
  withoutLabels,
  type WriteContext,
} from "../../plugin.ts";
import { toBoundaryCells } from "../shared/regions.ts";
import { ATTRIBUTES, BOUNDARY_FILES, ELEMENTS, filesOf } from "./syntax.ts";

/** Writes the named one of .node and .ele, and the other files beside it. */
export async function* writeTetgen(input: Mesh, context: WriteContext): AsyncGenerator<Uint8Array> {
  const { isElements, beside } = filesOf(context.name), writer = new TetgenWriter(input, context);
  const { dimension, mesh } = writer;
  if (isElements || mesh.cells.types.length > 0) {
    if (!context.writeBeside) throw new MeshError("a TetGen mesh is several files, so the output must have a folder");
  }
  if (isElements) await context.writeBeside?.(beside("node"), writer.nodes());
  else await context.writeBeside?.(beside("ele"), writer.elements());
  // Even an empty list is written, lest an older file of that name be read with the new mesh.
  for (let lower = dimension - 1; lower > 0; lower--) {
    await context.writeBeside?.(beside(BOUNDARY_FILES[lower]), writer.boundary(lower));
  }
  yield* isElements ? writer.elements() : writer.nodes();
}

/** Fits a mesh to the files, and writes each. */
class TetgenWriter {
  readonly dimension: number;
  mesh: Mesh;
  readonly #context: WriteContext;
  readonly #base: number;
  readonly #labels: Partial<Record<"point" | "cell", Int32Array>> = {};
  readonly #attributes: Partial<Record<"point" | "cell", Field>> = {};

  constructor(input: Mesh, context: WriteContext) {
    const own = asRecord(input.extras.tetgen), elements = elementsFor(input);
    this.#context = context;
    this.#base = own.base === 0 ? 0 : 1;
    this.mesh = toBoundaryCells(input, elements, context, "tetgen");
    const top = topDimension(this.mesh), mayBePlane = own.dimension ? own.dimension === 2 : top === 2;
    this.dimension = mayBePlane && top < 3 && isFlat(input) ? 2 : 3;
    for (const kind of ["point", "cell"] as const) {
      this.#attributes[kind] = this.mesh.fields.find(({ name, location, values }) =>
        name === ATTRIBUTES && location === kind && !Array.isArray(values)
      );
      this.mesh = { ...this.mesh, fields: this.mesh.fields.filter((field) => field !== this.#attributes[kind]) };
      this.#takeLabels(kind);
    }
    loseParts("tetgen", this.mesh, context);
  }

  *nodes(): Generator<Uint8Array> {
    const out = new TextWriter(this.#context), labels = this.#labels.point, count = pointCount(this.mesh);
    const points = toFloat64(this.mesh.points, "the points", this.#context), [values, width] = this.#rows("point");
    out.line(`${count} ${this.dimension} ${width} ${labels ? 1 : 0}`);
    for (let point = 0; point < count; point++) {
      out.integer(point + this.#base).text(" ").values(points, 3 * point, this.dimension);
      if (width > 0) out.text(" ").values(values, width * point, width);
      if (labels) out.text(" ").integer(labels[point]);
      if (out.line().full) yield out.take();
    }
    yield out.take();
  }

  *elements(): Generator<Uint8Array> {
    const cells = this.#cellsOf(this.dimension), [values, width] = this.#rows("cell");
    const size = cells.length > 0 ? elementAt(ELEMENTS, this.mesh, cells[0]).toFile.length : this.dimension + 1;
    const labels = cells.some((cell) => this.#labels.cell?.[cell]) ? this.#labels.cell : undefined;
    if (labels && width > 0) this.#context.lose("the labels of the elements become their last attribute");
    yield* this.#list(`${size} ${width + (labels ? 1 : 0)}`, cells, labels, values, width);
  }

  boundary(dimension: number): Generator<Uint8Array> {
    return this.#list(this.#labels.cell ? "1" : "0", this.#cellsOf(dimension), this.#labels.cell);
  }

  *#list(
    header: string,
    cells: Uint32Array,
    labels?: Int32Array,
    values?: Float64Array,
    width = 0,
  ): Generator<Uint8Array> {
    const out = new TextWriter(this.#context).line(`${cells.length} ${header}`), { offsets, indices } = this.mesh.cells;
    for (let row = 0; row < cells.length; row++) {
      const cell = cells[row], { toFile } = elementAt(ELEMENTS, this.mesh, cell);
      out.integer(row + this.#base);
      for (const node of toFile) out.text(" ").integer(indices[offsets[cell] + node] + this.#base);
      if (values?.length) out.text(" ").values(values, width * cell, width);
      if (labels) out.text(" ").integer(labels[cell]);
      if (out.line().full) yield out.take();
    }
    yield out.take();
  }

  #cellsOf(dimension: number): Uint32Array {
    const { types } = this.mesh.cells, dimensionOf = (cell: number): number => shapeOf(types[cell])!.dimension;
    const cells = sequence(types.length).filter((cell) => dimensionOf(cell) === dimension);
    if (cells.some((cell) => cell + 1 < types.length && dimensionOf(cell + 1) > dimension)) {
      this.#context.lose("tetgen lists the cells by their dimension, so their order changes");
    }
    return cells;
  }

  #rows(kind: "point" | "cell"): [values: Float64Array, width: number] {
    const field = this.#attributes[kind];
    if (!field || Array.isArray(field.values)) return [new Float64Array(0), 0];
    return [toFloat64(field.values, "the attributes", this.#context), field.components];
  }

  /** Markers and regions are the mesh's labels, or else the numbers of its sets. */
  #takeLabels(kind: "point" | "cell"): void {
    const { mesh } = this, found = findLabels(mesh, kind), sets = mesh.sets.filter((set) => set.kind === kind);
    if (found?.isDeclared && (found.field.name === LABEL || sets.length === 0)) {
      this.#labels[kind] = found.values;
      this.mesh = withoutLabels(mesh, found, this.#context);
    } else if (sets.length > 0) {
      paintLabels(sets, this.#labels[kind] = new Int32Array(countAt(mesh, kind)), this.#context);
      loseOfSets("the values", sets.filter((set) => set.values?.length), this.#context);
      this.mesh = { ...mesh, sets: mesh.sets.filter((set) => set.kind !== kind) };
    }
  }
}

/** A file has elements of one size, and a boundary has middle nodes only if the elements do. */
function elementsFor(mesh: Mesh): readonly ElementType[] {
  const linear = ELEMENTS.slice(0, 3), quadratic = ELEMENTS.slice(3), { types } = mesh.cells;
  const isQuadratic = types.every((type) => quadratic.some((element) => element.type === type));
  return isQuadratic && (topDimension(mesh) === 3 || (topDimension(mesh) === 2 && isFlat(mesh))) ? quadratic : linear;
}
