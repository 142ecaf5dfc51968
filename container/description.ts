// What the container says of one time step: everything but the contents of its arrays.

import type { Lattice } from "../core/geometry/lattice.ts";
import { NUMBER_TYPES, type NumberType } from "../core/arrays/arrays.ts";
import type { Uses } from "../core/plugins/codec.ts";
import { MeshError } from "../core/errors.ts";
import type { Field, Mesh, MeshSet, Quantized } from "../core/mesh/mesh.ts";
import { asRecord, type Value } from "../core/mesh/value.ts";

/** An array of numbers or strings. */
export interface ArrayDescription {
  type: NumberType | "string";
  /** The number of values; for strings, of the bytes that hold them. */
  length: number;
  /** The least and the greatest finite value: for each axis of the points, or for the whole of a field. */
  range?: number[];
  quantized?: Quantized;
  /** Present if the stored values are places on this lattice. */
  lattice?: Lattice;
}

export interface FieldDescription extends ArrayDescription, Omit<Field, "values" | "indices"> {
  indexed?: boolean;
  /** The number of an earlier field, if this one has no slot and its rows follow in the slot of that one. */
  under?: number;
}

/** An array that holds the accessors of one kind, or the images, of a scene. */
export type SceneArray = [name: string, type: NumberType, components: number, length: number];

export interface SetDescription extends Omit<MeshSet, "members" | "values"> {
  /** The number of members. */
  count: number;
  /** The number of values. */
  values?: number;
}

export interface CellsDescription {
  /** Each type that occurs, and how often. */
  census: [type: number, count: number][];
  corners: number;
  /** Present if every cell has this many nodes. */
  size?: number;
  /** The length of `Cells.faces`. */
  faces?: number;
  /** True if the cells are those of the grid, and are not stored. */
  implied?: boolean;
}

export interface Description extends Pick<Mesh, "grid" | "title" | "time"> {
  points: ArrayDescription & {
    /** True if the points are all combinations of the grid's axes, which are stored in their place. */
    implied?: boolean;
  };
  cells: CellsDescription;
  fields?: FieldDescription[];
  sets?: SetDescription[];
  /** The number of bytes that hold the extras and the attachments. */
  meta?: number;
  /** Present if an attachment is a scene that was folded: the arrays that were taken out of it. */
  scene?: SceneArray[];
}

/** What was taken out of a scene, and where to find it. The names are chosen from the vocabulary. */
export interface Folds {
  /** For each accessor: 0 if it kept its data, n if that is next in the scene's array n - 1, -n if it is that of accessor n - 1. */
  source: number[];
  /** For each accessor: 0 if it kept its bounds, else those of its data (1), of points (2) or of the field n - 3. */
  range: number[];
  /** For each accessor whose bounds are those of points or of a field: the block of vertices. */
  mesh: number[];
  /** For each image: 0, or the size of its bytes, which are next in the scene's last array. */
  image: number[];
}

/** What one call of a codec made: of a whole array, or of a block of it. A link is the number of a slot that it uses. */
export type Piece = [uses: number, dataBytes: number, orderBytes: number, ...links: number[]];

/** A stored array. `blockLength` is the number of values in each piece but the last, or 0 if there is one piece. */
export type Section = [codec: string, checksum: number, blockLength: number, ...pieces: Piece[]];

/** A description, and for each of its parts a section, or how many steps back the same array is stored. */
export interface StepRecord extends Description {
  sections: (Section | number)[];
  /** A second checksum of the payloads, which lets salvage trust a bit that it has put right. */
  check?: number;
}

/** Past this many points, making an implied grid's points and cells costs more than they could save a codec. */
const MOST_OFFERED_POINTS = 1 << 18;

/** Whether codecs are told of the cells and the points. Those of a large implied grid stay unmade. */
export function offersGeometry({ points }: Description): boolean {
  return !points.implied || points.length <= 3 * MOST_OFFERED_POINTS;
}

export function packUses({ cells, points, previous = 0 }: Uses = {}): number {
  return (cells ? 1 : 0) + (points ? 2 : 0) + 4 * previous;
}

export function unpackUses(uses: number): Required<Omit<Uses, "fields">> {
  return { cells: (uses & 1) !== 0, points: (uses & 2) !== 0, previous: uses >> 2 };
}

export function piecesOf(section: Section): Piece[] {
  return section.slice(3) as Piece[];
}

/** The number of bytes in a section's payload. */
export function payloadSize(section: Section | number): number {
  return typeof section === "number" ? 0 : piecesOf(section).reduce((sum, [, data, order]) => sum + data + order, 0);
}

type Test = (value: Value | undefined) => boolean;

const count: Test = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const number: Test = (value) => typeof value === "number";
const finite: Test = Number.isFinite;
const text: Test = (value) => typeof value === "string";
const record: Test = (value) => asRecord(value) === value;
const oneOf = (...choices: Value[]): Test => (value) => choices.includes(value as Value);
const maybe = (test: Test): Test => (value) => value === undefined || test(value);
const listOf = (test: Test): Test => (value) => Array.isArray(value) && value.every(test);
const tuple = (tests: Test[], rest: Test = () => false): Test => (value) =>
  Array.isArray(value) && value.length >= tests.length && value.every((item, i) => (tests[i] ?? rest)(item));
const shape = (tests: Record<string, Test>): Test => (value) =>
  record(value) && Object.entries(tests).every(([name, test]) => test(asRecord(value)[name]));

const array = {
  length: count,
  range: maybe(listOf(number)),
  quantized: maybe(shape({ bits: count, error: number, tolerance: maybe(number) })),
  lattice: maybe(shape({ origin: listOf(finite), step: finite, exceptions: count })),
};
const piece = tuple([(uses) => count(uses) && (uses as number) < 12, count, count], count);
const isStepRecord = shape({
  points: shape({ ...array, type: oneOf("float32", "float64") }),
  cells: shape({
    census: listOf(tuple([(type) => count(type) && (type as number) < 256, count])),
    corners: count,
    size: maybe(count),
    faces: maybe(count),
  }),
  fields: maybe(listOf(shape({
    ...array,
    name: text,
    type: oneOf(...NUMBER_TYPES, "string"),
    location: oneOf("point", "cell", "corner", "mesh"),
    components: (value) => count(value) && value !== 0,
    role: maybe(text),
    componentNames: maybe(listOf(text)),
    under: maybe(count),
    extras: maybe(record),
  }))),
  sets: maybe(listOf(shape({
    name: text,
    kind: oneOf("point", "cell", "face"),
    count,
    values: maybe(count),
    role: maybe(text),
    code: maybe(number),
    extras: maybe(record),
  }))),
  grid: maybe(shape({ kind: oneOf("curvilinear", "rectilinear", "image"), dimensions: tuple([count, count, count]) })),
  title: maybe(text),
  time: maybe(number),
  meta: maybe(count),
  scene: maybe(listOf(tuple([text, oneOf(...NUMBER_TYPES), (value) => count(value) && value !== 0, count]))),
  sections: listOf((value) => (count(value) && value !== 0) || tuple([text, count, count, piece], piece)(value)),
});

/** The value as a step's record, if it has that form. */
export function toStepRecord(value: Value): StepRecord {
  if (!isStepRecord(value)) throw new MeshError("the description of the mesh is malformed");
  return value as unknown as StepRecord;
}

/** The attachments and extras that a value holds, if it has that form. */
export function toMeta(value: Value): Pick<Mesh, "attachments" | "extras"> & { folds?: Folds } {
  const attachment = shape({ kind: text, name: text, data: (data) => data !== undefined });
  const isFolds = shape({ source: listOf(number), range: listOf(number), mesh: listOf(count), image: listOf(count) });
  if (!tuple([record, listOf(attachment)], isFolds)(value)) throw new MeshError("the attachments are malformed");
  const [extras, attachments, folds] = value as unknown as [Mesh["extras"], Mesh["attachments"], Folds?];
  return { extras, attachments, folds };
}
