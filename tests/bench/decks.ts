// The readers of the solvers' text formats beside meshio's, on generated meshes of two sizes.

import { cpuUsage } from "node:process";
import { readFile, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { sheet, tetBlock } from "../meshes.ts";
import { hasPython, inFolder, python } from "../outside.ts";
import { markdown, ratio, time } from "./measure.ts";
import { writeFluent, writeTecplot } from "./only_read.ts";

const MESHIO = `import meshio, sys, time, timeit
read = lambda: sum(len(block.data) for block in meshio.read(sys.argv[1]).cells)
print(read(), 1000 * min(timeit.repeat(read, timer=time.process_time, number=1, repeat=2)))`;

const quietly = { onWarning() {} }, WRITERS = { "a.tec": writeTecplot, "a.msh": writeFluent };

/** The milliseconds of processor time that reading takes, on all of the engine's threads. */
function readingTime(path) {
  return time(async () => {
    const before = cpuUsage();
    await readFile(path, quietly);
    const { user, system } = cpuUsage(before);
    return { ownTime: (user + system) / 1000 };
  });
}

export function benchDecks() {
  // Each pair is about ten times apart.
  const tets = [19, 41].map((n) => tetBlock(n)), triangles = [141, 446].map((n) => sheet(n, "triangle", Float64Array));
  const files = [
    ["Abaqus", "a.inp", tets],
    ["Nastran", "a.bdf", tets],
    ["Nastran, free fields", "a.bdf", tets, { freeField: true }],
    ["SU2", "a.su2", tets],
    ["TetGen", "a.ele", tets],
    ["OFF", "a.off", triangles],
    ["I-DEAS universal", "a.unv", tets],
    ["Tecplot", "a.tec", tets],
    ["Fluent", "a.msh", tets],
    ["OpenFOAM, text", "a.foam", tets, { ascii: true }],
  ];
  return inFolder(async (folder) => {
    const rows = [];
    for (const [row, name, meshes, options] of files) {
      const path = `${folder}/${name}`, counts = meshes.map(({ cells }) => cells.types.length), times = [];
      // Of a Fluent file, meshio gives the faces and builds no cells.
      let listed;
      for (const mesh of meshes) {
        listed = await (WRITERS[name] ?? writeFile)(path, mesh, { ...quietly, ...options }) ?? mesh.cells.types.length;
        times.push(await readingTime(path));
      }
      const [found, peer] = hasPython("meshio") && !/unv|foam/.test(name)
        ? python(MESHIO, path).split(" ").map(Number)
        : [];
      if (peer) assert.equal(found, listed);
      const growth = 10 * times[1] / counts[1] / (times[0] / counts[0]);
      rows.push([row, counts[1].toLocaleString("en"), peer ? ratio(peer / times[1]) : "", ratio(growth)]);
    }
    return markdown(["Format", "Cells", "Speed beside meshio", "Time for 10x the cells"], rows);
  });
}
