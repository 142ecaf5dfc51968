import { isFloat } from "../../../core/arrays/arrays.ts";
import { createMesh, readFile, writeFile } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { hexBlock, tetBlock } from "../../meshes.ts";
import { hasPython, inFolder, python, root } from "../../outside.ts";
import { MODES } from "./samples.ts";

const needsVtk = { ignore: !hasPython("vtk") };

/** What VTK sees in the files that an expression of reference.py gives, by path. */
function askVtk(paths, ...args) {
  const script = `import sys; sys.path.append(sys.argv[1]); from reference import *; report(${paths})`;
  return JSON.parse(python(script, root + "tests/formats/vtk", ...args));
}

/** A mesh in the words of reference.py. */
function describe({ points, cells: { types, offsets, indices, faces }, fields }) {
  const described = fields.map(({ location, name, components, values, componentNames, extras }) => [
    `${location} ${name}`,
    {
      components,
      values: Array.from(values, isFloat(values) ? Number : String),
      names: componentNames ?? [],
      units: extras?.vtk.information?.find((key) => key.name === "UNITS_LABEL")?.value ?? null,
    },
  ]);
  return {
    points: [...points],
    cells: Array.from(types, (type, cell) => [type, ...indices.subarray(offsets[cell], offsets[cell + 1])]),
    faces: [...faces ?? []],
    fields: Object.fromEntries(described),
  };
}

async function assertReadAsVtkDoes(seen) {
  for (const [path, expected] of Object.entries(seen)) {
    assert.deepEqual({ path, ...describe(await readFile(path, { onWarning: assert.fail })) }, { path, ...expected });
  }
}

Deno.test(
  "what VTK writes in every mode is read as VTK reads it, and VTK reads what we write",
  needsVtk,
  () =>
    inFolder(async (folder) => {
      const seen = askVtk("write_samples(sys.argv[2])", folder), expected = {};
      assert.equal(Object.keys(seen).length, 93);
      await assertReadAsVtkDoes(seen);
      for (const extension of ["vtu", "vtp", "vts", "vtr", "vti"]) {
        const original = `${folder}/inline-None-32-Little.${extension}`, mesh = await readFile(original);
        for (const [i, { format, ...options }] of MODES.entries()) {
          const copy = `${folder}/copy-${extension}-${i}.${format ?? extension}`;
          await writeFile(copy, mesh, { ...options, strict: true });
          expected[copy] = seen[original];
        }
      }
      assert.deepEqual(askVtk("sys.argv[2:]", ...Object.keys(expected)), expected);
    }),
);

Deno.test(
  "pieces, in one file or in several, are put together as VTK does",
  needsVtk,
  () =>
    inFolder(async (folder) => {
      const seen = askVtk("write_pieces(sys.argv[2])", folder);
      assert.equal(Object.keys(seen).length, 8);
      await assertReadAsVtkDoes(seen);
    }),
);

Deno.test(
  "VTK shows sets as arrays and keeps odd names, also over many compressed blocks",
  needsVtk,
  () =>
    inFolder(async (folder) => {
      const name = 'a "b" <c> & 温度\nd', block = hexBlock(22);
      const mesh = createMesh({
        ...block,
        sets: [{ name, kind: "point", members: [0, 2], role: "boundary", code: 7 }],
      });
      const paths = [`${folder}/a.vtk`, `${folder}/a.vtu`];
      for (const path of paths) await writeFile(path, mesh, { strict: true });
      for (const { fields, points } of Object.values(askVtk("sys.argv[2:]", ...paths))) {
        assert.deepEqual(fields[`point boundary.7:${name}`].values.slice(0, 4), ["1", "0", "1", "0"]);
        assert.deepEqual(points, [...block.points]);
      }
    }),
);

const THROUGH_MESHIO = `
import sys, meshio
for path in sys.argv[1:]:
    mesh = meshio.read(path)
    if path.endswith(".vtk"): mesh.write(path, binary=b"BINARY" in open(path, "rb").read(99))
    else: mesh.write(path, compression="lzma")
`;

Deno.test(
  "meshio reads what we write, and we read what it makes of that",
  { ignore: !hasPython("meshio") },
  () =>
    inFolder(async (folder) => {
      const block = tetBlock(2),
        fields = [
          { name: "flow", values: block.points, components: 3 },
          { name: "region", location: "cell", values: Float32Array.from(block.cells.types, (_, i) => i - 5) },
        ];
      const mesh = createMesh({ ...block, fields }),
        paths = MODES.map(({ format }, i) => `${folder}/${i}.${format ?? "vtu"}`);
      for (const [i, path] of paths.entries()) await writeFile(path, mesh, MODES[i]);
      python(THROUGH_MESHIO, ...paths);
      for (const path of paths) assert.deepEqual(describe(await readFile(path)), describe(mesh), path);
    }),
);
