// Marks as the attributes of a geometry.

import { type Mesh, NO_INDEX } from "../core/mesh/mesh.ts";
import type { Colouring } from "./colouring.ts";
import { ABSENT, RAMP } from "./palette.ts";
import { MARK_SIZE, type Marks } from "./sketch.ts";
import { BufferAttribute, BufferGeometry, DataTexture, LinearFilter, SRGBColorSpace } from "./three.ts";

/** The sphere that is drawn as the unit sphere. A mesh far from the origin would lose its detail in float32. */
export interface Frame {
  centre: number[];
  radius: number;
}

/**
 * The ramp, and above it a row of white for vertices that have colours of their own. Through a texture, a face
 * blends the values at its corners and not their colours, so that every pixel has a colour of the legend.
 */
export function rampTexture(): DataTexture {
  const pixels = new Uint8ClampedArray(8 * RAMP.length).fill(255);
  RAMP.forEach((colour, i) => pixels.set(colour.map((value) => 255 * value), 4 * i));
  const texture = new DataTexture(new Uint8Array(pixels), RAMP.length, 2);
  return Object.assign(texture, {
    magFilter: LinearFilter,
    minFilter: LinearFilter,
    colorSpace: SRGBColorSpace,
    needsUpdate: true,
  });
}

export function geometryOf(marks: Marks, points: Mesh["points"], frame: Frame, colouring: Colouring): BufferGeometry {
  const count = marks.length / MARK_SIZE, { colours, values, range: [least, greatest] = [0, 0] } = colouring;
  const positions = new Float32Array(3 * count), tints = new Float32Array(3 * count), uv = new Float32Array(2 * count);
  for (let vertex = 0; vertex < count; vertex++) {
    const point = marks[MARK_SIZE * vertex], row = colouring.rowOf(marks, MARK_SIZE * vertex);
    const value = values && row !== NO_INDEX ? values[row] : NaN, isOnRamp = Number.isFinite(value);
    const share = isOnRamp && greatest > least ? (value - least) / (greatest - least) : 0.5;
    uv[2 * vertex] = (0.5 + share * (RAMP.length - 1)) / RAMP.length;
    uv[2 * vertex + 1] = isOnRamp ? 0 : 1;
    for (let k = 0; k < 3; k++) {
      positions[3 * vertex + k] = (points[3 * point + k] - frame.centre[k]) / frame.radius;
      tints[3 * vertex + k] = isOnRamp ? 1 : toLinear(colours && row !== NO_INDEX ? colours[3 * row + k] : ABSENT[k]);
    }
  }
  return new BufferGeometry()
    .setAttribute("position", new BufferAttribute(positions, 3))
    .setAttribute("color", new BufferAttribute(tints, 3))
    .setAttribute("uv", new BufferAttribute(uv, 2));
}

const LINEAR = Float32Array.from({ length: 256 }, (_, level) => {
  return level <= 10 ? level / 255 / 12.92 : ((level / 255 + 0.055) / 1.055) ** 2.4;
});

function toLinear(srgb: number): number {
  return LINEAR[Math.round(255 * Math.max(0, Math.min(1, srgb || 0)))];
}
