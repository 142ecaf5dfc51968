// The centroids of faces and cells, as finite volume solvers take them: a face is a fan of triangles about the mean of
// its points, and a cell is a set of pyramids about the mean of its faces' centroids.

import { afterRing, item, points } from "./mesh";

/** A face's record: its centroid, and then its normal times twice its area. */
export const FACE_BYTES: u32 = 48;

function axis(vector: usize, k: u32): f64 {
  return load<f64>(vector + 8 * k);
}

function setVector(vector: usize, x: f64, y: f64, z: f64): void {
  store<f64>(vector, x);
  store<f64>(vector, y, 8);
  store<f64>(vector, z, 16);
}

export function distance(point: u32, centre: usize): f64 {
  const at = points + 24 * point;
  const x = axis(at, 0) - axis(centre, 0), y = axis(at, 1) - axis(centre, 1), z = axis(at, 2) - axis(centre, 2);
  return sqrt(x * x + y * y + z * z);
}

export function measureFace(ring: usize, face: usize): void {
  const size = load<u32>(ring);
  let mx: f64 = 0, my: f64 = 0, mz: f64 = 0;
  for (let k: u32 = 1; k <= size; k++) {
    const at = points + 24 * item(ring, k);
    mx += axis(at, 0);
    my += axis(at, 1);
    mz += axis(at, 2);
  }
  mx /= size;
  my /= size;
  mz /= size;
  let nx: f64 = 0, ny: f64 = 0, nz: f64 = 0, cx: f64 = 0, cy: f64 = 0, cz: f64 = 0, total: f64 = 0;
  for (let k: u32 = 1; k <= size; k++) {
    const p = points + 24 * item(ring, k > 1 ? k - 1 : size), q = points + 24 * item(ring, k);
    const px = axis(p, 0) - mx, py = axis(p, 1) - my, pz = axis(p, 2) - mz;
    const qx = axis(q, 0) - mx, qy = axis(q, 1) - my, qz = axis(q, 2) - mz;
    const x = py * qz - pz * qy, y = pz * qx - px * qz, z = px * qy - py * qx, area = sqrt(x * x + y * y + z * z);
    nx += x;
    ny += y;
    nz += z;
    cx += area * (px + qx);
    cy += area * (py + qy);
    cz += area * (pz + qz);
    total += area;
  }
  const share = total > 0 ? 1 / (3 * total) : 0;
  setVector(face, mx + share * cx, my + share * cy, mz + share * cz);
  setVector(face + 24, nx, ny, nz);
}

/** Measures each of a cell's rings into `faces`, and puts the cell's centroid at `centre`. */
export function measureCell(rings: usize, faces: usize, centre: usize): void {
  const count = load<u32>(rings), end = faces + FACE_BYTES * count;
  let mx: f64 = 0, my: f64 = 0, mz: f64 = 0;
  for (let face = faces, ring = rings + 4; face < end; face += FACE_BYTES, ring = afterRing(ring)) {
    measureFace(ring, face);
    mx += axis(face, 0);
    my += axis(face, 1);
    mz += axis(face, 2);
  }
  mx /= count;
  my /= count;
  mz /= count;
  let cx: f64 = 0, cy: f64 = 0, cz: f64 = 0, total: f64 = 0;
  for (let face = faces; face < end; face += FACE_BYTES) {
    const x = axis(face, 0) - mx, y = axis(face, 1) - my, z = axis(face, 2) - mz;
    const volume = abs(x * axis(face, 3) + y * axis(face, 4) + z * axis(face, 5));
    cx += volume * x;
    cy += volume * y;
    cz += volume * z;
    total += volume;
  }
  const share = total > 0 ? 0.75 / total : 0;
  setVector(centre, mx + share * cx, my + share * cy, mz + share * cz);
}
