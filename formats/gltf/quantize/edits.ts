// Replacing accessors. One accessor may have several users that each round it their own way, and several may come out
// equal, so an edit belongs to the place that refers to an accessor, and the list is made anew at the end.

import {
  asBytes,
  asList,
  asRecord,
  crc32,
  type PlainArray,
  sameBits,
  type Value,
  type ValueRecord,
} from "../../../plugin.ts";
import { accessorOf, type Asset, elementOf, entry, records, setBounds } from "../asset.ts";
import { INSTANCING } from "../instances.ts";
import { isPlain } from "./extensions.ts";

/** A place in the JSON that holds the number of an accessor. Accessors of different `use` are never merged. */
interface Reference {
  owner: ValueRecord;
  key: string;
  use: string;
}

/** A copy of an accessor, with other values in elements of the same shape. */
export function withValues(accessor: ValueRecord, values: PlainArray, normalized = false): ValueRecord {
  const contents = accessorOf(values, elementOf(accessor).components);
  const { normalized: _, ...made } = { ...accessor, ...contents, type: accessor.type } as ValueRecord;
  if (made.min || made.max) setBounds(made);
  return normalized ? { ...made, normalized } : made;
}

export class Edits {
  readonly #asset: Asset;
  readonly #edits = new Map<ValueRecord, Map<string, ValueRecord>>();

  constructor(asset: Asset) {
    this.#asset = asset;
  }

  /** Has `owner[key]` refer to this accessor, from {@linkcode apply} on. */
  set(owner: ValueRecord, key: string, accessor: ValueRecord): void {
    (this.#edits.get(owner) ?? this.#edits.set(owner, new Map()).get(owner)!).set(key, accessor);
  }

  /** An accessor whose number occurs in an unknown extension keeps that number and its values. */
  apply(): void {
    const asset = this.#asset, old = records(asset.accessors), references = referencesOf(asset), equals = new Equals();
    const chosen = references.map(({ owner, key, use }) =>
      equals.first(this.#edits.get(owner)?.get(key) ?? entry(asset, "accessors", owner[key]), use)
    );
    const heirs = old.map((): ValueRecord[] => []);
    references.forEach(({ owner, key }, i) => heirs[owner[key] as number].push(chosen[i]));
    const pinned = numbersInExtensions(asset), free = new Set(heirs.flatMap((list, i) => list[0] ? list : [old[i]]));
    old.forEach((accessor, i) => pinned.has(i) && free.delete(accessor));

    const list: ValueRecord[] = [], queue = [...free].reverse(), last = old.findLastIndex((_, i) => pinned.has(i));
    while (queue.length > 0 || list.length <= last) {
      list.push((pinned.has(list.length) ? old[list.length] : undefined) ?? queue.pop() ?? { ...old[list.length] });
    }
    const numbers = new Map(list.map((accessor, number) => [accessor, number]));
    references.forEach(({ owner, key }, i) => owner[key] = numbers.get(chosen[i]));
    if (list.length > 0) asset.accessors = list;
  }
}

function referencesOf(asset: Asset): Reference[] {
  const all = (owner: ValueRecord, use: string, keys = Object.keys(owner)): Reference[] =>
    keys.filter((key) => owner[key] !== undefined).map((key) => ({ owner, key, use: use || key }));
  return [
    ...records(asset.meshes).flatMap(({ primitives }) => records(primitives)).flatMap((primitive) => [
      ...[asRecord(primitive.attributes), ...records(primitive.targets)].flatMap((owner) => all(owner, "vertices")),
      ...all(primitive, "", ["indices"]),
    ]),
    ...records(asset.skins).flatMap((skin) => all(skin, "", ["inverseBindMatrices"])),
    ...records(asset.animations).flatMap(({ samplers }) => records(samplers))
      .flatMap((sampler) => all(sampler, "", ["input", "output"])),
    ...records(asset.nodes).flatMap((node) => all(instanceAttributes(node), "instances")),
  ];
}

export function instanceAttributes(node: ValueRecord): ValueRecord {
  return asRecord(asRecord(asRecord(node.extensions)[INSTANCING]).attributes);
}

function numbersInExtensions(asset: Asset): Set<number> {
  const numbers = new Set<number>();
  const visit = (value: Value | undefined, isInside: boolean): void => {
    if (typeof value === "number" && isInside) numbers.add(value);
    for (const item of asList(value)) visit(item, isInside);
    for (const [key, item] of Object.entries(asRecord(value))) {
      if (key !== "extensions") visit(item, isInside);
      else {
        for (const [name, body] of Object.entries(asRecord(item))) visit(body, !isPlain(name) && name !== INSTANCING);
      }
    }
  };
  visit(asset, false);
  return numbers;
}

/** Finds the first of the accessors that are equal in all their properties and values. */
class Equals {
  readonly #byContents = new Map<string, ValueRecord>();
  readonly #sums = new Map<Uint8Array, number>();

  first(accessor: ValueRecord, use: string): ValueRecord {
    const data = asBytes(accessor.data)!, sum = this.#sums.get(data) ?? this.#sums.set(data, crc32(data)).get(data);
    const key = JSON.stringify([use, { ...accessor, data: sum }]), first = this.#byContents.get(key);
    if (!first) this.#byContents.set(key, accessor);
    return first && (first === accessor || sameBits(asBytes(first.data)!, data)) ? first : accessor;
  }
}
