import { analyse } from "../../archive/analysis.ts";
import { holds } from "../../archive/finder/binary/encodings.ts";
import { CellType, compress, createMesh, read, registry } from "../../mod.ts";
import { assert } from "../assert.ts";
import { written } from "../io.ts";
import { corpus } from "../outside.ts";
import { seeded } from "../random.ts";
import { trip } from "./trip.ts";

/** Separate triangles whose corners repeat 300 places, with a colour that is nearly the same everywhere. */
function facets(count) {
  const random = seeded(1), places = Array.from({ length: 300 }, () => [random(), random(), random()]);
  const picks = Array.from({ length: 3 * count }, () => Math.floor(300 * random()));
  const field = (name, components, row) => {
    return { name, location: "point", components, values: Float32Array.from(picks.flatMap(row)) };
  };
  return {
    points: Float32Array.from(picks.flatMap((pick) => places[pick])),
    cells: {
      types: new Uint8Array(count).fill(CellType.triangle),
      offsets: Uint32Array.from({ length: count + 1 }, (_, i) => 3 * i),
      indices: Uint32Array.from(picks.keys()),
    },
    fields: [
      field("shade", 1, (pick) => [pick % 2 ? 0.67 : 0.02]),
      field("flat", 1, () => [0]),
    ],
  };
}

async function fieldsFound(mesh, name) {
  const { bytes } = await written(createMesh(mesh), { name });
  await trip({ [name]: bytes });
  return (await analyse({ name, bytes, mayRead: true, leads: [] }, { registry })).steps[0].fields.map(({ name }) =>
    name
  );
}

Deno.test("a field is found after an array that matches itself at every place", async () => {
  const mesh = facets(3000), random = seeded(2);
  mesh.cells.types[2990] = CellType.polygon;
  mesh.fields = [{ name: "p", location: "point", components: 1, values: new Float64Array(9000).map(() => random()) }];
  assert.deepEqual(await fieldsFound(mesh, "a.vtk"), ["p"]);
});

Deno.test("all the columns of a record are found, even those with few values", async () => {
  const mesh = facets(600);
  assert.deepEqual(await fieldsFound(mesh, "a.ply"), ["shade", "flat"]);
});

Deno.test("a scene takes little more than its container", { ignore: !corpus }, async () => {
  const name = "Parrot.glb", bytes = Deno.readFileSync(`${corpus}/assets/${name}`);
  const { size } = await trip({ [name]: bytes }), container = await compress(await read(bytes, { name }));
  assert.ok(size < 1.1 * container.length, `${size} bytes against ${container.length}`);
});

Deno.test("a NaN is not taken for one with other bits", () => {
  const numbers = Float32Array.of(NaN), encoding = { stream: { numbers }, type: "float32", littleEndian: true, add: 0 };
  assert.ok(holds(new DataView(numbers.buffer), 0, encoding, 0));
  assert.ok(!holds(new DataView(Int32Array.of(-1).buffer), 0, encoding, 0));
});
