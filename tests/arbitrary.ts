// Arbitrary valid meshes, for property tests.

import * as fc from "npm:fast-check@5.0.1";
import { newArray, NUMBER_TYPES, viewAs } from "../core/arrays/arrays.ts";
import { CellType, shapeOf } from "../core/mesh/cell_types.ts";
import { CellBuilder } from "../core/mesh/cells.ts";
import { createMesh } from "../core/mesh/create_mesh.ts";
import { countAt, NO_INDEX } from "../core/mesh/mesh.ts";
import { keepCells } from "../core/geometry/renumber.ts";
import { asPolyhedra, hexBlock, scramble, sheet, tetBlock } from "./meshes.ts";
import { below, pick, seeded } from "./random.ts";

export { fc };

/** The high words of -0, the infinities, quiet and signalling NaNs, subnormals and the largest values. */
const ODD_WORDS = {
  float32: [0x80000000, 0x7f800000, 0xff800000, 0x7fc00000, 0xffc12345, 0x7f800001, 1, 0x807fffff, 0x7f7fffff],
  float64: [0x80000000, 0x7ff00000, 0xfff00000, 0x7ff80000, 0xfff81234, 0x7ff00001, 0, 0x800fffff, 0x7fefffff],
};

/** Puts odd floats, or extreme integers, in about `share` of the places. */
function spoil(values, type, random, share) {
  const bytes = viewAs("uint8", values), width = values.BYTES_PER_ELEMENT;
  for (let i = 0; i < values.length; i++) {
    if (random() >= share) continue;
    if (!ODD_WORDS[type]) bytes.fill(pick(random, [0, 0x7f, 0x80, 0xff]), i * width, (i + 1) * width);
    else {
      const word = pick(random, ODD_WORDS[type]);
      viewAs("uint32", values).set(width === 4 ? [word] : [pick(random, [0, 0, 1, 0xffffffff]), word], i * width / 4);
    }
  }
  return values;
}

/** An array in one of the styles that real arrays have: smooth, decimal, few-valued, constant or noise. */
export function randomArray(type, length, random) {
  const values = newArray(type, length), style = below(random, 7), scale = pick(random, [1e-6, 1, 100, 1e9]);
  for (let i = 0; i < length; i++) {
    const smooth = scale * Math.sin(i / 9) + i % 3;
    const value =
      [smooth, +smooth.toFixed(4), +smooth.toPrecision(6), Math.fround(smooth), below(random, 3), scale, 0][style];
    values[i] = type.endsWith("int64") ? BigInt(Math.round(value)) : value;
  }
  if (style === 6) viewAs("uint8", values).forEach((_, i, bytes) => bytes[i] = below(random, 256));
  return spoil(values, type, random, pick(random, [0, 0, 0.03, 0.5]));
}

/** Cells of some types over random points, so that many are degenerate, duplicate or non-manifold. */
function soup(random) {
  const count = pick(random, [0, 1, 4, 12, 60]), all = [...Object.values(CellType), 200];
  const common = [CellType.triangle, CellType.quad, CellType.polygon, CellType.tetra, CellType.hexahedron];
  const types = Array.from({ length: 1 + below(random, 3) }, () => pick(random, pick(random, [common, common, all])));
  const builder = new CellBuilder(), faces = [];
  for (let cell = count && pick(random, [0, 1, 5, 40]); cell > 0; cell--) {
    const type = pick(random, types), size = shapeOf(type)?.size || pick(random, [0, 1, 3, 4, 5, 7, 40]);
    for (let k = 0; k < size; k++) builder.node(below(random, count));
    builder.close(type);
    if (type === CellType.polyhedron) faces.push(1, 3, below(random, count), 0, below(random, count));
  }
  const points = randomArray(pick(random, ["float32", "float64"]), 3 * count, random);
  return createMesh({ points, cells: { ...builder.finish(), ...faces.length > 0 && { faces } } });
}

/** A proper mesh, perhaps with holes and unused points, some points glued to others, and in a random order. */
function carved(random) {
  const type = pick(random, ["float32", "float64"]), Type = newArray(type, 0).constructor, n = 1 + below(random, 4);
  const makers = [
    () => hexBlock(n, Type),
    () => tetBlock(n, Type),
    () => sheet(2 * n, "triangle", Type),
    () => sheet(2 * n, "quad", Type),
  ];
  const share = pick(random, [1, 0.9, 0.5]), mesh = keepCells(pick(random, makers)(), () => random() < share);
  for (let glued = pick(random, [0, 0, 3]); glued > 0; glued--) {
    const [from, to] = [0, 1].map(() => below(random, mesh.points.length / 3));
    mesh.cells.indices = mesh.cells.indices.map((point) => point === from ? to : point);
  }
  spoil(mesh.points, type, random, pick(random, [0, 0, 0.05]));
  const order = random();
  if (order > 0.8 && shapeOf(mesh.cells.types[0])?.dimension === 3) return asPolyhedra(mesh);
  return order < 0.4 ? scramble(mesh, below(random, 1000)) : mesh;
}

function grid(random) {
  const dimensions = [0, 1, 2].map(() => 1 + below(random, 5)), kind = pick(random, ["curvilinear", "rectilinear"]);
  const points = randomArray("float32", 3 * dimensions[0] * dimensions[1] * dimensions[2], random);
  return createMesh({ points, grid: { kind, dimensions } });
}

function randomField(mesh, random) {
  const location = pick(random, ["point", "point", "cell", "corner", "mesh"]),
    components = pick(random, [1, 1, 2, 3, 9]);
  const type = pick(random, ["float32", "float64", pick(random, [...NUMBER_TYPES, "string"])]);
  const isIndexed = location === "corner" && random() < 0.7;
  const rows = location === "mesh" || isIndexed ? below(random, 20) : countAt(mesh, location);
  const values = type === "string"
    ? Array.from({ length: rows * components }, () => pick(random, ["", "wall", "Ünï 名\n", "\ud800"]))
    : randomArray(type, rows * components, random);
  const row = (point) => rows === 0 || random() < 0.05 ? NO_INDEX : random() < 0.8 ? point % rows : below(random, rows);
  return {
    name: pick(random, ["p", "q", "", "a b"]),
    location,
    components,
    values,
    ...isIndexed && { indices: mesh.cells.indices.map(row) },
    ...components === 3 && random() < 0.5 && { role: "normal" },
  };
}

function randomSet(mesh, random) {
  const kind = pick(random, ["point", "cell", "face"]),
    count = countAt(mesh, kind === "point" ? kind : "cell"),
    members = [];
  for (let i = count && below(random, 12); i > 0; i--) {
    const member = below(random, count), faces = kind === "face" && shapeOf(mesh.cells.types[member])?.faces.length;
    if (kind !== "face") members.push(member);
    else if (faces) members.push(member, below(random, faces));
  }
  const values = random() < 0.3 &&
    randomArray("float64", kind === "face" ? members.length / 2 : members.length, random);
  return { name: pick(random, ["inlet", "wall"]), kind, members, code: below(random, 9), ...values && { values } };
}

/** A valid mesh of any kind, with fields and sets, from a seed. */
export function randomMesh(seed) {
  const random = seeded(seed), mesh = pick(random, [soup, soup, carved, carved, carved, grid])(random);
  return createMesh({
    ...mesh,
    fields: Array.from({ length: below(random, 4) }, () => randomField(mesh, random)),
    sets: Array.from({ length: below(random, 3) }, () => randomSet(mesh, random)),
  });
}

/** Checks a property of `runs` arbitrary meshes. A failure names the seed to give {@linkcode randomMesh}. */
export function forAnyMesh(runs, property) {
  return fc.assert(fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => void await property(randomMesh(seed), seed)), {
    seed: 2026,
    numRuns: runs,
    endOnFailure: true,
  });
}
