// Fits the weights of each kind of stencil to a sample of its rows, by iteratively reweighted least squares.

import { BitWriter, zigzag } from "../../../shared/kernels/assembly/encoder/bits";
import { allocate, allocateItems, allocateZeros, mark, release } from "../../../shared/kernels/assembly/memory";
import { item, setItem } from "../../decoder/assembly/mesh";
import {
  featurePair,
  FEATURES,
  predict,
  rowCount,
  rowIn,
  stencils,
  WEIGHT_BYTES,
  weights,
} from "../../decoder/assembly/model";
import { KINDS, Slot, SLOTS, STENCIL_BYTES } from "../../decoder/assembly/stencils";

/** A sample is its features, what the rule misses, and how much the values about it vary. */
const MISS: u32 = FEATURES, SPREAD: u32 = FEATURES + 1, SAMPLE_BYTES: u32 = 8 * (FEATURES + 2);
const MIN_SAMPLES: u32 = 40;

/** The normal equations, and then their Cholesky factor, as rows of a lower triangle. Row MISS is the right side. */
let matrix: usize = 0;
/** The change to the rule's weights, and each as a whole number of steps and the exponent of a step. */
let change: usize = 0, steps: usize = 0, exponents: usize = 0;

function at(array: usize, index: u32): f64 {
  return load<f64>(array + 8 * index);
}

function lineOf(index: u32): usize {
  return matrix + SAMPLE_BYTES * index;
}

/** About the logarithm to base 2. */
export function logOf(size: f64): f64 {
  return f64(i32(reinterpret<i64>(size) >> 32)) * (1.0 / 0x100000) - 1023;
}

/** Whether a guide is far nearer to a value than its neighbour is. */
export function isSharp(value: f64, guide: f64, neighbour: f64): bool {
  return 256 * abs(value - guide) < abs(value - neighbour);
}

/** Fits and writes the weights, from about `budget` rows. Rows that will be copied or guided are left out. */
export function fitWeights(writer: BitWriter, budget: u32, rounds: u32, isGuided: bool): void {
  const start = mark(), heads = allocateZeros(KINDS, 4), counts = allocateZeros(KINDS, 4);
  const links = allocateItems(rowCount, 4), samples = allocateItems(budget + 8 * MIN_SAMPLES, SAMPLE_BYTES);
  matrix = allocateItems(FEATURES + 1, SAMPLE_BYTES);
  change = allocate(WEIGHT_BYTES);
  steps = allocate(4 * FEATURES);
  exponents = allocate(4 * FEATURES);
  const stride = max<u32>(1, rowCount / (4 * budget));
  let total: u32 = 0;
  for (let k: u32 = 1; (k + 1) * stride <= rowCount; k++) {
    const turn = k * stride + (k * 0x9e3779b9 >> 16) % stride, stencil = stencils + STENCIL_BYTES * turn;
    const row = rowIn(stencil, Slot.self), value = row.value, a = rowIn(stencil, Slot.a).value;
    if (isCopy(stencil) || isGuided && (isSharp(value, row.guide, a) || isSharp(value, row.boundary, a))) continue;
    const kind = item(stencil, Slot.kind);
    setItem(links, turn, item(heads, kind));
    setItem(heads, kind, turn);
    setItem(counts, kind, item(counts, kind) + 1);
    total++;
  }
  for (let kind: u32 = 0; kind < KINDS; kind++) {
    const count = item(counts, kind), wanted = min(count, u32(u64(budget) * count / (total + 1)) + 6 * MIN_SAMPLES);
    let end = samples;
    for (let turn = item(heads, kind), due: u32 = 0; turn > 0; turn = item(links, turn)) {
      if ((due += wanted) < count) continue;
      due -= count;
      if (takeSample(stencils + STENCIL_BYTES * turn, end)) end += SAMPLE_BYTES;
    }
    const pays = end >= samples + MIN_SAMPLES * SAMPLE_BYTES && fit(samples, end, f64(count * stride), rounds);
    writer.bits(u32(pays), 1);
    if (pays) writeChange(writer, weights + WEIGHT_BYTES * kind);
  }
  release(start);
}

/** Among few distinct values a neighbour is often equal by chance, and then the others are close as well. */
function isCopy(stencil: usize): bool {
  const value = rowIn(stencil, Slot.self).value;
  const a = rowIn(stencil, Slot.a).value, b = rowIn(stencil, Slot.b).value, c = rowIn(stencil, Slot.c).value;
  return value == a || value == b || value == c;
}

function takeSample(stencil: usize, sample: usize): bool {
  const a = rowIn(stencil, Slot.a), value = rowIn(stencil, Slot.self).value, base = v128.load(changetype<usize>(a));
  let spread = abs(value - a.value);
  for (let pair: u32 = 0; pair <= SLOTS; pair++) v128.store(sample + 16 * pair, featurePair(stencil, pair, base));
  for (let slot: u32 = 1; slot < SLOTS; slot++) spread += abs(at(sample, 2 * slot));
  store<f64>(sample + 8 * MISS, value - predict(stencil));
  store<f64>(sample + 8 * SPREAD, spread);
  return spread > 1e-140;
}

/** What is still missed of a sample after the change, as a share of its spread. */
function shareMissed(sample: usize): f64 {
  let sum = f64x2.splat(0);
  for (let k: u32 = 0; k < WEIGHT_BYTES; k += 16) {
    sum = f64x2.add(sum, f64x2.mul(v128.load(sample + k), v128.load(change + k)));
  }
  return abs(at(sample, MISS) - f64x2.extract_lane(sum, 0) - f64x2.extract_lane(sum, 1)) / at(sample, SPREAD);
}

function meanLogMissed(samples: usize, end: usize): f64 {
  let sum: f64 = 0;
  for (let sample = samples; sample < end; sample += SAMPLE_BYTES) {
    const share = shareMissed(sample);
    sum += logOf(select<f64>(share, 1e9, share < 1e9) + 1e-9);
  }
  return sum / f64(u32(end - samples) / SAMPLE_BYTES);
}

/** Whether the change that is found saves more over `rows` rows than it takes to store. */
function fit(samples: usize, end: usize, rows: f64, rounds: u32): bool {
  memory.fill(change, 0, WEIGHT_BYTES);
  const before = meanLogMissed(samples, end), count = f64(u32(end - samples) / SAMPLE_BYTES);
  let after = before, bits: f64 = 0;
  for (let round: u32 = 0; round < rounds; round++) {
    const usual = reinterpret<f64>(i64((after + 1024) * 0x100000) << 32);
    memory.fill(matrix, 0, (FEATURES + 1) * SAMPLE_BYTES);
    for (let sample = samples; sample < end; sample += SAMPLE_BYTES) {
      const share = shareMissed(sample), spread = at(sample, SPREAD);
      accumulate(sample, 1 / (spread * spread * (share * share + usual * usual)));
    }
    factor();
    // With these weights a usual miss counts for about a half. A finer step would cost more than it saves.
    bits = solve(2.5 * sqrt(count / rows));
    after = meanLogMissed(samples, end);
  }
  // Each weight also fits some of the sample's noise.
  return (before - after - 0.1 * bits / count) * rows > bits;
}

// @inline
function accumulate(sample: usize, weight: f64): void {
  for (let i: u32 = 0; i <= MISS; i++) {
    const scaled = weight * at(sample, i), factor = f64x2.splat(scaled), line = lineOf(i);
    if (scaled == 0) continue;
    for (let k: u32 = 0; k <= 8 * i; k += 16) {
      v128.store(line + k, f64x2.add(v128.load(line + k), f64x2.mul(factor, v128.load(sample + k))));
    }
  }
}

/** A feature that adds nothing to those before it gets a column of zeros. */
function factor(): void {
  for (let i: u32 = 0; i <= MISS; i++) {
    const line = lineOf(i);
    for (let j: u32 = 0; j <= i; j++) {
      const other = lineOf(j), whole = at(line, j);
      let rest = whole;
      for (let k: u32 = 0; k < j; k++) rest -= at(line, k) * at(other, k);
      if (j < i) store<f64>(line + 8 * j, at(other, j) > 0 ? rest / at(other, j) : 0);
      else store<f64>(line + 8 * j, rest > 1e-13 * whole ? sqrt(rest) : 0);
    }
  }
}

/** Substitutes back, rounding each weight so that the next make up for it. Returns about the bits that they take. */
function solve(tolerance: f64): f64 {
  let bits: u32 = 0;
  for (let i = FEATURES; i-- > 0;) {
    const pivot = at(lineOf(i), i);
    let rest = at(lineOf(MISS), i);
    for (let k = i + 1; k < FEATURES; k++) rest -= at(lineOf(k), i) * at(change, k);
    const exponent = pivot > 0 ? max(-1000, min(1000, i32(nearest(logOf(tolerance / pivot))))) : 0;
    const step = reinterpret<f64>(u64(exponent + 1023) << 52), count = pivot > 0 ? nearest(rest / pivot / step) : 0;
    const whole = abs(count) < 1e9 ? i32(count) : 0;
    setItem(steps, i, whole);
    setItem(exponents, i, exponent);
    store<f64>(change + 8 * i, f64(whole) * step);
    bits += whole ? 67 - 2 * clz(zigzag(whole)) : 1;
  }
  return bits;
}

function writeChange(writer: BitWriter, own: usize): void {
  for (let k: u32 = 0, exponent = 0; k < FEATURES; k++) {
    writer.signed(item(steps, k));
    if (item(steps, k) == 0) continue;
    writer.signed(item(exponents, k) - exponent);
    exponent = item(exponents, k);
    store<f64>(own + 8 * k, at(own, k) + at(change, k));
  }
}
