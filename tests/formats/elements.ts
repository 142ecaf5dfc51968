// What the tests of the finite-element formats share.

import { shapeOf } from "../../core/mesh/cell_types.ts";
import { read } from "../../mod.ts";
import { assert } from "../assert.ts";
import { written } from "../io.ts";
import { program, root, run } from "../outside.ts";

export const gmshProgram = program("gmsh");

export function fixtureText(name) {
  return Deno.readTextFileSync(`${root}tests/fixtures/${name}`);
}

/** Writes a mesh and reads it again. */
export async function through(mesh, format, options = {}) {
  const { bytes, warnings } = await written(mesh, { format, ...options });
  return { mesh: await read(bytes, { onWarning: assert.fail }), warnings };
}

export function nodesOf({ cells: { offsets, indices } }, cell) {
  return [...indices.subarray(offsets[cell], offsets[cell + 1])];
}

export function valuesOf(mesh, name, location = "cell") {
  return [...mesh.fields.find((field) => field.name === name && field.location === location).values];
}

/** Each set as its name, kind, code and members. */
export function setsOf(mesh) {
  return mesh.sets.map(({ name, kind, code, members }) => [name, kind, code, [...members]]);
}

/** Asserts that every node after the corners is where a straight cell has it. */
export function assertStraight(mesh) {
  mesh.cells.types.forEach((type, cell) => {
    const { between, corners } = shapeOf(type), nodes = nodesOf(mesh, cell);
    between.forEach((ends, k) => {
      for (const axis of [0, 1, 2]) {
        const centre = ends.reduce((sum, end) => sum + mesh.points[3 * nodes[end] + axis] / ends.length, 0);
        assert.ok(
          Math.abs(centre - mesh.points[3 * nodes[corners + k] + axis]) < 1e-6,
          `type ${type}, node ${corners + k}`,
        );
      }
    });
  });
}

/** Runs Gmsh in a folder. It must have no complaint. */
export function runGmsh(folder, ...args) {
  const { code, stdout, stderr } = run(gmshProgram, [...args, "-v", "2"], { cwd: folder });
  assert.equal(`${code}${stdout}${stderr}`, "0");
}

/** A row of three cubes: bricks, tetrahedra with pyramids against the bricks, and wedges apart. */
export const ALL_SHAPES = `
  Point(1) = {0, 0, 0, 2};
  edge[] = Extrude {0, 1, 0} { Point{1}; Layers{1}; };
  side[] = Extrude {0, 0, 1} { Curve{edge[1]}; Layers{1}; Recombine; };
  bricks[] = Extrude {-1, 0, 0} { Surface{side[1]}; Layers{2}; Recombine; };
  tets[] = Extrude {1, 0, 0} { Surface{side[1]}; };
  Point(100) = {3, 0, 0, 2};
  edge[] = Extrude {1, 0, 0} { Point{100}; Layers{1}; };
  base[] = Extrude {0, 1, 0} { Curve{edge[1]}; Layers{1}; };
  wedges[] = Extrude {0, 0, 1} { Surface{base[1]}; Layers{1}; Recombine; };
  Physical Volume("all", 1) = {bricks[1], tets[1], wedges[1]};
  Physical Surface("ends", 2) = {bricks[0], tets[0]};
`;
