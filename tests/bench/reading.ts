// The readers beside three.js's loaders and meshio, and the start of `info` beside an empty script.

import { OBJLoader } from "npm:three@0.187.0/examples/jsm/loaders/OBJLoader.js";
import { PLYLoader } from "npm:three@0.187.0/examples/jsm/loaders/PLYLoader.js";
import { VTKLoader } from "npm:three@0.187.0/examples/jsm/loaders/VTKLoader.js";
import { createMesh, read, readFile, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { MESHPACK } from "../cli/shell.ts";
import { written } from "../io.ts";
import { hasPython, inFolder, python } from "../outside.ts";
import { geometricMean, markdown, ratio, time, watchLine } from "./measure.ts";
import { isAll } from "./samples.ts";

const vtkLoader = new VTKLoader();
const LOADERS = [
  ["OBJ", "obj", true, ({ buffer }) => new OBJLoader().parse(new TextDecoder().decode(buffer)).children[0].geometry],
  ["ASCII VTK", "vtk", true, ({ buffer }) => vtkLoader.parse(buffer)],
  ["ASCII PLY", "ply", true, ({ buffer }) => new PLYLoader().parse(buffer)],
  ["Binary PLY", "ply", false, ({ buffer }) => new PLYLoader().parse(buffer)],
];

const MESHIO = `import meshio, sys, timeit
print(1000 * min(timeit.repeat(lambda: meshio.read(sys.argv[1]), number=1, repeat=5)))`;

async function besideThree({ points, cells }, format, ascii, load) {
  // Its VTK loader takes only polydata with float32.
  const mesh = createMesh({ points: Float32Array.from(points), cells, extras: { vtk: { dataset: "polydata" } } });
  const { bytes } = await written(mesh, { format, ascii }), geometry = load(bytes);
  assert.equal((geometry.index ?? geometry.attributes.position).count, cells.indices.length);
  return await time(() => load(bytes)) / await time(() => read(bytes, { format }));
}

/** The name of each row, the file's name, and whether it is text. */
const MESHIO_FILES = [
  ["ASCII VTK", "a.vtk", true],
  ["Binary VTK", "a.vtk", false],
  ["ASCII Gmsh", "a.msh", true],
  ["Medit", "a.mesh", true],
  ["Inline XDMF", "a.xdmf", true],
];

async function besideMeshio({ points, cells }, path, ascii) {
  await writeFile(path, createMesh({ points, cells }), { ascii });
  return python(MESHIO, path) / await time(() => readFile(path));
}

export function benchReading(samples) {
  return inFolder(async (folder) => {
    const rows = [], meshes = samples.map(({ mesh }) => mesh);
    const add = async (format, peer, taken, measure) => {
      const speeds = [];
      for (const mesh of taken) speeds.push(await measure(mesh));
      if (taken.length > 0) {
        rows.push([format, peer, taken.length, ratio(geometricMean(speeds)), ratio(Math.min(...speeds))]);
      }
    };
    for (const [name, ...how] of LOADERS) {
      await add(
        name,
        "three.js",
        meshes.filter((mesh) => isAll(mesh, "triangle")),
        (mesh) => besideThree(mesh, ...how),
      );
    }
    const plain = meshes.filter((mesh) => isAll(mesh, "triangle", "quad", "tetra", "hexahedron"));
    for (const [row, name, ascii] of hasPython("meshio") ? MESHIO_FILES : []) {
      await add(row, "meshio", plain, (mesh) => besideMeshio(mesh, `${folder}/${name}`, ascii));
    }

    await writeFile(`${folder}/a.mpk`, meshes[0]);
    Deno.writeTextFileSync(`${folder}/empty.ts`, "");
    const start = (...words) => time(() => watchLine(`'${words.join("' '")}' >"$0/out"`, folder));
    const info = await start(...MESHPACK, "info", `${folder}/a.mpk`) /
      await start(Deno.execPath(), "run", `${folder}/empty.ts`);
    return markdown(["Format", "Peer", "Meshes", "Speed", "At worst"], rows) +
      `\n\n\`info\` on a container takes ${ratio(info)} the time of an empty Deno script.`;
  });
}
