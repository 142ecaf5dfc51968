import { COMMANDS } from "../../cli/main.ts";
import { analyzeVertexCache, createMesh, readFile, unpairTriangles, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { scramble, sheet } from "../meshes.ts";
import { root } from "../outside.ts";
import { inShell } from "./shell.ts";

Deno.test("each command has help with examples, and the version is the package's", () =>
  inShell((sh) => {
    const overview = sh("meshpack --help").stdout;
    for (const name of Object.keys(COMMANDS)) {
      assert.ok(overview.includes(`  ${name} `));
      assert.match(
        sh(`meshpack ${name} --help`).stdout,
        new RegExp(`^Usage: meshpack ${name}[^]*Examples:\n  meshpack`),
      );
    }
    const { version } = JSON.parse(Deno.readTextFileSync(root + "deno.json"));
    assert.equal(sh("meshpack --version").stdout, `meshpack ${version}\n`);
  }));

Deno.test("info gives the counts, ranges and sets of any file, and a container's sections", () =>
  inShell((sh, { folder }) => {
    sh("meshpack convert $ELBOW a.mpk");
    const [plain, packed] = ["$ELBOW", "a.mpk"].map((file) => JSON.parse(sh(`meshpack info ${file} --json`).stdout));
    assert.deepEqual([plain.points, plain.cells, plain.sections], [73 * 31, 64 * 30, []]);
    for (const key of ["points", "cells", "bounds", "fields", "sets"]) assert.deepEqual(packed[key], plain[key]);
    assert.deepEqual(new Set(packed.sections.map(({ role }) => role)), new Set(["cells", "points", "field", "meta"]));
    assert.ok(packed.sections.reduce((sum, { bytes }) => sum + bytes, 0) <= Deno.statSync(`${folder}/a.mpk`).size);
    assert.match(
      sh("meshpack info a.mpk").stdout,
      /1,920 \(hexahedron\)[^]*x -0.12 to 0.2[^]*wall +480[^]*velocity .*%/,
    );
  }));

Deno.test("verify finds one changed digit, allows another order only when asked, and reports a bound", () =>
  inShell(async (sh, { folder }) => {
    const changed = sh(`sed '6s/^[^ ]*/0.5/' $ELBOW >b.vtk; meshpack verify $ELBOW b.vtk`);
    assert.deepEqual([changed.code, /differ: .*point 0/.test(changed.stderr)], [1, true], changed.stderr);
    await writeFile(`${folder}/a.ply`, sheet(5));
    await writeFile(`${folder}/b.ply`, scramble(sheet(5)));
    assert.deepEqual(["", "--any-order"].map((flag) => sh(`meshpack verify a.ply b.ply ${flag}`).code), [1, 0]);
    sh("meshpack convert $ELBOW q.mpk --quantize 12 --quantize pressure=8");
    assert.match(
      sh("meshpack verify q.mpk $ELBOW").stdout,
      /within the bound[^]*points: .*12 bits[^]*pressure.*8 bits/,
    );
    assert.match(sh("meshpack info q.mpk").stdout, /12 bits.*0\.000039/);
  }));

Deno.test("--tolerance bounds every field or one, for any output, and info and verify report it", () =>
  inShell(async (sh, { folder }) => {
    sh("meshpack convert $ELBOW a.mpk --tolerance 1% --tolerance pressure=2.5e-1");
    assert.match(sh("meshpack verify a.mpk $ELBOW").stdout, /within the bound[^]*"pressure": rounded, .* most 0.25\n/);
    assert.match(sh("meshpack info a.mpk").stdout, /pressure .*rounded, error at most 0.25\n/);
    sh("meshpack convert $ELBOW a.vtu --tolerance pressure=.25");
    const pressureIn = async (name) => (await readFile(`${folder}/${name}`)).fields.find((f) => f.name === "pressure");
    assert.deepEqual((await pressureIn("a.vtu")).values, (await pressureIn("a.mpk")).values);
  }));

Deno.test("info and verify tell a cell field from the point field of its name, and say which step a range is of", () =>
  inShell(async (sh, { folder }) => {
    const stepOf = (last) =>
      createMesh({
        points: [0, 0, 0, 1, 0, 0, 2, 0, 0],
        cells: [{ type: "line", indices: [0, 1, 1, 2] }],
        fields: [
          { name: "p", values: [0.1, 0.2, 0.3].map(Math.sqrt) },
          { name: "p", location: "cell", values: [Math.PI / 10, last] },
          { name: "id", location: "cell", values: BigInt64Array.of(1234567n, 2n ** 62n) },
        ],
      });
    await writeFile(`${folder}/a.mpk`, [stepOf(0.7), stepOf(0.9)], { tolerance: 0.01 });
    await writeFile(`${folder}/b.mpk`, [stepOf(0.7), stepOf(0.5)]);
    assert.match(
      sh("meshpack verify a.mpk").stdout,
      /step 0, "p" \(point\): rounded.*\n +step 0, "p" \(cell\): rounded/,
    );
    assert.match(sh("meshpack verify a.mpk b.mpk").stderr, /row 1 of cell field "p"/);
    const { stdout } = sh("meshpack info b.mpk");
    assert.match(
      stdout,
      /ranges in step 0\n[^]* 1234567 to 4.61169e\+18\n[^]*p \(point\) [^]*p \(cell\) [^]*field +id +[a-z]/,
    );
    assert.match(sh("meshpack info b.mpk --step 1").stdout, /ranges in step 1\n[^]*0.314159 to 0.5\n/);
  }));

Deno.test("--quantize auto says what it does, for optimize and for convert", () =>
  inShell(async (sh, { folder }) => {
    await writeFile(`${folder}/a.glb`, sheet(8), { onWarning() {} });
    const extensionsOf = (name) =>
      Deno.readTextFileSync(`${folder}/${name}`).match(/"extensionsRequired":\[(.*?)\]/)?.[1];
    assert.match(
      sh("meshpack optimize a.glb b.glb --quantize auto --meshopt --level max").stderr,
      /positions to 14 bits/,
    );
    assert.equal(extensionsOf("b.glb"), '"KHR_mesh_quantization","EXT_meshopt_compression"');
    sh("meshpack optimize b.glb c.glb --no-meshopt && meshpack convert a.glb d.glb --quantize auto");
    assert.deepEqual(["c.glb", "d.glb"].map(extensionsOf), Array(2).fill('"KHR_mesh_quantization"'));
    assert.match(sh("meshpack convert a.glb e.mpk --quantize auto --verify").stderr, /rotations to 12/);
    assert.deepEqual((await readFile(`${folder}/e.mpk`)).points, (await readFile(`${folder}/d.glb`)).points);
  }));

Deno.test("optimize reports the cache misses of what it writes, as a mesh or as a paired index buffer", () =>
  inShell(async (sh, { folder }) => {
    await writeFile(`${folder}/a.obj`, scramble(sheet(30)));
    const { before, after } = JSON.parse(sh("meshpack optimize a.obj b.glb --json").stdout);
    assert.ok(before.acmr > 2.5 && after.acmr < 0.75);
    assert.equal(analyzeVertexCache((await readFile(`${folder}/b.glb`)).cells.indices, 31 * 31).acmr, after.acmr);
    assert.equal(after.bytes, Deno.statSync(`${folder}/b.glb`).size);

    assert.match(sh("meshpack optimize a.obj c.idx --pairs").stdout, /ACMR +ATVR +size\nbefore .*\nafter /);
    const packed = new Uint16Array(Deno.readFileSync(`${folder}/c.idx`).buffer);
    assert.deepEqual([unpairTriangles(packed).length, packed.length < 0.68 * 5400], [5400, true]);
  }));

Deno.test("verify finds what only one format says: a material, or the type of a patch", () =>
  inShell((sh) => {
    const changes = [
      [
        "fixtures/unv",
        "groups.unv",
        "groups.unv",
        "s/ 1         7         3$/ 2         7         3/",
        /the mesh .* unv elements/,
      ],
      ["cases/openfoam/house", "house.foam", "constant/polyMesh/boundary", "s/ wall;/ patch;/", /openfoam type/],
    ];
    for (const [folder, main, changed, edit, words] of changes) {
      const { code, stderr } = sh(`rm -rf a; cp -r $ROOT/tests/${folder} a; rm -rf a/[0-9]*
        meshpack convert -qf a/${main} a.mpk
        sed -i '${edit}' a/${changed}; meshpack verify a.mpk a/${main}`);
      assert.equal(code, 1, main);
      assert.match(stderr, words);
    }
  }));

Deno.test("a plugin's option keeps its flag, where a later release has one of that name", () =>
  inShell((sh) => {
    const { stdout } = sh(`echo "export const echo = {
        name: 'echo', extensions: ['.echo'], options: [{ name: 'append', value: 'TEXT' }, { name: 'verify' }],
        *write(_, { options }) { yield new TextEncoder().encode([options.append, options.verify]) } }" >echo.js
      meshpack convert $ELBOW - --to echo --plugin echo.js --append more --verify`);
    assert.equal(stdout, "more,true");
  }));
