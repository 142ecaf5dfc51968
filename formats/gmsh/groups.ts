import {
  asList,
  asNumber,
  asRecord,
  cellCount,
  type Mesh,
  type MeshSet,
  numberSets,
  quote,
  setsByDimension,
  topDimension,
  type WriteContext,
} from "../../plugin.ts";
import { keyOf } from "./syntax.ts";

/** The cell sets of a mesh as physical groups. */
export class Groups {
  /** Each group, with the set that it comes from. */
  readonly all: { dimension: number; tag: number; set: MeshSet }[] = [];
  /** For each cell, a number that is the same for cells in the same groups. 0 is for none. */
  readonly mixOfCell: Uint32Array;
  /** By the key of a group, the entities that version 2.2 gave its tag with a minus. */
  readonly #turned = new Map<number, Set<unknown>>();
  /** Each mix is an earlier one and one more group. */
  readonly #mixes: { earlier: number; tag: number; tags?: number[] }[] = [{ earlier: 0, tag: 0 }];

  /** Gives each set a tag in each dimension that it has cells of. */
  constructor(mesh: Mesh, context: WriteContext) {
    const byDimension = setsByDimension(mesh), top = topDimension(mesh);
    for (const set of mesh.sets.filter(({ members }) => members.length === 0)) {
      (byDimension[asNumber(asRecord(set.extras?.gmsh).dimension) ?? top] ?? byDimension[top]).push(set);
    }
    this.mixOfCell = new Uint32Array(cellCount(mesh));
    byDimension.forEach((sets, dimension) => {
      numberSets(sets, context).forEach((tag, i) => {
        this.all.push({ dimension, tag, set: sets[i] });
        const turned = asList(asRecord(sets[i].extras?.gmsh).turned);
        if (turned.length > 0) this.#turned.set(keyOf(dimension, tag), new Set(turned));
        if (this.#add(sets[i].members, tag) > 0) context.lose(`set ${quote(sets[i].name)} loses its repeated members`);
      });
    });
  }

  /** The tags of the groups that a cell is in. */
  tagsOf(cell: number): readonly number[] {
    const first = this.#mixes[this.mixOfCell[cell]];
    if (first.tags) return first.tags;
    const tags: number[] = [];
    for (let mix = first; mix !== this.#mixes[0]; mix = this.#mixes[mix.earlier]) tags.push(mix.tag);
    return first.tags = tags.reverse();
  }

  /** The tag of a group, with a minus if the entity had one. */
  signed(tag: number, dimension: number, entity: number): number {
    return this.#turned.size > 0 && this.#turned.get(keyOf(dimension, tag))?.has(entity) ? -tag : tag;
  }

  /** Puts cells in a group, and returns how many were listed again. */
  #add(cells: Uint32Array, tag: number): number {
    const firstNew = this.#mixes.length, successors = new Map<number, number>();
    let repeats = cells.length;
    for (const cell of cells) {
      const earlier = this.mixOfCell[cell];
      if (earlier >= firstNew) continue;
      if (!successors.has(earlier)) successors.set(earlier, this.#mixes.push({ earlier, tag }) - 1);
      this.mixOfCell[cell] = successors.get(earlier)!;
      repeats--;
    }
    return repeats;
  }
}
