// What the operations share that make several points or cells of one: fields and sets follow from parent to child.

import { gather, sequence } from "../arrays/arrays.ts";
import { CellBuilder } from "../mesh/cells.ts";
import { incidenceOf } from "./incidence.ts";
import { List } from "../arrays/list.ts";
import { cellCount, type Cells, memberCount, type Mesh, type MeshSet } from "../mesh/mesh.ts";
import { takeRows } from "./renumber.ts";

/** New cells, each cut from one cell of a mesh. */
export class DerivedCells extends CellBuilder {
  readonly #parents = new List("uint32");

  /** Ends the open cell, whose nodes were given as corners of the old cell `parent`. */
  closeFrom(parent: number, type: number): void {
    this.#parents.push(parent);
    this.close(type);
  }

  /** The mesh with these cells. Its face sets are left for the caller, who knows where the faces went. */
  applyTo(mesh: Mesh): Mesh {
    const { types, offsets, indices: corners } = this.finish(), parents = this.#parents.finish();
    const cells: Cells = { types, offsets, indices: gather(mesh.cells.indices, corners) };
    const rows = { point: undefined, cell: parents, corner: corners, mesh: undefined };
    const { grid: _, ...rest } = mesh;
    return {
      ...rest,
      cells,
      fields: mesh.fields.map((field) => takeRows(field, rows[field.location])),
      sets: inheritSets(mesh.sets, "cell", parents, cellCount(mesh)),
    };
  }
}

/** The sets, with each member of those of one kind replaced by all that have it as their parent. */
export function inheritSets(sets: MeshSet[], kind: "point" | "cell", parents: Uint32Array, count: number): MeshSet[] {
  if (!sets.some((set) => set.kind === kind)) return sets;
  const { starts, cells: children } = incidenceOf({ offsets: sequence(parents.length + 1), indices: parents }, count);
  return sets.map((set) => {
    if (set.kind !== kind) return set;
    const moved = new MovedSet(set, kind);
    set.members.forEach((member, row) => {
      for (let at = starts[member]; at < starts[member + 1]; at++) moved.add(row, children[at]);
    });
    return moved.finish();
  });
}

/** Collects new members for a set. Each takes the values of an old one. */
export class MovedSet {
  readonly #set: MeshSet;
  readonly #kind: MeshSet["kind"];
  readonly #members = new List("uint32");
  readonly #rows = new List("uint32");

  /** Starts with no members. */
  constructor(set: MeshSet, kind: MeshSet["kind"]) {
    this.#set = set;
    this.#kind = kind;
  }

  /** Adds a point, a cell, or a cell and its face, in place of the old member `row`. */
  add(row: number, member: number, face = 0): void {
    this.#rows.push(row);
    this.#members.push(member);
    if (this.#kind === "face") this.#members.push(face);
  }

  /** The new set. */
  finish(): MeshSet {
    const set = this.#set, moved = { ...set, kind: this.#kind, members: this.#members.finish() };
    if (set.values?.length) {
      moved.values = gather(set.values, this.#rows.finish(), set.values.length / memberCount(set));
    }
    return moved;
  }
}
