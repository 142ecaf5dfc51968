// Takes out of a glTF scene what the number codecs store better, and what can be worked out again. The accessors of
// one kind become one array, so that a thousand short animation tracks cost one section. `null` holds the place of
// each thing that is taken out, which keeps the order of the names.

import { concat, fromBytes, isBig, type NumberArray, type PlainArray, sameBits } from "../core/arrays/arrays.ts";
import { crc32 } from "../core/bytes/crc32.ts";
import { firstEqualRows } from "../core/geometry/equal_rows.ts";
import type { Attachment, Mesh } from "../core/mesh/mesh.ts";
import { asBytes, asList, asRecord, isSameValue, type Value, type ValueRecord } from "../core/mesh/value.ts";
import type { ArrayDescription, FieldDescription, Folds } from "./description.ts";
import {
  BLOCK_FIELD,
  type Bounds,
  boundsByBlock,
  type Element,
  elementOf,
  FIRST_FIELD,
  KEPT,
  OWN_DATA,
  placeOfImage,
  POINTS,
  recordsOf,
  scaledBounds,
  sceneOf,
} from "./scene_parts.ts";
import { canStack } from "./slots.ts";

/** Accessors of one kind, and an image, stay in the scene below these sizes: a section would cost more than it saves. */
const MIN_ARRAY_BYTES = 96, MIN_IMAGE_BYTES = 1024;
/** Morph targets share a slot if together they have less than this share of the distinct rows that they have apart. */
const MAX_STACKED_SHARE = 0.75;

interface NamedArray {
  name: string;
  components: number;
  values: NumberArray;
}

export interface Folded {
  attachments: Attachment[];
  folds: Folds;
  arrays: NamedArray[];
}

/** An accessor that has all its data. */
interface Filled extends Element {
  index: number;
  data: Uint8Array;
}

/** Undefined if the mesh has no scene. The mesh is not changed. */
export function foldScene(mesh: Mesh, points: ArrayDescription, fields: FieldDescription[]): Folded | undefined {
  const attachment = sceneOf(mesh.attachments);
  if (!attachment || asRecord(attachment.data) !== attachment.data) return undefined;
  const scene = { ...asRecord(attachment.data) }, arrays: NamedArray[] = [];
  const [accessors, images] = ["accessors", "images"].map((list) => {
    const copies = asList(scene[list]).map((entry) => asRecord(entry) === entry ? { ...entry } : entry);
    return recordsOf(Array.isArray(scene[list]) ? scene[list] = copies : []);
  });
  const filled = accessors.map((accessor, index): Filled | undefined => {
    const element = elementOf(accessor), data = asBytes(accessor.data);
    return element && data?.length === element.bytes ? { ...element, index, data } : undefined;
  });
  const folds = {
    ...foldBounds(accessors, filled, new BoundsFinder(mesh, points, fields)),
    source: foldData(accessors, filled, usesOf(scene), arrays),
    image: foldImages(images, arrays),
  };
  const attachments = mesh.attachments.with(mesh.attachments.indexOf(attachment), { ...attachment, data: scene });
  return { attachments, folds, arrays };
}

/** What animations and skins use each accessor for. */
function usesOf(scene: ValueRecord): Map<Value | undefined, string> {
  const uses = new Map<Value | undefined, string>();
  for (const skin of recordsOf(scene.skins)) uses.set(skin.inverseBindMatrices, "inverseBindMatrices");
  for (const animation of recordsOf(scene.animations)) {
    const samplers = recordsOf(animation.samplers);
    for (const { sampler, target } of recordsOf(animation.channels)) {
      const { input, output } = asRecord(samplers[sampler as number]), { path } = asRecord(target);
      uses.set(input, "times").set(output, typeof path === "string" ? path : "other");
    }
  }
  for (const node of recordsOf(scene.nodes)) {
    const { attributes } = asRecord(asRecord(node.extensions).EXT_mesh_gpu_instancing);
    for (const [name, accessor] of Object.entries(asRecord(attributes))) uses.set(accessor, `instance ${name}`);
  }
  return uses;
}

function foldData(
  accessors: ValueRecord[],
  filled: (Filled | undefined)[],
  uses: Map<Value | undefined, string>,
  arrays: NamedArray[],
): number[] {
  const sources = accessors.map(() => 0), firsts = new Map<string, Filled>(), kinds = new Map<string, Filled[]>();
  for (const each of filled.filter((each) => each !== undefined)) {
    const { index, data, type, components } = each, sum = `${type} ${components} ${crc32(data)}`;
    const first = firsts.get(sum);
    const kind = `${type} ${components} ${uses.get(index)}`;
    if (first && sameBits(first.data, data)) sources[index] = -first.index - 1;
    else (kinds.get(kind) ?? kinds.set(kind, []).get(kind)!).push(each);
    if (!first) firsts.set(sum, each);
  }
  for (const members of kinds.values()) {
    const bytes = concat("uint8", members.map(({ data }) => data)), [{ index, type, components }] = members;
    if (bytes.length < MIN_ARRAY_BYTES) continue;
    arrays.push({ name: uses.get(index) ?? "other", components, values: fromBytes(type, bytes) });
    for (const { index } of members) sources[index] = arrays.length;
  }
  sources.forEach((source, index) => source !== 0 && (accessors[index].data = null));
  return sources;
}

function foldImages(images: ValueRecord[], arrays: NamedArray[]): number[] {
  const taken: Uint8Array[] = [];
  const sizes = images.map((image) => {
    const place = placeOfImage(image), bytes = asBytes(image[place]);
    if (!bytes || bytes.length < MIN_IMAGE_BYTES) return 0;
    image[place] = null;
    taken.push(bytes);
    return bytes.length;
  });
  if (taken.length > 0) arrays.push({ name: "images", components: 1, values: concat("uint8", taken) });
  return sizes;
}

function foldBounds(
  accessors: ValueRecord[],
  filled: (Filled | undefined)[],
  finder: BoundsFinder,
): Pick<Folds, "range" | "mesh"> {
  const mesh: number[] = [];
  const range = accessors.map((accessor, index) => {
    const given = { min: accessor.min, max: accessor.max }, own = filled[index], element = elementOf(accessor);
    if (!given.min || !element) return KEPT;
    const isOwn = own && isSameValue(given, { ...boundsByBlock(fromBytes(own.type, own.data), own.components).get(0) });
    const found = isOwn ? undefined : finder.find(given, element.unit);
    if (isOwn || found) accessor.min = accessor.max = null;
    if (found) mesh.push(found.block);
    return isOwn ? OWN_DATA : found?.range ?? KEPT;
  });
  return { range, mesh };
}

/** Finds the block of points, or of a field, that has given bounds. */
class BoundsFinder {
  readonly #columns: { range: number; blocks: Map<number, Bounds> }[];
  /** For each unit that the points are scaled by: the places, by the text of their bounds. */
  readonly #places = new Map<number, Map<string, { range: number; block: number; bounds: Bounds }>>();

  constructor(mesh: Mesh, points: ArrayDescription, fields: FieldDescription[]) {
    const labels = mesh.fields.find(({ name }) => name === BLOCK_FIELD)?.values;
    const columns = [{ location: "point", components: 3, values: mesh.points }, ...mesh.fields];
    // The decoder has other values where they are rounded.
    this.#columns = columns.flatMap(({ location, components, values }, i) => {
      if (location !== "point" || Array.isArray(values) || isBig(values) || [points, ...fields][i].lattice) return [];
      return { range: i + FIRST_FIELD - 1, blocks: boundsByBlock(values as PlainArray, components, labels) };
    });
  }

  find(given: ValueRecord, unit: number): { range: number; block: number } | undefined {
    if (!this.#places.has(unit)) {
      const all = this.#columns.flatMap(({ range, blocks }) =>
        Array.from(blocks, ([block, own]) => ({ range, block, bounds: scaledBounds(own, range === POINTS ? unit : 1) }))
      );
      this.#places.set(unit, new Map(all.reverse().map((place) => [textOf({ ...place.bounds }), place])));
    }
    const place = this.#places.get(unit)!.get(textOf(given));
    return place && isSameValue(given, { ...place.bounds }) ? place : undefined;
  }
}

function textOf({ min, max }: ValueRecord): string {
  return [...asList(min), ...asList(max)].map((value) => typeof value === "number" ? value : "").join();
}

/** The numbers of the fields that are to share a slot: morph targets that repeat each other's rows. */
export function stacksOf(mesh: Mesh, fields: FieldDescription[]): number[][] {
  const semantics = new Map<string, number[]>();
  fields.forEach((field, i) => {
    const [, semantic] = /^target \d+ (.*)/.exec(field.name) ?? [], stack = semantics.get(semantic) ?? [];
    if (semantic && canStack(fields[stack[0] ?? i], field)) semantics.set(semantic, [...stack, i]);
  });
  return [...semantics.values()].filter((stack) => {
    const { components, type } = fields[stack[0]], arrays = stack.map((i) => mesh.fields[i].values as NumberArray);
    const distinct = (values: NumberArray): number =>
      firstEqualRows([values], values.length / components).filter((first, row) => first === row).length;
    const apart = arrays.reduce((sum, values) => sum + distinct(values), 0);
    return stack.length > 1 && distinct(concat(type as Element["type"], arrays)) < MAX_STACKED_SHARE * apart;
  });
}
