import { asRecord, List, loseOfSets, memberCount, type Mesh, type MeshSet } from "../../plugin.ts";
import type { Draft } from "./draft.ts";
import { nodesOnFace, sideOfFace } from "./elements.ts";
import { SETS } from "./names.ts";

/** Adds the node sets, side sets and element sets. */
export function writeSets(draft: Draft, mesh: Mesh, shells: Uint8Array): void {
  const isSides = (set: MeshSet): boolean => set.kind === "face" || wholeSide(set) > 0;
  for (const kind of ["point", "cell"] as const) {
    const sets = mesh.sets.filter((set) => set.kind === kind && !isSides(set)), family = SETS[kind];
    draft.groups(family, sets, sets.map(memberCount));
    loseOfSets(
      "the values",
      sets.filter(({ values, members }) => values && values.length > members.length),
      draft.context,
    );
    sets.forEach(({ members, values, extras }, i) => {
      const axes = { [family.size + (i + 1)]: members.length }, name = `dist_fact_${family.prefix}${i + 1}`;
      draft.places(family.members + (i + 1), axes, members);
      if (values?.length === members.length) draft.reals(name, axes, () => values);
      else if (asRecord(extras?.exodus).factors) {
        draft.reals(name, axes, () => new Float32Array(members.length).fill(1));
      }
    });
  }
  // The parts that one side set was read as have its name and id.
  const parts = new Map<unknown, MeshSet[]>();
  for (const set of mesh.sets.filter(isSides)) {
    const key = set.extras?.exodus ? `${set.code} ${set.name}` : set;
    parts.set(key, [...parts.get(key) ?? [], set]);
  }
  const sideSets = [...parts.values()],
    sizes = sideSets.map((sets) => sets.reduce((n, set) => n + memberCount(set), 0));
  draft.groups(SETS.face, sideSets.map(([first]) => first), sizes);
  sideSets.forEach((sets, i) => writeSideSet(draft, i + 1, sets, mesh, shells));
}

/** The side of its shells that a set of cells stands for, or 0. */
function wholeSide({ kind, extras }: MeshSet): number {
  const { side } = asRecord(extras?.exodus);
  return kind === "cell" && (side === 1 || side === 2) ? side : 0;
}

function writeSideSet(draft: Draft, number: number, sets: MeshSet[], mesh: Mesh, shells: Uint8Array): void {
  const { types, offsets } = mesh.cells, cells = new List("uint32"), sides = new List("uint32");
  const factors = new List("float64"), spelling = asRecord(sets[0].extras?.exodus);
  if (spelling.factors !== "nodes") loseOfSets("the values", sets.filter((set) => set.values?.length), draft.context);
  for (const set of sets) {
    const side = wholeSide(set),
      count = memberCount(set),
      values = spelling.factors === "nodes" ? set.values : undefined;
    for (let row = 0; row < count; row++) {
      const cell = set.members[side ? row : 2 * row], face = side ? -1 : set.members[2 * row + 1];
      cells.push(cell);
      sides.push(side || sideOfFace(types[cell], face, shells[cell] === 1));
      const nodes = spelling.factors ? nodesOnFace(types[cell], offsets[cell + 1] - offsets[cell], face) : 0;
      for (let k = 0; k < nodes; k++) factors.push(values?.[row * values.length / count + k] ?? 1);
    }
  }
  const axes = { [SETS.face.size + number]: cells.length };
  draft.places(`elem_ss${number}`, axes, cells.finish());
  draft.integers(`side_ss${number}`, axes, sides.finish());
  draft.reals(`dist_fact_ss${number}`, { [`num_df_ss${number}`]: factors.length }, () => factors.finish());
}
