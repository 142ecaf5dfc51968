import {
  cellCount,
  labelsToSets,
  List,
  loseParts,
  type Mesh,
  type MeshSet,
  readName,
  Scanner,
  type Source,
  spellName,
  TextWriter,
  toFloat64,
  type WriteContext,
} from "../../plugin.ts";
import { fromFacets, normalsOf } from "./facets.ts";

const FRAGILE = /\p{Cc}|^\s|\s$/u;

/** Reads a text file, without welding it. The name of a lone solid is the title; several solids are sets. */
export function readAscii(source: Source): Mesh {
  const scanner = new Scanner(source), corners = new List("float64"), normals = new List("float64");
  const expect = (keyword: string): void => {
    if (!scanner.acceptKeyword(keyword)) throw scanner.expected(`"${keyword}"`);
  };
  const solids: { name: string; members: List<"uint32"> }[] = [], byName = new Map<string, typeof solids[0]>();
  for (let previous; !scanner.atEnd();) {
    expect("solid");
    const name = readName(scanner.restOfLine().trim(), FRAGILE);
    // A name that returns after another goes on with its solid.
    let solid = byName.get(name);
    if (!solid || solid === previous) solids.push(solid = { name, members: new List("uint32", 0) });
    byName.set(name, previous = solid);
    while (scanner.acceptKeyword("facet")) {
      solid.members.push(normals.length / 3);
      const hasNormal = scanner.acceptKeyword("normal") && !scanner.atLineEnd();
      for (let k = 0; k < 3; k++) normals.push(hasNormal ? scanner.number() : 0);
      expect("outer");
      expect("loop");
      for (let k = 0; k < 9; k++) {
        if (k % 3 === 0) expect("vertex");
        corners.push(scanner.number());
      }
      expect("endloop");
      expect("endfacet");
    }
    if (scanner.acceptKeyword("end")) expect("solid");
    else if (!scanner.acceptKeyword("endsolid")) throw scanner.expected('"facet" or "endsolid"');
    scanner.nextLine();
  }
  const mesh = { ...fromFacets(corners.finish(), normals.finish()), extras: { stl: { ascii: true } } };
  if (solids.length === 1) return solids[0].name ? { ...mesh, title: solids[0].name } : mesh;
  const sets = solids.map(({ name, members }): MeshSet => ({
    name,
    kind: "cell",
    role: "object",
    members: members.finish(),
  }));
  return { ...mesh, sets };
}

/** Writes a mesh of triangles as text, with a solid for each run of triangles in one set. */
export function* writeAscii(given: Mesh, context: WriteContext): Generator<Uint8Array> {
  const mesh = labelsToSets(given), { field, values } = normalsOf(mesh), { sets, owners } = chooseSolids(mesh);
  const fields = mesh.fields.filter((other) => other !== field), chosen = new Set(sets);
  loseParts("STL", { fields, sets: mesh.sets.filter((set) => !chosen.has(set)), time: mesh.time }, context);
  if (sets.some((set) => set.code !== undefined || set.values?.length)) {
    context.lose("STL holds the names of sets, but not their codes or values");
  }
  // Text declares no types, so a float32 of the mesh gets the digits of the float64 that equals it.
  const points = toFloat64(mesh.points, "the points", context), { indices } = mesh.cells;
  const normals = field ? toFloat64(values, "the normals", context) : values;
  const names = [mesh.title ?? "", ...sets.map((set) => set.name)].map((name) =>
    name && " " + spellName(name, FRAGILE)
  );
  const out = new TextWriter(context);
  for (let cell = 0; cell < owners.length; cell++) {
    if (cell === 0 || owners[cell - 1] !== owners[cell]) out.line("solid" + names[owners[cell]]);
    out.text("facet normal ").values(normals, 3 * cell, 3).text("\n outer loop\n");
    for (let k = 0; k < 3; k++) out.text("  vertex ").values(points, 3 * indices[3 * cell + k], 3).line();
    out.text(" endloop\nendfacet\n");
    if (cell + 1 === owners.length || owners[cell + 1] !== owners[cell]) out.line("endsolid" + names[owners[cell]]);
    if (out.full) yield out.take();
  }
  const empty = names.filter((_, i) => i > 0 ? sets[i - 1].members.length === 0 : owners.length + sets.length === 0);
  for (const name of empty) out.line("solid" + name).line("endsolid" + name);
  yield out.take();
}

/** As many cell sets as do not overlap, objects first, and for each cell the number of its set from 1, or 0. */
function chooseSolids(mesh: Mesh): { sets: MeshSet[]; owners: Uint32Array } {
  const sets: MeshSet[] = [], owners = new Uint32Array(cellCount(mesh));
  for (const set of mesh.sets.toSorted((a, b) => +(b.role === "object") - +(a.role === "object"))) {
    if (set.kind !== "cell" || set.role === "smoothing" || set.members.some((cell) => owners[cell] > 0)) continue;
    sets.push(set);
    for (const cell of set.members) owners[cell] = sets.length;
  }
  return { sets, owners };
}
