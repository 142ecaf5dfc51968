import { createMesh, MeshError, read, Registry, registry } from "../../mod.ts";
import { assert } from "../assert.ts";

const dot = { name: "dot", description: "", extensions: [".dot"], read: () => createMesh({ points: [1, 2, 3] }) };

Deno.test("a registry can extend the built-in one without changing it", async () => {
  const extended = new Registry(registry).register(dot), bytes = Uint8Array.of(0);
  assert.deepEqual([...(await read(bytes, { name: "a.DOT", registry: extended })).points], [1, 2, 3]);
  await assert.rejects(read(bytes, { name: "a.dot" }), /not recognised/);
  assert.deepEqual([new Registry().formats, extended.codecs], [[], registry.codecs]);
});

Deno.test("a name that is taken, and a thing that is no plugin, are errors", () => {
  const mine = new Registry(registry).register({ ...dot, name: "vtk" });
  assert.throws(() => new Registry(mine).register({ ...dot, name: "vtk" }), /format "vtk" is already registered/);
  assert.throws(() => new Registry(registry).register(registry.codec("deflate")), /"deflate" is already registered/);
  assert.throws(() => new Registry().register({ name: "x" }), MeshError);
});

Deno.test("the content decides the format before the name does", async () => {
  const ply =
    "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nproperty float z\nend_header\n4 5 6";
  assert.deepEqual([...(await read(new TextEncoder().encode(ply), { name: "a.obj" })).points], [4, 5, 6]);
});

Deno.test("a user's format takes the place of the built-in one of its name, extensions included", () => {
  const ply = { ...dot, name: "ply" }, mine = new Registry(registry).register(ply);
  assert.deepEqual([mine.format("ply"), mine.formatOfName("a.dot"), mine.formatOfName("a.ply")], [ply, ply, undefined]);
  assert.equal(mine.detect({ text: "ply\n", bytes: new Uint8Array(4), size: 4 }, "a.ply"), undefined);
  assert.equal(registry.formatOfName("a.ply").description, "Stanford PLY, with any elements and properties");
});

Deno.test("a format that a later release adds takes no file from a user's format", () => {
  const later = { ...dot, name: "later", extensions: [".dot", ".later"], detect: () => true }, head = { text: "" };
  const plain = new Registry().provide([], [later]), mine = new Registry(plain).register(dot);
  assert.deepEqual([mine.detect(head, "a.dot"), mine.formatOfName("a.dot")], [dot, dot]);
  assert.deepEqual([mine.detect(head, "a.later"), plain.detect(head, "a.dot")], [later, later]);
});

Deno.test("formats that share an extension are told apart by content, and columns stay columns", () => {
  const claims = (name, answer) => ({ ...dot, name, detect: ({ text }) => text.startsWith(name) && answer });
  const columns = { ...claims("1 2 3", "maybe"), extensions: [".xyz"] };
  const shared = new Registry().provide([columns], [claims("a", true), claims("b", "maybe"), claims("c", true)]);
  const found = ["a", "b", "c", "1 2 3", "?"].map((text) => shared.detect({ text }, "x.dot").name);
  assert.deepEqual(found, ["a", "b", "c", "1 2 3", "a"]);
});

Deno.test("a format that is recognised but not read is refused by name, unless a plugin reads it", async () => {
  const bytesOf = (text) => new TextEncoder().encode(text);
  const file = (name) => Deno.readFileSync(new URL(`../cases/foreign/${name}`, import.meta.url));
  const grid = "2 2 1\n0.0 1.0 0.0\n1.0 0.0 0.0\n1.0 1.0 0.0\n0.0 0.0 0.0\n";
  for (
    const [format, name, bytes] of [
      ["MFEM", "a.mesh", file("mfem.mesh")],
      ["FreeFem", "a.msh", file("freefem.msh")],
      ["Plot3D", "a.xyz", bytesOf(grid)],
      ["Plot3D", "a.x", bytesOf("1\n20 20 5\n" + "0.125 0.25 0.5 1.75\n".repeat(1500))],
      ["binary Tecplot", "a.plt", bytesOf("#!TDV112\x01\0\0\0")],
      ["LS-DYNA", "a.inp", bytesOf("$ a deck\n*KEYWORD\n*NODE\n1 0 0 0\n")],
      ["STEP", "a.txt", bytesOf("ISO-10303-21;\nHEADER;\n")],
      ["Esri ASCII grid", "a.asc", bytesOf("ncols 3\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 5\n1 2 3\n")],
      ["Surfer grid", "a.grd", bytesOf("DSAA\n2 2\n0 1\n0 1\n0 5\n1 2\n4 5\n")],
      ["LAMMPS dump", "a.txt", bytesOf("ITEM: TIMESTEP\n0\nITEM: ATOMS id x y z\n1 0.5 0.5 0.5\n")],
      ["Matrix Market", "a.txt", bytesOf("%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 1.5\n")],
      ["AVS UCD", "a.inp", bytesOf("# a line\n2 1 0 0 0\n1 0. 0. 0.\n2 1. 0. 0.\n1 0 line 1 2\n")],
      ["COMSOL's grid or sectionwise export", "a.txt", bytesOf("% Model: a.mph\n% Grid\n0 1\n0 2\n% Data\n1 2\n3 4\n")],
      ["MED", "a.MED", bytesOf("?")],
    ]
  ) await assert.rejects(read(bytes, { name }), new RegExp(`a file of ${format}, which meshpack does not read`));
  const mine = new Registry(registry).register({ ...dot, extensions: [".mesh"] });
  assert.equal((await read(file("mfem.mesh"), { name: "a.mesh", registry: mine })).points.length, 3);
  assert.equal((await read(bytesOf(grid + "0.5 0.5 0.5\n"), { name: "a.dat" })).points.length, 18);
});

Deno.test("a user's format may have capitals in its name and extensions", () => {
  const loud = { ...dot, name: "MyDots", extensions: [".DOT"] }, mine = new Registry(registry).register(loud);
  assert.deepEqual([mine.format("MyDots"), mine.format("mydots"), mine.formatOfName("a.dot")], [loud, loud, loud]);
});

Deno.test("a user's format keeps an option of its own named encoding", async () => {
  const mine = new Registry(registry).register({
    ...dot,
    options: [{ name: "encoding", value: "NAME", description: "" }],
    read: (source, { options }) => createMesh({ points: [...source.read(0, 3)], title: options.encoding }),
  });
  const { points, title } = await read(Uint8Array.of(200, 1, 2), { name: "a.dot", registry: mine, encoding: "packed" });
  assert.deepEqual([[...points], title], [[200, 1, 2], "packed"]);
});
