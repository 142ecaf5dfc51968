// What Exodus calls the variables and dimensions of its blocks, sets and results, and the components of a field.

import type { Field, MeshSet } from "../../plugin.ts";

/** A kind of numbered group. */
export interface Family {
  /** What starts the names of its `_prop1` (ids), `_names` and `_status`. */
  prefix: string;
  /** The dimension that counts the groups. */
  count: string;
  /** With the number of a group, from 1: the dimension that counts its members. */
  size: string;
  /** With the same number: the variable that lists them. */
  members: string;
  /** With its id: the name of a group that has none, as Sandia's programs give it. */
  stem: string;
}

/** The blocks of elements. */
export const BLOCKS: Family = {
  prefix: "eb",
  count: "num_el_blk",
  size: "num_el_in_blk",
  members: "connect",
  stem: "block_",
};

/** The node sets, side sets and element sets. */
export const SETS: Readonly<Record<MeshSet["kind"], Family>> = {
  point: { prefix: "ns", count: "num_node_sets", size: "num_nod_ns", members: "node_ns", stem: "nodelist_" },
  face: { prefix: "ss", count: "num_side_sets", size: "num_side_ss", members: "elem_ss", stem: "surface_" },
  cell: { prefix: "els", count: "num_elem_sets", size: "num_ele_els", members: "elem_els", stem: "elementlist_" },
};

/** What stands for each location in `num_nod_var`, `name_nod_var` and `vals_nod_var1`. */
export const RESULTS = { point: "nod", cell: "elem", mesh: "glo" } as const;

/** The names that would not come back as they are, since readers strip the padding. */
export const FRAGILE = /^\s|\s$|\0/;

/** The endings that make one field of several variables, with the longest first. Tensors are in VTK's order. */
const ENDINGS = ["xx xy xz yx yy yz zx zy zz", "xx yy zz xy yz zx", "xx yy zz xy yz xz", "x y z", "x y"]
  .map((list) => list.split(" "));

/** The name of each component of a field. */
export function componentNames({ name, components }: Pick<Field, "name" | "components">): string[] {
  if (components === 1) return [name];
  const endings = ENDINGS.find((list) => list.length === components), digits = String(components).length;
  return Array.from({ length: components }, (_, k) => `${name}_${endings?.[k] ?? String(k + 1).padStart(digits, "0")}`);
}

/** The field that starts at a place in a list of variables: `disp_x disp_y`, `VELX VELY VELZ` or `n_1 n_2`. */
export function fieldAt(names: readonly string[], at: number): Pick<Field, "name" | "components"> {
  for (const endings of ENDINGS) {
    const stem = names[at].slice(0, -endings[0].length), name = stem.replace(/_$/, "");
    const fits = endings.every((ending, k) => [stem + ending, stem + ending.toUpperCase()].includes(names[at + k]));
    if (fits && name) return { name, components: endings.length };
  }
  const [, name, first] = /^(.+)_(0*1)$/s.exec(names[at]) ?? [];
  let components = 1;
  while (name && names[at + components] === `${name}_${String(components + 1).padStart(first.length, "0")}`) {
    components++;
  }
  return { name: components > 1 ? name : names[at], components };
}
