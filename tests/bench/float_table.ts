// Table 1 of Isenburg, Lindstrom and Snoeyink, "Lossless Compression of Floating-Point Geometry" (CAD '04).

import { typeOf } from "../../core/arrays/arrays.ts";
import { compress, type Mesh, pointCount } from "../../mod.ts";
import { bytesOfRole } from "../codecs/harness.ts";

const PRECISIONS = [16, 18, 20, 22, 24, undefined];
const CHOICES = { "float-split": ["float-split"], automatic: [] };

/**
 * A Markdown table of the bits a vertex that the points take, quantized to each precision and lossless, with the order
 * kept. Values that quantizing leaves as they are count too.
 */
export async function floatTable(meshes: { name: string; mesh: Mesh }[]): Promise<string> {
  const rows = [
    ["Mesh", "Type", "Codec", ...PRECISIONS.map((bits) => bits ? `${bits} bits` : "Lossless")],
    ["---", "---", "---", ...PRECISIONS.map(() => "---:")],
  ];
  for (const { name, mesh } of meshes) {
    for (const [choice, codecs] of Object.entries(CHOICES)) {
      const row = [name, typeOf(mesh.points), choice];
      for (const quantize of PRECISIONS) {
        const container = await compress(mesh, { codecs, quantize, onWarning: () => {} });
        row.push((8 * await bytesOfRole(container, "points") / pointCount(mesh)).toFixed(2));
      }
      rows.push(row);
    }
  }
  return rows.map((row) => `| ${row.join(" | ")} |\n`).join("");
}
