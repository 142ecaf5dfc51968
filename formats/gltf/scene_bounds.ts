// The box around what a scene shows before any animation: each instance in its place, and each skin on its joints.

import { asRecord, type ValueRecord } from "../../plugin.ts";
import { type Asset, elementOf, entry, floatsOf, records, valuesOf } from "./asset.ts";
import { instancesOf } from "./instances.ts";
import { jointsOf, worldMatrices } from "./joints.ts";
import { IDENTITY, type Matrix, placementsOf, transform } from "./nodes.ts";

/** Where one node would place more points than this, the corners of their box stand for them. */
const MAX_PLACED = 1 << 22;

class Box {
  /** The least and the greatest x, then y, then z. */
  readonly sides = [Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity];

  add(points: Float32Array): this {
    for (let at = 0; at < points.length; at++) {
      const side = at % 3 * 2, value = points[at] + 0;
      if (value < this.sides[side] && value > -Infinity) this.sides[side] = value;
      if (value > this.sides[side + 1] && value < Infinity) this.sides[side + 1] = value;
    }
    return this;
  }

  corners(): Float32Array {
    return Float32Array.from({ length: 24 }, (_, at) => this.sides[at % 3 * 2 + (at / 3 >> at % 3 & 1)]);
  }
}

/** As a summary has its bounds, or undefined if nothing is drawn. Morph targets are left out. */
export function sceneBounds(asset: Asset): number[] | undefined {
  const box = new Box(), worldOf = worldMatrices(asset);
  for (const placement of placementsOf(asset)) {
    const { count, matrixAt } = instancesOf(asset, placement), { skin } = placement.node;
    const joints = skin === undefined ? undefined : jointsOf(asset, entry(asset, "skins", skin), worldOf);
    for (const primitive of records(entry(asset, "meshes", placement.mesh).primitives)) {
      const attributes = asRecord(primitive.attributes);
      if (attributes.POSITION === undefined) continue;
      let points = floatsOf(entry(asset, "accessors", attributes.POSITION));
      if (joints && attributes.JOINTS_0 !== undefined) points = skinned(asset, points, attributes, joints);
      if (count > 1 && count * points.length > 3 * MAX_PLACED) points = new Box().add(points).corners();
      for (let instance = 0; instance < count; instance++) {
        const placed = points.slice();
        transform(placed, 3, matrixAt(instance), 1);
        box.add(placed);
      }
    }
  }
  return box.sides.every(Number.isFinite) ? box.sides : undefined;
}

/** Section 3.7.3 of the glTF 2.0 specification. */
function skinned(asset: Asset, points: Float32Array, attributes: ValueRecord, matrices: Matrix[]): Float32Array {
  const moved = new Float32Array(points.length);
  for (let set = 0; attributes[`JOINTS_${set}`] !== undefined && attributes[`WEIGHTS_${set}`] !== undefined; set++) {
    const accessor = entry(asset, "accessors", attributes[`JOINTS_${set}`]), { components } = elementOf(accessor);
    const joints = valuesOf(accessor), weights = floatsOf(entry(asset, "accessors", attributes[`WEIGHTS_${set}`]));
    for (let i = 0; i < joints.length; i++) {
      const at = 3 * Math.floor(i / components), m = matrices[joints[i]] ?? IDENTITY;
      for (let k = 0; k < 3 && weights[i] > 0; k++) {
        moved[at + k] += weights[i] *
          (m[k] * points[at] + m[4 + k] * points[at + 1] + m[8 + k] * points[at + 2] + m[12 + k]);
      }
    }
  }
  return moved;
}
