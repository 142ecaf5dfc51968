// The codecs whose papers give a speed, each on the array that it is for, beside fflate on that array.

import { deflateSync, inflateSync } from "npm:fflate@0.8.4";
import { bytesOf } from "../../core/arrays/arrays.ts";
import { decodeJob } from "../../core/plugins/jobs.ts";
import { registry } from "../../mod.ts";
import { apart, markdown, peakOf, ratio, received, time } from "./measure.ts";
import { isAll } from "./samples.ts";

/** The meshes that each codec is for. */
const CASES = {
  "hex-dfcm": (mesh) => isAll(mesh, "hexahedron"),
  "tet-front": (mesh) => isAll(mesh, "tetra"),
  "tour": ({ cells }) => cells.types.length === 0,
};

function jobOf({ points, cells, fields }, reorder) {
  const count = cells.types.length, values = count > 0 ? cells.indices : points;
  const part = count > 0
    ? { kind: "indices", type: "uint32", components: values.length / count, location: "mesh" }
    : { kind: "points", type: `float${8 * points.BYTES_PER_ELEMENT}`, components: 3, location: "point" };
  const given = count > 0 ? { points } : { pointFields: fields };
  const context = { ...given, level: "default", reorder, layout: cells, pointCount: points.length / 3, previous: [] };
  return { values, part: { ...part, length: values.length }, context };
}

async function measure(codec, mesh) {
  const { values, part, context } = jobOf(mesh, codec.reorders ?? false), count = part.length / part.components;
  const encode = () => codec.encode(values, part, { ...context, cache: new Map() });
  let encoding;
  const peak = await peakOf(() => encoding = encode()), order = encoding.reordering?.points;
  const points = context.points && order
    ? mesh.points.map((_, i) => mesh.points[3 * order[i / 3 | 0] + i % 3])
    : context.points;
  const decode = () => decodeJob(codec, { encoding, part, context: { ...context, points, cache: new Map() } });
  const deflate = () => deflateSync(bytesOf(values), { level: 6 }), deflated = deflate();
  const inflate = () => inflateSync(deflated, { out: new Uint8Array(values.byteLength) });
  const [ours, back, theirs, theirsBack] = [
    await time(encode),
    await time(decode),
    await time(deflate),
    await time(inflate),
  ];
  const bits = 8 * (encoding.data.length + (encoding.order?.length ?? 0)) / count;
  return [
    bits.toFixed(2),
    (count / ours / 1000).toFixed(2),
    ratio(theirs / ours),
    `${ratio(theirs / back)} / ${ratio(theirsBack / back)}`,
    count > 1e6 ? (peak / count).toFixed(0) : "",
  ];
}

export async function benchCodecs(samples) {
  const rows = [];
  for (const [codec, takes] of Object.entries(CASES)) {
    for (const { name, mesh } of samples.filter(({ mesh }) => takes(mesh) && mesh.points.length > 9e4)) {
      rows.push([`\`${codec}\``, name, ...await apart("named_codecs.ts", codec, mesh)]);
    }
  }
  const speeds = ["Millions a second", "Encoding speed", "Decoding speed, to deflate / inflate"];
  return markdown(["Codec", "Mesh", "Bits each", ...speeds, "Memory each, bytes"], rows);
}

if (import.meta.main) {
  const { name, mesh } = received();
  console.log(JSON.stringify(await measure(registry.codec(name), mesh)));
}
