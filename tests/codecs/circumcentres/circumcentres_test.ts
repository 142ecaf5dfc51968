import { readFile, summarize } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { refined, scramble } from "../../meshes.ts";
import { inFolder, program, run } from "../../outside.ts";
import { roundTrip, roundTripWith } from "../harness.ts";

const pointsOf = async (bytes) => (await summarize(bytes)).sections.find(({ role }) => role === "points");

Deno.test("a centre costs a few bytes, where a random point costs 19", async () => {
  const { codec, bytes } = await pointsOf(await roundTrip(refined(40, 160), { level: "max" }));
  assert.equal(codec, "circumcentres");
  assert.ok(bytes < 40 * 21 + 160 * 5, `${bytes} bytes`);
});

Deno.test("centres come back beside odd values and equal points, at any scale and in any order", async () => {
  const mesh = refined(30, 60), odd = mesh.points.slice();
  odd.set([NaN, Infinity, -0], 150);
  const crowded = Float64Array.of(...Array(150).fill(0.5), ...mesh.points);
  const scaled = [1e-310, 1e-70, -3, 1e70, 1e308].map((scale) => mesh.points.map((x) => x * scale));
  for (const points of [odd, crowded, scramble(mesh).points, mesh.points.map((x) => x - mesh.points[240]), ...scaled]) {
    assert.ok(await roundTripWith("circumcentres", { ...mesh, points }));
  }
});

Deno.test(
  "the inner points that Gmsh makes are centres",
  { ignore: !program("gmsh") },
  () =>
    inFolder(async (folder) => {
      Deno.writeTextFileSync(`${folder}/a.geo`, 'SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1};\n');
      assert.equal(run("gmsh", ["-3", "-bin", "-clmax", "0.15", `${folder}/a.geo`]).code, 0);
      const mesh = await readFile(`${folder}/a.msh`);
      const ours = await pointsOf(await roundTripWith("circumcentres", mesh));
      assert.ok(ours.bytes < 0.75 * (await pointsOf(await roundTrip(mesh))).bytes);
    }),
);
