// Which vertices share a grid: those of one mesh, so that no crack opens between its primitives.

import {
  asRecord,
  type Attachment,
  binaryStep,
  gather,
  incidenceOf,
  longestSide,
  type Mesh,
  pointCount,
  quote,
  type Reporter,
  roundToStep,
  sequence,
  type Value,
} from "../../../plugin.ts";
import { type Asset, records } from "../asset.ts";
import { type Block, primitivesOf } from "../primitives.ts";
import { LABELS } from "../kinds.ts";
import { allowsRounding, extensionsOf } from "./extensions.ts";

/** A mesh, or several that share vertices. */
export interface Group {
  meshes: Set<Value | undefined>;
  blocks: Block[];
}

function groupsOf(asset: Asset): Group[] {
  const { primitives, blocks } = primitivesOf(asset), leaders = records(asset.meshes).map((_, mesh) => mesh);
  const leaderOf = (mesh: number): number => {
    while (leaders[mesh] !== mesh) mesh = leaders[mesh] = leaders[leaders[mesh]];
    return mesh;
  };
  const users = new Map<unknown, number>(), groups = new Map<number, Group>();
  for (const { mesh, json, block } of primitives) {
    const key = asRecord(json.attributes).POSITION ?? block;
    leaders[leaderOf(mesh)] = leaderOf(users.get(key) ?? mesh);
    users.set(key, mesh);
  }
  for (const block of blocks) {
    const leader = leaderOf(block.primitives[0].mesh);
    const group = groups.get(leader) ?? groups.set(leader, { meshes: new Set(), blocks: [] }).get(leader)!;
    group.blocks.push(block);
    for (const { mesh } of block.primitives) group.meshes.add(mesh);
  }
  return [...groups.values()];
}

/** The groups, without those that have an extension which might depend on their exact values. */
export function roundableGroups(asset: Asset, reporter: Reporter): Group[] {
  const meshes = records(asset.meshes);
  return groupsOf(asset).filter(({ blocks }) => {
    const owners = blocks.flatMap(({ primitives }) => primitives).flatMap(({ json, mesh }) => [json, meshes[mesh]]);
    const unknown = owners.flatMap(extensionsOf).find((name) => !allowsRounding(name));
    if (unknown) {
      reporter.warn(`the meshes with ${quote(unknown)} are not rounded, since it may depend on their values`);
    }
    return !unknown;
  });
}

/** Rounds only the points of a scene, each mesh on a grid of its own. Undefined if there is one mesh. */
export function roundPointsByMesh(mesh: Mesh, scene: Attachment, bits: number): Mesh | undefined {
  const groups = groupsOf(asRecord(scene.data)), count = pointCount(mesh);
  const owners = new Map(groups.flatMap(({ blocks }, group) => blocks.map(({ number }) => [number, group])));
  const labels = mesh.fields.find(({ name }) => name === LABELS.point)?.values;
  if (groups.length < 2 || !(labels instanceof Uint32Array) || labels.length !== count) return undefined;
  const indices = labels.map((block) => owners.get(block) ?? 0), points = mesh.points.slice();
  const { starts, cells: members } = incidenceOf({ offsets: sequence(count + 1), indices }, groups.length);
  let error = 0;
  for (let group = 0; group < groups.length; group++) {
    const rows = members.subarray(starts[group], starts[group + 1]), own = gather(points, rows, 3);
    const step = binaryStep(longestSide([own], 3) / (2 ** bits - 1));
    roundToStep(own, step).forEach((value, at) => points[3 * rows[Math.floor(at / 3)] + at % 3] = value);
    error = Math.max(error, step / 2);
  }
  const { quantized: earlier = { bits, error: 0 } } = mesh;
  return { ...mesh, points, quantized: { bits: Math.min(bits, earlier.bits), error: error + earlier.error } };
}
