import { readFile, readSeriesFile } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { readText } from "../../io.ts";
import { root } from "../../outside.ts";
import { membersOf, signedSizes } from "../volumes.ts";

const valuesOf = ({ fields }) => Object.fromEntries(fields.map(({ name, values }) => [name, [...values]]));
const QUAD = Deno.readTextFileSync(root + "tests/cases/foreign/tecplot.dat");

Deno.test("the zones of one time make a step, with what they share and those that have no time", async () => {
  const steps = await Array.fromAsync(await readSeriesFile(root + "tests/cases/tecplot/steps.dat"));
  assert.deepEqual(steps.map(({ time, title }) => [time, title]), [[0.5, 'Two "steps"'], [1.5, 'Two "steps"']]);
  for (const mesh of steps) {
    assert.deepEqual([...mesh.points], [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 5, 5, 0, 6, 5, 0]);
    assert.deepEqual([...mesh.cells.indices], [0, 1, 2, 0, 2, 3, 4, 5]);
    assert.deepEqual(membersOf(mesh), { plate: [0, 1], probe: [2] });
  }
  assert.deepEqual(steps.map(valuesOf), [
    { "heat flux": [1.5, 2.5, 3.5, 4.5, 0.25, 0.75], p: [7, 8, NaN] },
    { "heat flux": [9, 9, 9, 9, 0.25, 0.75], p: [-7, -8, NaN] },
  ]);
});

Deno.test("a single ordered zone is a grid, in points or in blocks", async () => {
  for (const zone of ["I=2 J=2\n0,0,5\n1,0,6\n0,1,7\n1,1,8", "i=2, j=2, f=block\n0 1 0 1 0 0 1 1 5 6 7 8"]) {
    const mesh = await readText(`variables = x, y, T(K)\nzone ${zone}`, { name: "a.dat" });
    assert.deepEqual(mesh.grid, { kind: "curvilinear", dimensions: [2, 2, 1] });
    assert.deepEqual([[...mesh.cells.indices], valuesOf(mesh)], [[0, 1, 3, 2], { "T(K)": [5, 6, 7, 8] }]);
  }
});

Deno.test("polyhedra and polygons are built from their faces", async () => {
  const mesh = await readFile(root + "tests/cases/tecplot/polyhedra.dat");
  assert.deepEqual([[...mesh.cells.types], signedSizes(mesh)], [[42, 10], [1 / 2, 1 / 6]]);
  const house = await readText(`VARIABLES=X,Y\nZONE ZONETYPE=FEPOLYGON N=5 E=1 FACES=5
    0 2 2 1 0  0 0 1 2 1  1 2 4 3 2 3 5 1 4 5  1 0 1 1 1  0 1 0 0 0`);
  assert.deepEqual([[...house.cells.indices], signedSizes(house, 2)], [[0, 1, 2, 3, 4], [3]]);
});

Deno.test("coordinates without their names are the first variables, with a warning", async () => {
  const warnings = [], text = 'VARIABLES="r" "h" "X Velocity"\nTEXT X=1, T="a zone"\nZONE\n1 2 3\n4 5 6\n';
  const mesh = await readText(text, { onWarning: (message) => warnings.push(message) });
  assert.deepEqual([[...mesh.points], valuesOf(mesh)], [[1, 2, 0, 4, 5, 0], { "X Velocity": [3, 6] }]);
  assert.match(String(warnings), /TEXT records are left out.*taken from "r", "h"/);
});

Deno.test("a fault is named with its line", async () => {
  for (
    const [text, message] of [
      [QUAD.replace("1 2 3 4", "1 2 3 5"), /line 7: expected a node from 1 to 4, found 5/],
      [QUAD.replace("1 2 3 4", "1 2 3"), /expected a number, but the file ends/],
      [QUAD + "1 2 3 4\n", /line 8: expected a record such as ZONE/],
      [QUAD.replace("QUADRILATERAL", "FEMIXED"), /line 2: zones of the type "FEMIXED" are not read/],
      [QUAD.replace("N=4", "N=4000000000"), /over the limit/],
      [QUAD.replace("E=1", "E=1 VARSHARELIST=([1]=3)"), /line 2: the zone shares data with zone 3/],
    ]
  ) await assert.rejects(readText(text), message);
});
