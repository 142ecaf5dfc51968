// Whether the encoder's own choice for quantized arrays loses to a codec that the user could have named.

import { isFloat } from "../../core/arrays/arrays.ts";
import { compress } from "../../mod.ts";
import { markdown } from "./measure.ts";

const RIVALS = ["float-split", "hex-spectral", "tour", "stencil", "least-squares", "delta-ans", "deflate"];
const WAYS = [[10, false], [14, true], [20, false]];

async function measure(mesh, bits, reorder) {
  const fields = Object.fromEntries(
    mesh.fields.filter(({ values }) => isFloat(values)).map(({ name }) => [name, bits]),
  );
  const options = { level: "max", reorder, quantize: { points: bits, fields }, onWarning() {} };
  let best = { size: Infinity };
  for (const name of RIVALS) {
    const bytes = await compress(mesh, { ...options, codecs: [name] }).catch((error) => {
      if (!/applies to no array/.test(error.message)) throw error;
    });
    if (bytes?.length < best.size) best = { name, size: bytes.length };
  }
  return `${((await compress(mesh, options)).length / best.size).toFixed(3)}, \`${best.name}\``;
}

export async function benchChoice(samples) {
  const rows = [];
  for (const { name, mesh } of samples) {
    const row = [name];
    for (const [bits, reorder] of WAYS) row.push(await measure(mesh, bits, reorder));
    console.error(row.join("  "));
    rows.push(row);
  }
  return markdown(["Mesh", ...WAYS.map(([bits, reorder]) => `${bits} bits${reorder ? ", reordered" : ""}`)], rows);
}
