// Small files after public reports, each with the result that VTK, its manual or arithmetic gives.

import { toSurface } from "../../../plugin.ts";
import { compareMeshes, createMesh, readFile, readSeries, readSeriesFile } from "../../../mod.ts";
import { Skin } from "../../../viewer/skin.ts";
import { assert } from "../../assert.ts";
import { inShell } from "../../cli/shell.ts";
import { readText, written } from "../../io.ts";
import { hasPython, inFolder, python, root } from "../../outside.ts";
import { opener, trip, writtenFiles } from "../trip.ts";

const CASES = root + "tests/cases/";

async function load(name) {
  const warnings = [], mesh = await readFile(CASES + name, { onWarning: (message) => warnings.push(message) });
  return { ...mesh, said: warnings.join("\n") };
}

const stepsOf = async (name, onWarning = assert.fail) =>
  Array.fromAsync(await readSeriesFile(CASES + name, { onWarning }));
const valuesOf = (mesh, name, location) =>
  Array.from(mesh.fields.find((field) => field.name === name && (!location || field.location === location)).values);
const textOf = (name) => Deno.readTextFileSync(CASES + name);
const open = (path) => Deno.readFileSync(CASES + "vtk/" + path);

Deno.test("an element that VTK does not define is written back in its place", async () => {
  const text = textOf("vtk/dealii.vtu").replace("</Piece>", "<a x='1'><b/>é</a></Piece><c/>");
  const mesh = (await trip(await readText(text), "mpk")).copy;
  for (const options of [{}, { vtkEncoding: "raw" }]) {
    const { text, bytes } = await written(mesh, { format: "vtu", strict: true, ...options });
    assert.match(text, /<a x='1'><b\/>é<\/a>\s*<\/Piece>\s*<c\/>\s*<\/Unstr\w+>\s*<dealiiData encoding="base64">QUJD</);
    assert.equal(compareMeshes(mesh, await (await readSeries(bytes, { strict: true })).step(0)), undefined);
  }
  await assert.rejects(written(mesh, { format: "vtk", strict: true }), /cannot hold "a"/);
});

Deno.test("whatever else an XML file holds is named", async () => {
  const plain = textOf("vtk/e0.vtu"), appended = textOf("vtk/scalars6.vtu");
  const array = '<DataArray type="Int32" Name="extra">1</DataArray>';
  const texts = [
    [textOf("vtk/twice.vtu"), /bytes after the end/],
    [appended + plain, /bytes after the end/],
    [plain.replace("</PointData>", "<Note/>$&"), /<Note> in <PointData>/],
    [plain.replace("</Cells>", array + "$&"), /"extra" in <Cells>/],
    [plain.replace("</Points>", array + "$&"), /"extra" in <Points>/],
    [textOf("vtk/multi.vtu"), /for 3 times/],
  ];
  for (const [text, message] of texts) await assert.rejects(readText(text, { strict: true }), message);
  await readText(plain.replace("</Piece>", "<Verts></Verts>$&") + "<!-- done -->\n\0");
});

Deno.test("a .vtm keeps its field data, its time and the names of all its blocks", async () => {
  const mesh = await load("vtk/nest.vtm");
  assert.deepEqual([mesh.said, mesh.time, valuesOf(mesh, "rpm")], ["", 0.75, [3000]]);
  const sets = ["internal 0,1", "wall 2,3", "internal 4,5", "wall 6,7", "rotor 0,1,2,3", "stator 4,5,6,7"];
  for (const { sets: found } of [mesh, (await trip(mesh, "vtu", { strict: true })).copy]) {
    assert.deepEqual(found.map(({ name, members }) => `${name} ${members}`), sets);
  }
  const vtm = (rows) =>
    `<VTKFile type="vtkMultiBlockDataSet"><vtkMultiBlockDataSet>${rows}</vtkMultiBlockDataSet></VTKFile>`;
  const [a, b] = [0, 1].map((i) => `<DataSet name="${"ab"[i]}" file="st${i}.vtu"/>`);
  assert.equal((await readText(vtm(a), { open })).sets[0].name, "a");
  assert.deepEqual(valuesOf(await readText(vtm(a + b), { open }), "TimeValue (b)"), [0.0025]);
});

Deno.test("a step keeps its own time beside the list's, also through a .pvd", async () => {
  const steps = await stepsOf("vtk/tv.pvd"), { name, files } = await writtenFiles(steps, "pvd", { strict: true });
  const copies = await Array.fromAsync(await readSeries(files.get(name), { open: opener(files) }));
  for (const run of [steps, copies]) {
    assert.deepEqual(run.map((step) => [step.time, ...valuesOf(step, "TimeValue")]), [[0, 0.00125], [1, 0.0025]]);
  }
});

Deno.test("a time that is listed again is another step", async () => {
  const warnings = [], steps = await stepsOf("vtk/repeated-time.pvd", (message) => warnings.push(message));
  assert.deepEqual(steps.map((step) => `${step.time}: ${valuesOf(step, "p")}`), ["0: 1,2,3", "1: 1,2,3", "1: 4,5,6"]);
  assert.match(warnings.join(), /time 1 is listed 2 times/);
});

Deno.test("a .series gives each file its time, and says what is wrong with it", async () => {
  const series = (files) => `{ "file-series-version": "1.0", "files": [${files}] }`;
  const text = series('{ "name": "e0.vtu", "time": 0.5 },\n{ "name": "e1.vtu", "time": 2 },\n');
  const step = await readText(text, { open, step: 1 });
  assert.deepEqual([step.time, valuesOf(step, "p")], [2, [4, 5, 6]]);
  const faults = [["", /list of "files"/], ["{}", /needs a "name"/], ["{", /not JSON/]];
  faults.push(['{"name": "e0.vtu", "time": "x"}', /no number/], [
    '{"name": "e0.vtu", "iter": 3}',
    /"iter" is not read/,
  ]);
  for (const [files, message] of faults) await assert.rejects(readText(series(files), { open, strict: true }), message);
});

Deno.test("ghosts stay out of a surface and of the view, and so do the faces that touch them", async () => {
  const mesh = await load("vtk/ghost.pvtu"), { points, cells } = (await trip(mesh, "stl")).copy;
  let area = 0, volume = 0;
  for (let at = 0; at < cells.indices.length; at += 3) {
    const [p, q, r] = [0, 1, 2].map((k) => points.subarray(3 * cells.indices[at + k]));
    const part = (i, j) => (q[i] - p[i]) * (r[j] - p[j]) - (q[j] - p[j]) * (r[i] - p[i]);
    const normal = [part(1, 2), part(2, 0), part(0, 1)];
    area += Math.hypot(...normal) / 2;
    volume += p[0] * normal[0] / 2;
  }
  assert.deepEqual([area, Math.round(volume * 1e9) / 1e9], [18, 4]);
  assert.equal(new Skin(mesh).draw(mesh.points).kept, 20);
});

Deno.test("blanking and ghost levels become VTK's marks, and hide their cells", async () => {
  const [blanked, levels] = [await load("vtk/blanking.vtk"), await load("vtk/ghostlevels.vtk")];
  assert.deepEqual(valuesOf(blanked, "vtkGhostType", "point"), [0, 0, 2, 0, 0, 0]);
  assert.deepEqual(valuesOf(levels, "vtkGhostType", "cell"), [0, 1]);
  for (const mesh of [blanked, levels]) {
    assert.equal(toSurface(mesh, { lose() {} }).cells.types.length, 1);
    assert.equal(new Skin(mesh).draw(mesh.points).kept, 1);
  }
  assert.equal(compareMeshes(levels, (await trip(levels, "vtp", { strict: true })).copy), undefined);
  assert.deepEqual(valuesOf(await readText(textOf("vtk/ghostlevels.vtk").replace(/1\s*$/, "2")), "GhostLevels"), [
    0,
    2,
  ]);
});

Deno.test("files that are slightly off are read, with a word", async () => {
  const [int1, hex, large] = await Promise.all(
    ["int1", "hex-20-nodes", "overflow"].map((name) => load(`vtk/${name}.vtk`)),
  );
  assert.deepEqual([valuesOf(int1, "Label"), [...hex.cells.types], valuesOf(large, "pressure")[3]], [[4], [25], 1e60]);
  assert.match([int1.said, hex.said, large.said].join(), /"int1".*20 nodes.*too large for float32/);
  assert.ok((await load("medit/padded.mesh.gz")).cells.types.length > 0);
});

Deno.test("names that are too long for a legacy file are cut, and stay distinct", async () => {
  const fields = ["a", "b"].map((end) => ({ name: "熱 ".repeat(99) + end, location: "point", values: [1] }));
  const { text, warnings } = await written(createMesh({ points: [0, 0, 0], fields }), { format: "vtk", ascii: true });
  const words = text.match(/^熱\S+/gm);
  assert.equal(new Set(words).size, 2);
  assert.ok(words.every((word) => new TextEncoder().encode(word).length <= 255));
  assert.match(warnings.join(), /cut short/);
});

Deno.test("a mirrored wedge keeps its faces in their sets", async () => {
  const mesh = {
    ...await load("vtk/wedge.vtu"),
    sets: [{ name: "side", kind: "face", members: Uint32Array.of(0, 2) }],
  };
  const { copy } = await trip(mesh, "vtu", { vtkWedges: "new" });
  // Face 2 has the points 0, 2, 5 and 3, which are now the nodes of face 4.
  assert.deepEqual([[...copy.cells.indices], [...copy.sets[0].members]], [[0, 1, 2, 3, 4, 5], [0, 4]]);
  assert.equal(compareMeshes(mesh, (await trip(mesh, "vtu", { vtkWedges: "old" })).copy), undefined);
});

Deno.test("verify sees component names, and does not pass a file that was read in part", () =>
  inShell((sh) => {
    const names = sh(`meshpack verify ${CASES}vtk/comp.vtu ${CASES}vtk/comp2.vtu`);
    const times = sh(`meshpack convert ${CASES}vtk/multi.vtu a.mpk && meshpack verify a.mpk ${CASES}vtk/multi.vtu`);
    assert.deepEqual([names.code, times.code], [1, 1]);
    assert.match(names.stderr, /component names of field "S" is "XX", "YY", "ZZ" in the first/);
    assert.match(times.stderr, /cannot be verified.*3 times; only the first is read/);
  }));

const SEEN = `
import json, sys
from vtkmodules import vtkFiltersVerdict, vtkIOLegacy, vtkIOXML
def seen(path):
    reader = vtkIOLegacy.vtkDataSetReader() if path.endswith("vtk") else vtkIOXML.vtkXMLGenericDataObjectReader()
    reader.SetFileName(path)
    sizes = vtkFiltersVerdict.vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    data, volumes = reader.GetOutput(), sizes.GetOutput().GetCellData().GetArray("Volume")
    groups, cells = (data.GetPointData(), data.GetCellData()), range(data.GetNumberOfCells())
    return {
        "names": [group.GetArrayName(i) for group in groups for i in range(group.GetNumberOfArrays())],
        "repeats": sum(group.GetNumberOfArrays() - len(set(map(group.GetArrayName, range(group.GetNumberOfArrays())))) for group in groups),
        "scalars": groups[0].GetScalars() and groups[0].GetScalars().GetName(),
        "ghosts": bool(data.HasAnyGhostCells()),
        "types": sorted({data.GetCell(i).GetCellType() for i in cells}),
        "volume": round(sum(volumes.GetValue(i) for i in cells), 9),
    }
print(json.dumps([seen(path) for path in sys.argv[1:]]))
`;

Deno.test("VTK sees what it should in what we write", { ignore: !hasPython("vtk") }, () =>
  inFolder(async (folder) => {
    const rows = [
      ["gmsh/pyramid14.msh", "vtu", { volume: 1, types: [1, 21, 22, 24, 27, 28] }, /with 13 of them/],
      ["gmsh/wedge.msh", "vtu", { volume: 0.5 }, /^$/, { vtkWedges: "old" }],
      ["gmsh/same-tag.msh", "vtu", { types: [3, 5] }, /^$/],
      ["surface/one-corner.obj", "vtp", { types: [1, 4] }, /written as a vertex/],
      ["vtk/ghostlevels.vtk", "vtk", { ghosts: true }, /^$/],
      ["vtk/blanking.vtk", "vtk", { types: [0, 9] }, /^$/],
      ["vtk/scalars6.vtu", "vtu", { scalars: "s6" }, /^$/],
      ["vtk/scalars6.vtu", "vtk", { scalars: "s6" }, /^$/],
      ["vtk/longname.vtu", "vtk", { names: ["Температура поверхности теплообменника после остановки", "p"] }, /255/],
    ];
    const paths = rows.map(([, format], i) => `${folder}/${i}.${format}`);
    for (const [i, [name, format, , message, options]] of rows.entries()) {
      const { bytes, warnings } = await written(await load(name), { format, ...options });
      assert.match(warnings.filter((text) => !/cannot hold .*\(gmsh/.test(text)).join(), message, name);
      Deno.writeFileSync(paths[i], bytes);
    }
    JSON.parse(python(SEEN, ...paths)).forEach((seen, i) => {
      assert.deepEqual(seen, { ...seen, ...rows[i][2] }, rows[i][0] + JSON.stringify(seen));
      assert.equal(seen.repeats, 0);
    });
  }));
