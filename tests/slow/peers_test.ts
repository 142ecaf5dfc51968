// Every fixture and case goes to every format that VTK, Gmsh or meshio reads, and that program must find the same mesh.

import { CellType as T, MeshError, readFile, registry, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { fixturePaths, hasPython, inFolder, newVtk, python, root, run } from "../outside.ts";

const SCRIPT = root + "tests/slow/peers.py";
const peers = (argument) => JSON.parse(python(Deno.readTextFileSync(SCRIPT), argument));

function hdfPeer(argument) {
  if (!newVtk) return [];
  const { code, stdout, stderr } = run(newVtk, [SCRIPT, argument, "vtkhdf"]);
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout);
}

function casePaths() {
  const within = (folder) =>
    [...Deno.readDirSync(folder)].map((entry) => ({ ...entry, path: `${folder}/${entry.name}` }));
  const files = within(root + "tests/cases").filter((entry) => entry.isDirectory).flatMap(({ path }) => within(path));
  return files.filter((entry) => entry.isFile).map(({ path }) => path).sort();
}

/** What a format refuses to read or to write has its own tests. */
function unlessRefused(promise) {
  return promise.then(
    (value) => value ?? true,
    (error) => error instanceof MeshError ? undefined : Promise.reject(error),
  );
}

const LINEAR = [T.vertex, T.line, T.triangle, T.quad, T.tetra, T.pyramid, T.wedge, T.hexahedron];
const hasOnly = (types) => (mesh) => mesh.cells.types.every((type) => types.includes(type));
const lacks = (types) => (mesh) => !mesh.cells.types.some((type) => types.includes(type));
const isPlainMedit = (mesh) => hasOnly(LINEAR)(mesh) && mesh.attachments.length === 0;

/** What the other program reads, of the formats that it knows only in part. */
const IS_READ = {
  su2: (mesh) => mesh.cells.types.length > 0,
  abaqus: lacks([T.pyramid, T.pyramid13, T.triangle6, T.wedge15]),
  medit: isPlainMedit,
  meshb: isPlainMedit,
  off: (mesh) => hasOnly([T.triangle])(mesh) && mesh.fields.length === 0,
  tetgen: (mesh) => mesh.cells.types[0] === T.tetra,
  unv: lacks([T.pyramid, T.pyramid13]),
  // meshio's plain reader takes no time, grid or field of the whole, mixes only some cells, and counts ghosts.
  xdmf: (mesh) =>
    hasOnly(LINEAR.slice(1))(mesh) && mesh.time === undefined && !mesh.grid && mesh.attachments.length === 0 &&
    mesh.fields.every(({ name, location }) => location !== "mesh" && name !== "vtkGhostType"),
};

/** Coordinates may have become float32, or text of a fixed width. */
const SLACK = 1e-4;

/** How a copy falls short of another file of the same mesh. */
function faultOf({ error, volume, area, inverted }, whole, warnings) {
  if (error || whole.error) return error ?? whole.error;
  if (inverted > whole.inverted && whole.volume > 0) return `${inverted} inverted cells, not ${whole.inverted}`;
  const mayLack = warnings.some((text) => /^(?!\d+ ghost).*cells?\b.* left out|cannot hold .*\bcells?\b/.test(text));
  const [found, wanted] = volume > 0 ? [[volume, volume], [whole.volume, whole.volume]] : [area, whole.area];
  const isSame = found[0] <= wanted[1] * (1 + SLACK) && (mayLack || found[1] >= wanted[0] * (1 - SLACK));
  return isSame ? undefined : `${volume > 0 ? "volume" : "area"} ${found[0]}, not ${wanted[0]}`;
}

/** Writes each source in each format that another program can open. */
async function writeCopies(folder, sources) {
  const known = [...peers("extensions"), ...hdfPeer("extensions")], copies = [], quiet = { step: 0, onWarning() {} };
  const targets = registry.formats.filter((format) => format.write || format.writeSeries).flatMap((format) => {
    const extension = format.extensions.find((extension) => known.includes(extension));
    return extension ? [{ format: format.name, extension }] : [];
  });
  for (const source of sources) {
    const mesh = await unlessRefused(readFile(source, quiet));
    for (const { format, extension } of mesh?.cells.types.length ? targets : []) {
      const path = `${Deno.makeTempDirSync({ dir: folder })}/mesh${extension}`, warnings = [];
      const options = { format, onWarning: (message) => warnings.push(message) };
      if (!await unlessRefused(writeFile(path, mesh, options))) continue;
      if (IS_READ[format]?.(await readFile(path, quiet)) ?? true) copies.push({ source, format, path, warnings });
    }
  }
  return copies;
}

const familyOf = (path) => path.replace(/.*\./, "").replace("gltf", "glb");

Deno.test("other programs find the same volume or area in every format, and no newly inverted cell", {
  ignore: !["vtk", "gmsh", "meshio"].every(hasPython),
}, () =>
  inFolder(async (folder) => {
    const ask = (peer, paths) => {
      Deno.writeTextFileSync(folder + "/list.json", JSON.stringify(paths));
      return paths.length > 0 ? peer(folder + "/list.json") : [];
    };
    const measure = (paths) => {
      const isHdf = (path) => path.endsWith(".vtkhdf");
      const hdf = ask(hdfPeer, paths.filter(isHdf)), others = ask(peers, paths.filter((path) => !isHdf(path)));
      return paths.map((path) => (isHdf(path) ? hdf : others).shift());
    };
    const copies = await writeCopies(folder, [...fixturePaths(), ...casePaths()]);
    const measures = measure(copies.map(({ path }) => path));
    const faults = copies.flatMap(({ source, format, path, warnings }, i) => {
      // A .vtu holds every kind of cell.
      const whole = measures[copies.findIndex((copy) => copy.source === source && copy.format === "vtu")];
      const fault = faultOf(measures[i], whole, warnings);
      if (!fault || warnings.some((text) => /VTK refuses/.test(text))) return [];
      // In its own format a file stays as it is, and so need only do as well as the original.
      if (familyOf(source) === familyOf(path) && format !== "vtu") {
        // VTK finds another area in this scene each time that it reads it.
        if (source.endsWith("gltf/scene.glb")) return [];
        const [original] = measure([source]);
        if (original.error || !faultOf(measures[i], original, [])) return [];
      }
      return [`${source.slice(root.length)} as ${format}: ${fault}`];
    });
    assert.ok(copies.length > 1000 && measures.some(({ volume }) => volume > 0));
    assert.equal(faults.length, 0, faults.join("\n"));
  }));
