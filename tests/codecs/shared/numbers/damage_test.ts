// Damaged streams through the kernels for numbers. FUZZ_CASES makes the run longer.

import { deltaAns } from "../../../../codecs/delta-ans/codec.ts";
import { stencil } from "../../../../codecs/stencil/codec.ts";
import { newArray } from "../../../../core/arrays/arrays.ts";
import { MeshError } from "../../../../mod.ts";
import { assert } from "../../../assert.ts";
import { mutateBytes } from "../../../fuzz/mutate.ts";
import { assertSameBits } from "../../../io.ts";
import { seeded } from "../../../random.ts";
import { noise, solverStep } from "../../stencil/meshes.ts";
import { jobOf } from "./trips.ts";

const CASES = Number(Deno.env.get("FUZZ_CASES") ?? 150);
const { points, cells, fields: [onPoints, onCells] } = solverStep(4, 1), { length } = points;
const known = { values: onCells.values, part: jobOf(onCells.values, "default", onCells).part };
const arrays = [
  onPoints.values,
  noise(length, 1, Float64Array).map((x, i) => i % 50 ? +x.toFixed(3) : NaN),
  Int16Array.from(noise(length, 2), (x, i) => i % 90 < 45 ? 9 * x : i % 9 * 999),
];

for (const codec of [deltaAns, stencil]) {
  Deno.test(`a damaged stream of ${codec.name} ends, and leaves the next call right`, () => {
    const random = seeded(1);
    for (const values of arrays) {
      const given = { components: 3, points, cells, fields: [known], previous: [values.toReversed()] };
      const { part, context } = jobOf(values, "default", given), { data } = codec.encode(values, part, context);
      const decoded = (data) => {
        const back = newArray(part.type, length);
        codec.decode({ data }, back, part, context);
        return back;
      };
      let refused = 0;
      for (let i = 0; i < CASES; i++) {
        try {
          decoded(mutateBytes(data, random));
        } catch (error) {
          assert.ok(error instanceof MeshError, error);
          refused++;
        }
        assertSameBits(decoded(data), values);
      }
      assert.ok(refused > CASES / 4);
    }
  });
}
