import { compress, read, summarize } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { inShell } from "../../cli/shell.ts";
import { root } from "../../outside.ts";
import { flag } from "../../three/scenes.ts";
import { encode } from "./scenes.ts";

Deno.test("the bounds of a scene have its nodes in their places", () =>
  inShell((sh) => {
    const { stdout, stderr } = sh(`cp $ROOT/tests/cases/gltf/two_nodes.glb a.glb
      meshpack convert -q a.glb a.mpk; meshpack info a.glb; meshpack info a.mpk`);
    assert.equal(stdout.match(/bounds +x -5 to 6,/g)?.length, 2, stdout + stderr);
  }));

Deno.test("a summary has instances and skins in its bounds, and lists animations and images", async () => {
  const json = flag(), file = encode(json), image = json.bufferViews[json.images[0].bufferView].byteLength;
  for (const bytes of [file, await compress(await read(file))]) {
    const { bounds, scene, isPartial } = await summarize(bytes);
    // The joints lift the sheet by 0.25, and the last instance ends at 0.3 * (2.4 + 1).
    assert.deepEqual(bounds.map((side) => +side.toFixed(5)), [0, 1.02, -0.6, 1.25, 0, 0]);
    assert.deepEqual([scene, isPartial], [{
      nodes: 4,
      meshes: 2,
      materials: 1,
      skins: 1,
      animations: [{ name: "wave", channels: 2, keyframes: 24, seconds: 1, bytes: 12 * (4 + 16 + 4) }],
      images: [{ name: "weave", type: "image/png", bytes: image }],
    }, undefined]);
  }
});

Deno.test("info itemises a scene, also in a container of version 0.1.0", () =>
  inShell((sh, { folder }) => {
    Deno.writeFileSync(`${folder}/a.gltf`, encode(flag()));
    const { stdout } = sh(`meshpack info a.gltf; meshpack info ${root}tests/golden/gltf.default.mpk`);
    assert.match(
      stdout,
      /Animations\n +wave +1 s +2 channels +24 keyframes +288 B\n\nImages\n +weave +image\/png +[\d.]+ kB/,
    );
    assert.equal(stdout.match(/^ +scene +\d+ nodes?,/gm).length, 2);
  }));

Deno.test("a damaged scene is described as far as its container's description goes", async () => {
  const bytes = await compress(await read(encode(flag()))), warnings = [];
  const { points, scene } = await summarize(bytes.with(40, ~bytes[40]), { onWarning: (text) => warnings.push(text) });
  assert.deepEqual([points, scene], [288, undefined]);
  assert.match(warnings.join(), /not described: .* fails its checksum/);
});

Deno.test("an animation takes less than meshopt with xz makes of it", async () => {
  const { length } = await compress(await read(Deno.readFileSync(root + "tests/cases/gltf/anim.glb")));
  assert(length < 8800, `${length} bytes`);
});
