import { compareMeshes, createMesh } from "../../mod.ts";
import { assert } from "../assert.ts";
import { scramble, tetBlock } from "../meshes.ts";

function sample() {
  const mesh = tetBlock(2), ramp = (length) => Float64Array.from(Array(length).keys());
  return createMesh({
    ...mesh,
    fields: [{ name: "p", values: ramp(27) }, { name: "c", location: "cell", values: ramp(48) }],
    sets: [{ name: "wall", kind: "face", members: [0, 1, 7, 3] }, { name: "probe", kind: "point", members: [4] }],
  });
}

const swap = (array, i, j) => [array[i], array[j]] = [array[j], array[i]];
const CHANGES = {
  "the last bit of a coordinate": ({ points }) => new Uint8Array(points.buffer)[40] ^= 1,
  "the sign of a zero": ({ fields }) => fields[0].values[0] = -0,
  "two point values that trade places": ({ fields }) => swap(fields[0].values, 1, 2),
  "two cell values that trade places": ({ fields }) => swap(fields[1].values, 1, 2),
  "a cell turned inside out": ({ cells }) => swap(cells.indices, 20, 21),
  "another face of the same cell": ({ sets }) => sets[0].members[1] = 2,
  "another member": ({ sets }) => sets[1].members[0] = 5,
  "a missing field": ({ fields }) => fields.pop(),
  "a time": (mesh) => mesh.time = 0,
  "a component's name": ({ fields }) => fields[0].componentNames = ["XX"],
  "a renamed set": ({ sets }) => sets[0].name = "floor",
};

for (const [name, change] of Object.entries(CHANGES)) {
  Deno.test(`${name} is a difference, in order and in any order`, () => {
    const changed = sample();
    change(changed);
    assert.equal(typeof compareMeshes(sample(), changed), "string");
    assert.equal(typeof compareMeshes(sample(), scramble(changed), { anyOrder: true }), "string");
  });
}

Deno.test("a renumbered mesh is the same only in any order", () => {
  assert.match(compareMeshes(sample(), scramble(sample())), /of point \d+ is .* in the first/);
  assert.equal(compareMeshes(sample(), scramble(sample()), { anyOrder: true }), undefined);
});

Deno.test("two NaNs with other payloads differ", () => {
  const [a, b] = [1, 2].map((payload) =>
    createMesh({ points: new Float32Array(Uint32Array.of(0x7fc00000 + payload, 0, 0).buffer) })
  );
  assert.equal(compareMeshes(a, b), "x of point 0 is NaN in the first, and another NaN in the second");
});

Deno.test("titles, roles and codes must agree, and one that a mesh lacks is told of", () => {
  const marks = [
    [(mesh, value) => mesh.title = value, "a".repeat(99), "a".repeat(100)],
    [(mesh, value) => mesh.fields[0].role = value, "id", "label"],
    [(mesh, value) => mesh.sets[0].role = value, "boundary", "object"],
    [(mesh, value) => mesh.sets[0].code = value, 0, 1],
  ];
  for (const [mark, ...values] of marks) {
    const [a, b] = values.map((value, _, __, mesh = sample()) => (mark(mesh, value), mesh)), told = [];
    assert.match(compareMeshes(a, b), /in the first, and/);
    assert.equal(compareMeshes(a, sample(), { onUnmatched: (words) => told.push(words) }), undefined);
    assert.match(told.join(), /missing in the second$/);
  }
});
