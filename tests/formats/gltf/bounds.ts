// Holds a rounded glTF file to its original, as glTF Transform reads both. Vertices must be in the same order.

import { assert } from "../../assert.ts";
import { jsonOf, rootOf } from "./peers.ts";

const rowsOf = (accessor) => Array.from({ length: accessor.getCount() }, (_, i) => accessor.getElement(i, []));
const dot = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);
const lengthOf = (row) => Math.sqrt(dot(row, row));
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const gap = (a, b) => largest(a.map((value, k) => value - b[k]));
const degrees = (a, b) => Math.acos(Math.min(1, dot(a, b) / lengthOf(a) / lengthOf(b))) * 180 / Math.PI;

function sideOf(rows) {
  const ends = (pick) => rows.reduce((a, b) => a.map((value, k) => pick(value, b[k])));
  return gap(ends(Math.max), ends(Math.min));
}

function within(error, bound, what) {
  assert.ok(error <= bound * 1.01, `${what}: ${error} exceeds ${bound}`);
}

/** The matrix that takes a node's vertices to its parent, or to its first joint. */
function matrixOf(node) {
  return node.getSkin()?.getInverseBindMatrices()?.getElement(0, []) ?? node.getMatrix();
}

function checkAttribute(name, given, rounded) {
  const side = name.startsWith("TEXCOORD") && sideOf(given);
  given.forEach((row, i) => {
    const ours = rounded[i];
    if (name === "NORMAL" || name === "TANGENT") {
      within(degrees(row.slice(0, 3), ours.slice(0, 3)), 1.3, name);
      within(Math.abs(lengthOf(ours.slice(0, 3)) - 1), Math.sqrt(3) / 254, `the length of ${name}`);
      assert.equal(ours[3], row[3]);
    } else if (side !== false) within(gap(row, ours), (side || 1) / 4095, name);
    else if (name.startsWith("COLOR")) within(gap(row, ours), 0.5 / 255, name);
    else if (!/^(JOINTS|WEIGHTS)/.test(name)) assert.deepEqual(ours, row);
  });
}

function checkSkin(given, rounded) {
  const sets = rounded.listSemantics().filter((name) => name.startsWith("WEIGHTS"));
  const sums = [], totals = [];
  const rows = sets.map((name) => rowsOf(given.getAttribute(name)).flat());
  for (const weights of rows) weights.forEach((weight, at) => totals[at >> 2] = (totals[at >> 2] ?? 0) + weight);
  for (const name of sets) {
    const [was, is] = [given, rounded].map((each) => each.getAttribute(name.replace("WEIGHTS", "JOINTS")).getArray());
    rounded.getAttribute(name).getArray().forEach((weight, at) => {
      sums[at >> 2] = (sums[at >> 2] ?? 0) + weight;
      // The original's weights need not sum to 1. Engines scale them.
      within(Math.abs(weight / 255 - rows[sets.indexOf(name)][at] / totals[at >> 2]), 1 / 255, name);
      if (weight > 0) assert.equal(is[at], was[at]);
    });
  }
  assert.ok(sums.every((sum) => sum === 255), "the weights sum to 1");
}

function checkNode(given, rounded) {
  const [before, after] = [given, rounded].map(matrixOf), primitives = given.getMesh()?.listPrimitives() ?? [];
  const scale = lengthOf(after.slice(0, 12)) / lengthOf(before.slice(0, 12));
  within(gap(before, after.map((value, at) => at < 12 ? value / scale : value)), 1e-6 * largest(before), "a matrix");
  if (primitives.length === 0) return within(Math.abs(scale - 1), 1e-6, "the scale of a node without a mesh");
  const side = sideOf(primitives.flatMap((primitive) => rowsOf(primitive.getAttribute("POSITION"))));
  primitives.forEach((primitive, p) => {
    const other = rounded.getMesh().listPrimitives()[p];
    [primitive, ...primitive.listTargets()].forEach((owner, t) => {
      const copy = t > 0 ? other.listTargets()[t - 1] : other;
      assert.deepEqual(copy.listSemantics(), owner.listSemantics());
      for (const name of owner.listSemantics()) {
        const [was, is] = [owner, copy].map((each) => rowsOf(each.getAttribute(name)));
        const worst = (factor) => largest(was.map((row, i) => gap(row, is[i].map((value) => value * factor))));
        if (name === "POSITION") within(worst(scale), side / 16383 / 2, name);
        else if (t > 0) within(worst(1), 0.5 / 127, `a target's ${name}`);
        else checkAttribute(name, was, is);
      }
    });
    checkSkin(primitive, other);
  });
}

/** The value of a track at any time, by appendix C of the specification. */
function playerOf(sampler, isRotation) {
  const times = sampler.getInput().getArray(), numbers = rowsOf(sampler.getOutput()).flat();
  const width = numbers.length / times.length, row = (key) => numbers.slice(key * width, (key + 1) * width);
  return (time) => {
    const key = Math.max(0, times.findLastIndex((other) => other <= time)), mode = sampler.getInterpolation();
    const next = Math.min(key + 1, times.length - 1), span = times[next] - times[key], a = row(key), b = row(next);
    const t = mode === "STEP" || span === 0 ? 0 : (time - times[key]) / span;
    if (mode === "CUBICSPLINE") {
      const n = width / 3, rise = 3 * t * t - 2 * t ** 3;
      return a.slice(n, 2 * n).map((value, k) =>
        value * (1 - rise) + b[n + k] * rise + span * t * (1 - t) * ((1 - t) * a[2 * n + k] - t * b[k])
      );
    }
    if (!isRotation) return a.map((value, k) => value + t * (b[k] - value));
    const angle = Math.acos(Math.min(1, Math.abs(dot(a, b)))) || 1e-9, sign = dot(a, b) < 0 ? -1 : 1;
    return a.map((value, k) =>
      (value * Math.sin((1 - t) * angle) + sign * b[k] * Math.sin(t * angle)) / Math.sin(angle)
    );
  };
}

function checkChannel(given, rounded) {
  const path = given.getTargetPath(), [was, is] = [given, rounded].map((channel) => channel.getSampler());
  const [play, replay] = [was, is].map((sampler) => playerOf(sampler, path === "rotation"));
  const times = [...was.getInput().getArray()],
    kept = is.getInput().getArray(),
    reach = largest(was.getOutput().getArray());
  assert.deepEqual([kept[0], kept.at(-1)], [times[0], times.at(-1)]);
  for (const time of times.flatMap((time, key) => [time, (time + (times[key + 1] ?? time)) / 2])) {
    const a = play(time), b = replay(time);
    if (path !== "rotation") within(gap(a, b), path === "weights" ? 1 / 255 : reach / 2 ** 14, path);
    else {
      within(2 * degrees(a, b.map((value) => value * Math.sign(dot(a, b)))), 0.16, path);
      if (is.getInterpolation() !== "CUBICSPLINE") within(Math.abs(lengthOf(b) - 1), 1e-4, "the length of a rotation");
    }
  }
}

/** What rounding must keep as it is. */
function structureOf(bytes) {
  const { nodes = [], meshes = [], animations = [], skins = [], images = [], ...json } = jsonOf(bytes);
  const without = (list, ...keys) =>
    list.map((each) => Object.entries(each).filter(([key]) => !keys.includes(key)).sort());
  return [
    without([json], "accessors", "buffers", "bufferViews", "extensionsUsed", "extensionsRequired"),
    (json.extensionsUsed ?? []).filter((name) => !/meshopt|quantization/.test(name)),
    without(
      nodes.map((node) => ({ ...node, extensions: Object.keys(node.extensions ?? {}) })),
      "matrix",
      "translation",
      "rotation",
      "scale",
    ),
    without(meshes, "primitives"),
    without(meshes.flatMap(({ primitives }) => primitives), "attributes", "indices", "targets", "mode"),
    without(animations, "samplers"),
    without(skins, "inverseBindMatrices"),
    without(images, "bufferView"),
  ];
}

/** Asserts the bounds that docs/formats/gltf.md gives, and that all else is the same. */
export async function assertWithinBounds(bytes, original) {
  assert.deepEqual(structureOf(bytes), structureOf(original));
  const [given, rounded] = await Promise.all([original, bytes].map(rootOf));
  const channelsOf = (root) => root.listAnimations().flatMap((animation) => animation.listChannels());
  const nodes = rounded.listNodes(), channels = channelsOf(rounded);
  given.listNodes().forEach((node, i) => checkNode(node, nodes[i]));
  channelsOf(given).forEach((channel, i) => checkChannel(channel, channels[i]));
}
