// Local coordinate systems, in which a deck may give its nodes.

import { asList, asNumber, asRecord, type Value } from "../../plugin.ts";

/** x, y and z. */
export type Vector = number[];

/**
 * Where a local system lies, and what its coordinates are. Angles are in degrees. A `spherical` point is a radius, the
 * angle from z and the angle about z; a `geographic` one is a radius, the angle about z and the angle above the equator.
 */
export type Frame = {
  kind: (typeof KINDS)[number];
  origin: Vector;
  axes: Vector[];
};

const KINDS = ["rectangular", "cylindrical", "spherical", "geographic"] as const;
const DEGREE = Math.PI / 180;

/** The global system. */
export const GLOBAL: Frame = { kind: "rectangular", origin: [0, 0, 0], axes: [[1, 0, 0], [0, 1, 0], [0, 0, 1]] };

/** Whether a frame leaves every point as it is. */
export function isGlobal({ kind, origin, axes }: Frame): boolean {
  return kind === GLOBAL.kind && origin.every((x) => x === 0) &&
    axes.every((axis, i) => axis.every((x, k) => x === +(i === k)));
}

/** The frame that a value holds, if it is one. */
export function asFrame(value: Value | undefined): Frame | undefined {
  const record = asRecord(value), kind = KINDS.find((kind) => kind === record.kind);
  const vector = (list: Value | undefined): Vector => [0, 1, 2].map((k) => asNumber(asList(list)[k]) ?? 0);
  return kind && { kind, origin: vector(record.origin), axes: [0, 1, 2].map((k) => vector(asList(record.axes)[k])) };
}

export function minus(a: Vector, b: Vector): Vector {
  return a.map((x, k) => x - b[k]);
}

export function cross([a, b, c]: Vector, [x, y, z]: Vector): Vector {
  return [b * z - c * y, c * x - a * z, a * y - b * x];
}

function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function unit(vector: Vector): Vector {
  const length = Math.sqrt(dot(vector, vector));
  return vector.map((x) => x / length);
}

/** Exact at right angles, so that a part turned by 90 degrees keeps its digits. */
function cosSin(degrees: number): [number, number] {
  const quarter = (degrees / 90 % 4 + 4) % 4;
  if (!Number.isInteger(quarter)) return [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
  return [[1, 0, -1, 0][quarter], [0, 1, 0, -1][quarter]];
}

/** The frame with this z axis, and `toward` in its xz plane. Undefined if the two lie on one line. */
export function frameOf(kind: Frame["kind"], origin: Vector, z: Vector, toward: Vector): Frame | undefined {
  const y = unit(cross(z, toward)), axes = [cross(y, unit(z)), y, unit(z)];
  return axes.flat().every(Number.isFinite) ? { kind, origin, axes } : undefined;
}

/** The frame that turns a point about the line from `a` to `b`. Undefined if they are one point. */
export function rotation(a: Vector, b: Vector, degrees: number): Frame | undefined {
  const axis = unit(minus(b, a)), [cos, sin] = cosSin(degrees);
  const turn = (v: Vector): Vector =>
    cross(axis, v).map((side, k) => v[k] * cos + side * sin + axis[k] * dot(axis, v) * (1 - cos));
  const frame = { ...GLOBAL, origin: minus(a, turn(a)), axes: GLOBAL.axes.map(turn) };
  return frame.origin.every(Number.isFinite) ? frame : undefined;
}

/** The frame `inner`, given in the rectangular frame `outer`, as the global system sees it. */
export function within(outer: Frame, inner: Frame): Frame {
  const turned = { ...outer, origin: GLOBAL.origin };
  return { ...inner, origin: toGlobal(outer, inner.origin), axes: inner.axes.map((axis) => toGlobal(turned, axis)) };
}

export function toGlobal({ kind, origin, axes: [u, v, w] }: Frame, local: Vector): Vector {
  const [x, y, z] = toRectangular(kind, local);
  return origin.map((start, k) => start + (x * u[k] + y * v[k] + z * w[k]));
}

/** Undoes {@linkcode toGlobal}, but for rounding. */
export function toLocal({ kind, origin, axes }: Frame, global: Vector): Vector {
  const [x, y, z] = axes.map((axis) => dot(axis, minus(global, origin)));
  if (kind === "rectangular") return [x, y, z];
  const across = Math.hypot(x, y), about = Math.atan2(y, x) / DEGREE, above = Math.atan2(z, across) / DEGREE;
  if (kind === "cylindrical") return [across, about, z];
  return [Math.hypot(across, z), ...kind === "spherical" ? [90 - above, about] : [about, above]];
}

function toRectangular(kind: Frame["kind"], [r, second, third]: Vector): Vector {
  if (kind === "rectangular") return [r, second, third];
  const [cos2, sin2] = cosSin(second), [cos3, sin3] = cosSin(third);
  if (kind === "cylindrical") return [r * cos2, r * sin2, third];
  return kind === "spherical"
    ? [r * sin2 * cos3, r * sin2 * sin3, r * cos2]
    : [r * cos3 * cos2, r * cos3 * sin2, r * sin3];
}
