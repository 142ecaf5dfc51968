import { compress, readFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { corpus } from "../outside.ts";
import { roundTrip } from "../codecs/harness.ts";

Deno.test(
  "the Blunt Fin's points in their order beat the best general coder's 18.5 bits",
  { ignore: !corpus },
  async () => {
    const mesh = await readFile(`${corpus}/points/blunt.vtk`), bytes = await roundTrip(mesh);
    assert.ok(8 * bytes.length / (mesh.points.length / 3) < 18.5 * 0.6);
  },
);

Deno.test(
  "the fandisk, exact and reordered, takes under half of Draco's 78,735 bytes",
  { ignore: !corpus },
  async () => {
    const bytes = await compress(await readFile(`${corpus}/surface/fandisk.obj`), { reorder: true, level: "max" });
    assert.ok(bytes.length < 78735 / 2);
  },
);
