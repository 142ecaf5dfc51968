import { createMesh, readFile, readSeriesFile, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { hexBlock, scramble, tetBlock } from "../meshes.ts";
import { hasPython, program, python, root } from "../outside.ts";
import { ELBOW, inShell } from "./shell.ts";

Deno.test("a file goes into a container and comes back, with a closing line of sizes, ratio and time", () =>
  inShell((sh) => {
    const packed = sh(`meshpack convert $ELBOW a.mpk`);
    assert.match(packed.stderr, /^\S+ -> a.mpk: 201 kB -> [\d.]+ kB, ratio [\d.]+, [\d.]+ s\n$/);
    assert.equal(packed.stdout, "");
    assert.equal(sh(`meshpack convert a.mpk 'é b.VTK' --ascii && cmp $ELBOW 'é b.VTK'`).code, 0);
  }));

Deno.test("pipes carry any format, gzipped too, found by its content", () =>
  inShell((sh) => {
    const script =
      `gzip <$ELBOW | meshpack convert - - --to mpk | meshpack convert - - --to vtk --ascii | cmp - $ELBOW`;
    assert.equal(sh(script).code, 0);
  }));

Deno.test("nothing is overwritten without --force", () =>
  inShell((sh) => {
    const refused = sh(`echo old >a.mpk; meshpack convert $ELBOW a.mpk`);
    assert.deepEqual([refused.code, sh("cat a.mpk").stdout], [1, "old\n"]);
    assert.match(refused.stderr, /a\.mpk.*--force/);
    assert.equal(sh(`meshpack convert $ELBOW a.mpk --force && meshpack verify a.mpk $ELBOW`).code, 0);
  }));

Deno.test("bad input gives status 1, one message with the file and the place, and no output", () =>
  inShell((sh, { list }) => {
    sh(`printf 'v 0 0 0\nf 1 2 3\n' >bad.obj; head -c 5000 $ELBOW >cut.vtk; echo hello >what; : >empty.mpk`);
    const messages = { "bad.obj": /:2: /, "cut.vtk": /:\d+: /, what: /format/, "empty.mpk": /./, absent: /./ };
    for (const [name, place] of Object.entries(messages)) {
      const { code, stderr } = sh(`meshpack convert ${name} out.mpk`);
      assert.deepEqual([code, stderr.split("\n").length, stderr.startsWith(`meshpack: ${name}`)], [1, 2, true], stderr);
      assert.match(stderr, place);
    }
    assert.deepEqual(list(), ["bad.obj", "cut.vtk", "empty.mpk", "what"]);
  }));

Deno.test("bad usage gives status 2, and points to the help", () =>
  inShell((sh, { list }) => {
    const tails = [
      "",
      "a.mpk --levle max",
      "a.mpk --level 9",
      "a.what",
      "-",
      "a.mpk --quantize 40",
      "a.mpk --tolerance p=-1",
      "a.vtk --codec tour",
    ];
    for (const line of ["pack", ...tails.map((tail) => `convert $ELBOW ${tail}`)]) {
      const { code, stderr } = sh(`meshpack ${line}`);
      assert.deepEqual([code, /--help\n$/.test(stderr)], [2, true], `${line}: ${stderr}`);
    }
    assert.deepEqual(list(), []);
  }));

Deno.test("what is left behind is named in a warning, and --strict refuses", () =>
  inShell((sh, { list }) => {
    assert.equal(sh(`meshpack convert $ELBOW a.stl --strict`).code, 1);
    assert.deepEqual(list(), []);
    const { code, stderr } = sh(`meshpack convert $ELBOW a.stl`);
    assert.equal(code, 0);
    for (const word of ["boundary", "pressure", "velocity", "inlet"]) {
      assert.match(stderr, new RegExp(`warning.*${word}`));
    }
  }));

Deno.test("several inputs make a series in natural order, which ParaView gets as a .pvd", () =>
  inShell(async (sh, { folder }) => {
    for (const n of [1, 2, 10]) {
      const fields = [{ name: "n", values: Array(8).fill(n) }];
      await writeFile(`${folder}/step_${n}.vtk`, createMesh({ ...hexBlock(1), fields }));
    }
    const { code, stderr } = sh(`meshpack convert step_*.vtk run.mpk && meshpack convert run.mpk run.pvd &&
      meshpack convert run.mpk last.vtk --step 2 && cmp last.vtk step_10.vtk`);
    assert.equal(code, 0, stderr);
    const steps = await Array.fromAsync(await readSeriesFile(`${folder}/run.pvd`));
    assert.deepEqual(steps.map(({ fields }) => fields[0].values[0]), [1, 2, 10]);
    assert.match(sh(`meshpack convert run.mpk all.vtk`).stderr, /one time step; choose one with --step/);
  }));

Deno.test(
  "NumPy can apply the saved permutations",
  { ignore: !hasPython("numpy") },
  () =>
    inShell(async (sh, { folder }) => {
      await writeFile(`${folder}/old.npz`, scramble(tetBlock(3)));
      assert.equal(sh(`meshpack convert old.npz new.npz --reorder --permutations order.npz`).code, 0);
      const script = `import numpy as n, sys
old, new, order = (n.load(f"{sys.argv[1]}/{name}.npz") for name in ("old", "new", "order"))
print((old["points"][order["point_order"]] == new["points"]).all(), (old["points"] == new["points"]).all())`;
      assert.equal(python(script, folder), "True False\n");
    }),
);

Deno.test("the example plugins add a format and a codec", () =>
  inShell(async (sh, { folder }) => {
    const off = "--plugin $ROOT/examples/off_format.ts", runs = "--plugin $ROOT/examples/runs_codec.ts";
    const text = "OFF\n5 2 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n0.5 2 0\n4 0 1 2 3\n3 3 2 4\n";
    await Deno.writeTextFile(`${folder}/house`, text);
    assert.equal(sh(`meshpack convert house a.mpk ${off} && meshpack convert a.mpk - --to off ${off}`).stdout, text);
    const house = await readFile(`${folder}/a.mpk`);
    assert.deepEqual([...house.cells.types], [9, 5]);

    await writeFile(
      `${folder}/b.vtk`,
      createMesh({ ...house, fields: [{ name: "zone", values: Int32Array.of(-3, -3, 8, 8, 8) }] }),
    );
    assert.equal(
      sh(`meshpack convert b.vtk b.mpk --codec runs ${runs} && meshpack verify b.mpk b.vtk ${runs}`).code,
      0,
    );
    assert.match(sh(`meshpack verify b.mpk`).stderr, /needs the codec "runs"; load it with --plugin/);
    assert.match(sh(`meshpack plugins ${off} ${runs}`).stdout, /off .*Geomview[^]*runs /);
    assert.match(sh(`meshpack plugins --plugin ./absent.ts`).stderr, /^meshpack: .*absent\.ts[^\n]*\n$/);
  }));

Deno.test("the sample is what its script makes", () =>
  inShell((sh) => {
    assert.equal(
      sh(`'${Deno.execPath()}' run -q -A ${root}examples/make_elbow.ts a.vtk && cmp a.vtk ${ELBOW}`).code,
      0,
    );
  }));

Deno.test("long work shows a bar on a terminal, and only there", { ignore: !program("script") }, () =>
  inShell((sh) => {
    const late = `(sleep 1.5; cat $ELBOW) | meshpack convert - a.mpk --force`;
    assert.match(sh(`script -qec '${late}' /dev/null`).stdout, /\[[#.]{30}\] \d+%/);
    assert.doesNotMatch(sh(late).stderr, /%/);
  }));

Deno.test("steps go by a time that is only a field, as OpenFOAM's and VisIt's are", () =>
  inShell((sh, { folder }) => {
    for (const field of ["TimeValue 1 1 float", "TIME 1 1 double"]) {
      for (const [name, time] of [["a", 2.5], ["b", 0.5], ["c", 4]]) {
        const body = `FIELD FieldData 1\n${field}\n${time}\nPOINTS 1 float\n${time} 0 0\n`;
        Deno.writeTextFileSync(
          `${folder}/${name}.vtk`,
          `# vtk DataFile Version 2.0\n\nASCII\nDATASET POLYDATA\n${body}`,
        );
      }
      const { code, stdout, stderr } = sh(
        `meshpack convert -qf a.vtk b.vtk r.mpk && meshpack convert -q c.vtk r.mpk --append &&
        meshpack convert -qf r.mpk first.vtk --step 0 && meshpack verify first.vtk b.vtk &&
        meshpack convert -qf r.mpk r.pvd && cat r.pvd`,
      );
      assert.deepEqual([code, stderr, stdout.match(/(?<=timestep=")[^"]*/g)], [0, "", ["0.5", "2.5", "4"]]);
    }
  }));
