// Other programs and the text formats of solvers: Gmsh writes them, meshio and Gmsh read ours, and CalculiX solves.

import { facesToCells } from "../../core/fitting/face_cells.ts";
import { compareMeshes, createMesh, readFile, shapeOf, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { ALL_SHAPES, assertStraight, gmshProgram, nodesOf, runGmsh } from "../formats/elements.ts";
import { hasPython, inFolder, program, python, run } from "../outside.ts";

const quietly = { onWarning() {} }, ccx = program("ccx");

/** The cells of some dimension, each as its type and the places of its nodes, sorted. */
function shapesOf(mesh, dimension, cells = mesh.cells.types.keys()) {
  const placeOf = (point) => Array.from(mesh.points.subarray(3 * point, 3 * point + 3), (x) => Math.round(1e4 * x) + 0);
  return [...cells].filter((cell) => shapeOf(mesh.cells.types[cell]).dimension === dimension)
    .map((cell) => [mesh.cells.types[cell], ...nodesOf(mesh, cell).map((point) => placeOf(point).join(" "))]).sort();
}

/** The faces of each set, whether it holds faces or boundary cells, by the places of their nodes in any order. */
function boundariesOf(input) {
  const mesh = facesToCells(input, { warn() {} }),
    top = Math.max(...mesh.cells.types.map((type) => shapeOf(type).dimension));
  const faces = ({ members }) => shapesOf(mesh, top - 1, members).map((nodes) => String(nodes.sort())).sort();
  return Object.fromEntries(
    mesh.sets.filter(({ kind }) => kind === "cell").map((set) => [set.name, faces(set)]).filter(([, list]) =>
      list.length
    ),
  );
}

function meshWithGmsh(folder, geometry, name, order = 1, isComplete = false) {
  Deno.writeTextFileSync(
    `${folder}/a.geo`,
    `${geometry}\nMesh.SecondOrderIncomplete = ${isComplete ? 0 : 1}; Mesh.BdfFieldFormat = 2;`,
  );
  runGmsh(folder, "a.geo", "-3", "-order", String(order), "-o", name);
  return readFile(`${folder}/${name}`, quietly);
}

/** Gmsh writes no pyramid to most of these formats, and so the tetrahedra stand apart from the bricks. */
const WITHOUT_PYRAMIDS = ALL_SHAPES.replace(
  "tets[] = Extrude {1, 0, 0} { Surface{side[1]}; }",
  "tets[] = Extrude {1, 0, 0} { Surface{side[1]}; Layers{1}; Recombine; }",
) +
  `Point(200) = {6, 0, 0, 2};
  edge[] = Extrude {1, 0, 0} { Point{200}; };
  base[] = Extrude {0, 1, 0} { Curve{edge[1]}; };
  free[] = Extrude {0, 0, 1} { Surface{base[1]}; };
  Physical Volume("free", 3) = {free[1]};
  Physical Surface("lid", 4) = {free[0], wedges[0]};`;

for (const extension of ["inp", "bdf", "unv"]) {
  Deno.test(
    `the quadratic cells of Gmsh's .${extension} have their nodes in order`,
    { ignore: !gmshProgram },
    () =>
      inFolder(async (folder) => {
        const mesh = await meshWithGmsh(folder, WITHOUT_PYRAMIDS, `a.${extension}`, 2);
        assert.deepEqual([...new Set(mesh.cells.types)].sort(), [22, 23, 24, 25, 26]);
        assertStraight(mesh);
        assert.deepEqual(shapesOf(mesh, 3), shapesOf(await meshWithGmsh(folder, WITHOUT_PYRAMIDS, "a.msh", 2), 3));
      }),
  );
}

Deno.test(
  "Gmsh's 27-node bricks are read from .inp, and Gmsh reads our .unv and .bdf",
  { ignore: !gmshProgram },
  () =>
    inFolder(async (folder) => {
      const bricks = await meshWithGmsh(
        folder,
        ALL_SHAPES.replace(/Physical[^]*/, "Physical Volume(1) = {bricks[1]};"),
        "a.inp",
        2,
        true,
      );
      assert.deepEqual([...bricks.cells.types], [29, 29]);
      assertStraight(bricks);
      const mesh = await meshWithGmsh(folder, WITHOUT_PYRAMIDS, "a.msh", 2);
      for (const name of ["b.unv", "b.bdf"]) {
        await writeFile(
          `${folder}/${name}`,
          { ...mesh, points: mesh.points.map((x) => Number(x.toFixed(6))) },
          quietly,
        );
        runGmsh(folder, name, "-0", "-save_all", "-o", "c.msh");
        assert.deepEqual(shapesOf(await readFile(`${folder}/c.msh`), 3), shapesOf(mesh, 3), name);
      }
    }),
);

Deno.test(
  "boundaries keep their names and their faces from one solver to the next",
  { ignore: !gmshProgram },
  () =>
    inFolder(async (folder) => {
      let mesh = await meshWithGmsh(folder, WITHOUT_PYRAMIDS, "a.msh");
      const expected = boundariesOf(mesh);
      assert.deepEqual(Object.keys(expected), ["ends", "lid"]);
      for (const extension of ["neu", "su2", "inp", "exo", "unv", "neu", "inp", "bdf", "su2"]) {
        await writeFile(`${folder}/b.${extension}`, mesh, quietly);
        mesh = await readFile(`${folder}/b.${extension}`, quietly);
        assert.deepEqual(boundariesOf(mesh), expected, extension);
      }
    }),
);

const MESHIO = `
import meshio, sys
for path in sys.argv[1:]:
    mesh = meshio.read(path)
    meshio.write_points_cells(path + ".vtu", mesh.points, mesh.cells)
    meshio.write_points_cells(path[:-4] + "again" + path[-4:], mesh.points, mesh.cells)`;

Deno.test(
  "meshio reads what we write, and we read what it writes",
  { ignore: !hasPython("meshio") },
  () =>
    inFolder(async (folder) => {
      const points = [0, 0, 0, 1 / 3, 0, 0, 0, 1e-7 / 3, 0, 0, 0, 1, 1, 1, -1.25e-12], paths = [], meshes = [];
      const tets = { type: "tetra", indices: [0, 1, 2, 3, 1, 0, 2, 4] },
        triangles = { type: "triangle", indices: [0, 1, 2, 4, 3, 0] };
      for (
        const [name, cells] of [["a.inp", tets], ["a.bdf", tets], ["a.su2", tets], ["a.ele", tets], [
          "a.off",
          triangles,
        ], ["b.inp", triangles]]
      ) {
        paths.push(`${folder}/${name}`);
        meshes.push(createMesh({ points, cells }));
        await writeFile(paths.at(-1), meshes.at(-1), { strict: true, freeField: true });
      }
      python(MESHIO, ...paths);
      for (const [i, path] of paths.entries()) {
        assert.equal(compareMeshes(meshes[i], await readFile(path + ".vtu")), undefined, path);
        const again = await readFile(path.replace(/\.\w+$/, "again$&"), quietly),
          dimension = shapeOf(again.cells.types[0]).dimension;
        assert.deepEqual(shapesOf(again, dimension), shapesOf(meshes[i], dimension), path);
      }
    }),
);

function solve(folder, job) {
  const { stdout } = run(ccx, [job], { cwd: folder, env: { OMP_NUM_THREADS: "1" } });
  assert.match(stdout, /Job finished/, stdout);
  assert.doesNotMatch(stdout, /\*ERROR/);
  return Deno.readTextFileSync(`${folder}/${job}.dat`);
}

const BAR = `
  Point(1) = {0, 0, 0, 0.6};
  edge[] = Extrude {0, 1, 0} { Point{1}; };
  side[] = Extrude {0, 0, 1} { Curve{edge[1]}; };
  bar[] = Extrude {3, 0, 0} { Surface{side[1]}; LAYERS };
  Physical Volume("bar") = {bar[1]};
  Physical Surface("tip") = {bar[0]};`;

/** A pressure of 10 on the tip of a bar of length 3 and modulus 1000 shortens it by 0.03. */
const STEP = `*MATERIAL, NAME=soft
*ELASTIC
1000., 0.
*SOLID SECTION, ELSET=bar, MATERIAL=soft
*BOUNDARY
root, 1, 3
*STEP
*STATIC
*DSLOAD
tip, P, 10.
*NODE PRINT, NSET=end
U
*EL PRINT, ELSET=bar
S
*END STEP
`;

const LAYERS = { tetrahedra: "", wedges: "Layers{2}; Recombine;", bricks: "Layers{2}; Recombine;" };

for (const [shape, layers] of Object.entries(LAYERS)) {
  Deno.test(`CalculiX solves our quadratic ${shape}, and the same after the deck went through a container`, {
    ignore: !ccx || !gmshProgram,
  }, () =>
    inFolder(async (folder) => {
      const recombine = shape === "bricks" ? "Transfinite Surface{side[1]}; Recombine Surface{side[1]};" : "";
      const mesh = await meshWithGmsh(folder, BAR.replace("LAYERS", layers) + recombine, "bar.msh", 2);
      const at = (x) =>
        Uint32Array.from({ length: mesh.points.length / 3 }, (_, i) => i).filter((i) =>
          Math.abs(mesh.points[3 * i] - x) < 1e-9
        );
      mesh.sets.push({ name: "root", kind: "point", members: at(0) }, { name: "end", kind: "point", members: at(3) });
      await writeFile(`${folder}/mesh.inp`, mesh, quietly);
      Deno.writeTextFileSync(`${folder}/a.inp`, `*INCLUDE, INPUT=mesh.inp\n${STEP}`);
      const results = solve(folder, "a"), rows = results.split("stresses")[0].match(/^ +\d+ +\S+E/gm);
      assert.equal(rows.length, at(3).length);
      for (const [, x] of results.split("stresses")[0].matchAll(/^ +\d+ +(\S+)/gm)) {
        assert.ok(Math.abs(x / -0.03 - 1) < 1e-5, x);
      }
      await writeFile(`${folder}/a.mpk`, await readFile(`${folder}/a.inp`), { strict: true });
      await writeFile(`${folder}/b.inp`, await readFile(`${folder}/a.mpk`), { strict: true });
      assert.equal(solve(folder, "b"), results);
    }));
}
