// Every element type and every version, as Gmsh writes and reads them.

import { shapeOf } from "../../core/mesh/cell_types.ts";
import { placesOfNodes } from "../../core/mesh/node_places.ts";
import { read } from "../../mod.ts";
import { assert } from "../assert.ts";
import { ALL_SHAPES, gmshProgram, nodesOf, setsOf, through } from "../formats/elements.ts";
import { assertSameBits, written } from "../io.ts";
import { hasPython, inFolder, python, root, run } from "../outside.ts";

/** Gmsh may warn, of its own curved pyramids and of libraries that it lacks, but must find no error. */
function runGmsh(cwd, ...args) {
  const { code, stdout, stderr } = run(gmshProgram, [...args, "-v", "1"], { cwd });
  assert.equal(`${code}${stdout}${stderr}`, "0");
}

const load = (path) => read(Deno.readFileSync(path), { onWarning: assert.fail });

/** Asserts that each node is where its place says. All these cells are affine images of their reference shapes. */
function assertAtPlaces(mesh) {
  mesh.cells.types.forEach((type, cell) => {
    const nodes = nodesOf(mesh, cell), places = placesOfNodes(type, nodes.length);
    const at = (k, axis) => mesh.points[3 * nodes[k] + axis];
    const ends = [0, 1, 2].slice(0, shapeOf(type).dimension)
      .map((axis) => places.findIndex((place) => place.every((x, k) => x === Number(k === axis))));
    assert.equal(places.length, nodes.length);
    places.forEach((place, k) => {
      for (const axis of [0, 1, 2]) {
        const x = ends.reduce((x, end, i) => x + place[i] * (at(end, axis) - at(0, axis)), at(0, axis));
        assert.ok(Math.abs(x - at(k, axis)) < 1e-6, `type ${type} of ${nodes.length} nodes, node ${k}`);
      }
    });
  });
}

Deno.test(
  "Gmsh's elements up to sixth order have their nodes in place",
  { ignore: !gmshProgram },
  () =>
    inFolder(async (folder) => {
      const kinds = new Set();
      for (const incomplete of [0, 1]) {
        for (let order = 3; order <= 6; order++) {
          Deno.writeTextFileSync(`${folder}/a.geo`, `${ALL_SHAPES} Mesh.SecondOrderIncomplete = ${incomplete};\n`);
          runGmsh(folder, "a.geo", "-3", "-order", String(order), "-save_all", "-bin", "-o", "a.msh");
          const mesh = await load(`${folder}/a.msh`);
          assertAtPlaces(mesh);
          assertSameBits(await through(mesh, "gmsh"), { mesh, warnings: [] });
          mesh.cells.types.forEach((type, cell) => kinds.add(`${type} ${nodesOf(mesh, cell).length}`));
        }
      }
      // The point, and for each order a line and six shapes in two forms.
      assert.equal(kinds.size, 1 + 4 * 13);
    }),
);

Deno.test(
  "each version that Gmsh writes holds the same mesh",
  { ignore: !gmshProgram },
  () =>
    inFolder(async (folder) => {
      const saves = [4.1, 4, 2.2, 1].map((version) => `Mesh.MshFileVersion = ${version}; Save "${version}.msh";`);
      Deno.writeTextFileSync(`${folder}/a.geo`, `${ALL_SHAPES} Mesh 3; SetOrder 2; ${saves.join(" ")}\n`);
      runGmsh(folder, "a.geo", "-");
      const summary = (mesh) => [
        Array.from(
          mesh.cells.types,
          (type, cell) => `${type} ${nodesOf(mesh, cell).map((k) => mesh.points.slice(3 * k, 3 * k + 3))}`,
        ).sort(),
        setsOf(mesh).map(([, , code, members]) => [code, members.length]),
      ];
      const expected = summary(await load(`${folder}/4.1.msh`));
      for (const version of [4, 2.2, 1]) assert.deepEqual(summary(await load(`${folder}/${version}.msh`)), expected);
    }),
);

Deno.test(
  "Gmsh reads the links and the partitions that we write",
  { ignore: !gmshProgram },
  () =>
    inFolder(async (folder) => {
      const [periodic, ghosts] = await Promise.all(
        ["periodic", "ghosts"].map((name) => load(`${root}tests/cases/gmsh/${name}.msh`)),
      );
      const { mesh: old } = await through(periodic, "gmsh", { mshVersion: "2.2" });
      for (const [mesh, name] of [[periodic, "Periodic"], [old, "Periodic"], [ghosts, "GhostElements"]]) {
        for (const ascii of [true, false]) {
          Deno.writeFileSync(
            `${folder}/a.msh`,
            (await written(mesh, { format: "gmsh", mshVersion: "4.1", ascii })).bytes,
          );
          runGmsh(folder, "a.msh", "-save", "-save_all", "-o", "b.msh");
          const rows = ({ attachments }) => attachments.find((section) => section.name === name).data.content.length;
          assert.equal(rows(await read(Deno.readFileSync(`${folder}/b.msh`), { onWarning() {} })), rows(mesh));
        }
      }
      Deno.writeFileSync(`${folder}/a.msh`, (await written(periodic, { format: "gmsh", mshVersion: "2.2" })).bytes);
      runGmsh(folder, "a.msh", "-save", "-o", "b.msh");
    }),
);

Deno.test(
  "binary Gmsh 4.0 is read as meshio writes it",
  { ignore: !hasPython("meshio") },
  () =>
    inFolder(async (folder) => {
      const script = `import sys, meshio, numpy as np
mesh = meshio.Mesh(np.eye(3), [("triangle", np.array([[2, 0, 1]], "i4"))])
meshio.gmsh.write(sys.argv[1], mesh, fmt_version="4.0", binary=True)`;
      python(script, `${folder}/a.msh`);
      const mesh = await load(`${folder}/a.msh`);
      assert.deepEqual([[...mesh.points], nodesOf(mesh, 0)], [[1, 0, 0, 0, 1, 0, 0, 0, 1], [2, 0, 1]]);
    }),
);
