// Positions and their morph targets. Integers need a scale above them, and glTF has no place for it but a node or a
// skin. It goes there if nothing else would feel it. Otherwise the positions stay floats, on a grid of a power of two.
// So no node is added, and none has its origin moved.

import {
  asList,
  asRecord,
  AUTO_BITS,
  binaryStep,
  longestSide,
  type PlainArray,
  roundToStep,
  type Value,
  type ValueRecord,
} from "../../../plugin.ts";
import { type Asset, elementOf, entry, floatsOf, records } from "../asset.ts";
import { localMatrix } from "../nodes.ts";
import { setSlot } from "./attributes.ts";
import { type Edits, withValues } from "./edits.ts";
import { allowsRounding, extensionsOf } from "./extensions.ts";
import type { Group } from "./groups.ts";

const MAX_INT16 = 32767;

/** The extension of a material that gives a thickness in the units of the mesh. */
const VOLUME = "KHR_materials_volume";

export function roundPositions(asset: Asset, groups: Group[], edits: Edits): void {
  const holders = new Holders(asset);
  for (const group of groups) {
    const parts = group.blocks.flatMap((block) =>
      block.slots.filter(({ semantic }) => semantic === "POSITION").map((slot) => ({ block, slot }))
    );
    const bases = parts.filter(({ slot }) => slot.target === undefined).map(({ slot }) => slot.accessor);
    // Integers have been rounded before.
    if (bases.some((accessor) => elementOf(accessor).type !== "float32")) continue;
    const arrays = bases.map(floatsOf), limit = longestSide(arrays, 3) / (2 ** AUTO_BITS.position - 1);
    if (limit === 0) continue;

    const step = shortDecimal(limit), held = arrays.every((values) => fits(values, step)) && holders.of(group);
    for (const { block, slot } of parts) {
      const given = floatsOf(slot.accessor),
        values = held ? inSteps(given, step) : roundToStep(given, binaryStep(limit));
      setSlot(edits, block, slot, withValues(slot.accessor, values));
    }
    if (!held) continue;
    for (const node of held.nodes) scaleNode(node, step);
    for (const skin of held.skins) {
      const matrices = entry(asset, "accessors", skin.inverseBindMatrices);
      const scaled = floatsOf(matrices).map((value, at) => at % 16 < 12 ? value * step : value);
      edits.set(skin, "inverseBindMatrices", withValues(matrices, scaled));
    }
  }
}

/** A number of three digits that is a little less than `limit`, and so is short in the JSON. */
function shortDecimal(limit: number): number {
  const [digits, exponent] = limit.toExponential().split("e");
  return Number(`${digits.slice(0, 4)}e${exponent}`);
}

function fits(values: Float32Array, step: number): boolean {
  return values.every((value) => Math.abs(value) <= MAX_INT16 * step);
}

/** A morph target may reach further than 16 bits do. */
function inSteps(values: Float32Array, step: number): PlainArray {
  const steps = values.map((value) => Math.round(value / step) + 0);
  return fits(values, step) ? new Int16Array(steps) : steps;
}

function scaleNode(node: ValueRecord, step: number): void {
  const scaled = (value: Value): number => Number((Number(value) * step).toPrecision(9));
  if (node.matrix === undefined) node.scale = asList(node.scale ?? [1, 1, 1]).map(scaled);
  else node.matrix = localMatrix(node, "a node").map((value, at) => at < 12 ? scaled(value) : value);
}

/** Finds what can hold the scale of a group. */
class Holders {
  readonly #asset: Asset;
  readonly #byMesh = new Map<Value | undefined, ValueRecord[]>();
  readonly #bySkin = new Map<Value | undefined, ValueRecord[]>();
  /** The nodes whose scale is animated, or moves a skin. */
  readonly #busy: Set<ValueRecord>;

  constructor(asset: Asset) {
    const nodes = records(asset.nodes),
      channels = records(asset.animations).flatMap(({ channels }) => records(channels));
    const scaled = channels.map(({ target }) => asRecord(target)).filter(({ path }) => path === "scale");
    const joints = records(asset.skins).flatMap(({ joints }) => asList(joints));
    this.#asset = asset;
    this.#busy = new Set([...scaled.map(({ node }) => node), ...joints].map((node) => nodes[node as number]));
    for (const node of nodes) {
      for (const [map, key] of [[this.#byMesh, node.mesh], [this.#bySkin, node.skin]] as const) {
        (map.get(key) ?? map.set(key, []).get(key)!).push(node);
      }
    }
  }

  /** Undefined unless every use of the group has a place for the scale. */
  of({ meshes, blocks }: Group): { nodes: ValueRecord[]; skins: ValueRecord[] } | undefined {
    const asset = this.#asset, materials = records(asset.materials);
    // An unknown extension may use a mesh or a node from anywhere, as a collider does.
    const unknown = asList(asset.extensionsUsed).map(String).filter((name) => !allowsRounding(name));
    const hasVolume = blocks.flatMap(({ primitives }) => primitives).some(({ json }) =>
      (json.extensions === undefined ? [materials[json.material as number] ?? {}] : materials)
        .some((material) => extensionsOf(material).includes(VOLUME))
    );
    if (unknown.length > 0 || hasVolume || [...meshes].some((mesh) => !this.#byMesh.has(mesh))) return undefined;

    const users = [...meshes].flatMap((mesh) => this.#byMesh.get(mesh)!);
    const nodes = users.filter(({ skin }) => skin === undefined);
    const numbers = [...new Set(users.map(({ skin }) => skin))].filter((skin) => skin !== undefined);
    const skins = numbers.map((skin) => entry(asset, "skins", skin));
    const isFree = (node: ValueRecord): boolean =>
      !this.#busy.has(node) && [node.children, node.camera, node.extensions].every((part) => part === undefined);
    const areOwn = numbers.every((skin) => this.#bySkin.get(skin)!.every(({ mesh }) => meshes.has(mesh)));
    const haveMatrices = skins.every(({ inverseBindMatrices }) => inverseBindMatrices !== undefined);
    return nodes.every(isFree) && areOwn && haveMatrices ? { nodes, skins } : undefined;
  }
}
