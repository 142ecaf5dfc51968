// integrations/python/meshpack.py. The checks that need VTK, meshio or ParaView are in Python, in python/.

import { compareMeshes, createMesh, readFile, readSeriesFile, writeFile } from "../../mod.ts";
import { randomMesh } from "../arbitrary.ts";
import { assert } from "../assert.ts";
import { inShell } from "../cli/shell.ts";
import { rareMeshes } from "../fuzz/meshes.ts";
import { fixturePaths, hasPython, program, root } from "../outside.ts";

const PYTHON = "PYTHONPATH=$ROOT/integrations/python /usr/bin/python3 -B";

function succeeds({ code, stdout, stderr }) {
  assert.equal(code, 0, stdout + stderr);
  return stdout;
}

Deno.test(
  "any mesh goes through Python and comes back with every bit",
  { ignore: !hasPython("numpy") },
  () =>
    inShell(async (sh, { folder }) => {
      const extras = { $array: 1, numbers: [NaN, -0, Infinity, 1e300], bytes: Uint8Array.of(1) };
      const steps = [
        createMesh({ points: [], extras }),
        ...await Promise.all(fixturePaths().map((path) => readFile(path, { onWarning() {} }))),
        ...rareMeshes(),
        ...Array.from({ length: 40 }, (_, seed) => randomMesh(seed)),
      ];
      await writeFile(`${folder}/a.mpk`, steps, { level: "fast" });
      const script = `import meshpack, sys
meshpack.write("b.mpk", meshpack.steps("a.mpk"), level="fast")
assert not {"vtkmodules", "meshio"} & set(sys.modules)`;
      succeeds(sh(`${PYTHON} -W error -c '${script}'`));
      const copies = await Array.fromAsync(await readSeriesFile(`${folder}/b.mpk`));
      assert.deepEqual(copies.map((copy, i) => compareMeshes(steps[i], copy)), steps.map(() => undefined));
      const originals = await Array.fromAsync(await readSeriesFile(`${folder}/a.mpk`));
      assert.deepEqual(copies, originals);
    }),
);

for (const [name, module] of [["arrays", "numpy"], ["with_vtk", "vtk"], ["with_meshio", "meshio"]]) {
  Deno.test(
    `the checks of python/${name}.py hold`,
    { ignore: !hasPython(module) },
    () => inShell((sh) => void succeeds(sh(`${PYTHON} $ROOT/tests/slow/python/${name}.py`))),
  );
}

Deno.test(
  "ParaView opens a container with its time steps",
  { ignore: !program("pvpython") },
  () => inShell((sh) => void succeeds(sh("PYTHONDONTWRITEBYTECODE=1 pvpython $ROOT/tests/slow/python/in_paraview.py"))),
);

Deno.test(
  "the code in the manual's page runs",
  { ignore: !hasPython("vtk") || !hasPython("meshio") },
  () =>
    inShell((sh, { folder }) => {
      const blocks = [...Deno.readTextFileSync(root + "docs/python.md").matchAll(/^```python\n([^]*?)^```/gm)];
      assert.ok(blocks.length > 0);
      Deno.writeTextFileSync(`${folder}/page.py`, blocks.map(([, code]) => code).join(""));
      succeeds(sh(`ln -s $ROOT/examples .; ${PYTHON} page.py`));
    }),
);
