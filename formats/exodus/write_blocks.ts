import { asRecord, asText, type Cells, CellType, type Mesh, sequence, shapeOf } from "../../plugin.ts";
import { listFaces } from "../shared/cell_lists.ts";
import type { Block } from "./arrange.ts";
import type { Draft } from "./draft.ts";
import { elementNamed, isShellName } from "./elements.ts";
import { BLOCKS } from "./names.ts";

/** Adds the blocks. Returns for each cell whether its first sides are the whole of it. */
export function writeBlocks(draft: Draft, blocks: Block[], { cells, sets }: Mesh, dimension: number): Uint8Array {
  const { types, offsets, indices } = cells, shells = new Uint8Array(types.length);
  const hasSides = new Uint8Array(types.length), firstFaces = cells.faces && writeFaces(draft, cells);
  for (const { kind, members } of sets) {
    for (let at = 0; kind === "face" && at < members.length; at += 2) hasSides[members[at]] = 1;
  }
  draft.groups(BLOCKS, blocks.map(({ set }) => set), blocks.map(({ size }) => size));
  blocks.forEach((block, place) => {
    const { element, start, size } = block, number = place + 1, end = start + size;
    if (!element) return;
    const { name, isShell } = spell(block, dimension, hasSides.subarray(start, end).includes(1));
    const rows = { [BLOCKS.size + number]: size }, nodes = indices.subarray(offsets[start], offsets[end]);
    const attributes = { elem_type: name }, nodesAxis = `num_nod_per_el${number}`, width = element.toFile.length;
    shells.fill(Number(isShell), start, end);
    if (width > 0) {
      const inOrder = nodes.map((_, at) => nodes[at - at % width + element.toFile[at % width]]);
      return draft.places(`connect${number}`, { ...rows, [nodesAxis]: width }, inOrder, attributes);
    }
    const isPolygon = element.type === CellType.polygon, starts = isPolygon ? offsets : firstFaces!;
    const kinds = { entity_type1: isPolygon ? "NODE" : "FACE", entity_type2: "ELEM" };
    draft.integers(`ebepecnt${number}`, rows, sizesOf(starts.subarray(start, end + 1)), kinds);
    const list = isPolygon ? nodes : sequence(starts[end]).subarray(starts[start]);
    const axis = isPolygon ? nodesAxis : `num_fac_per_el${number}`;
    draft.places((isPolygon ? "connect" : "facconn") + number, { [axis]: list.length }, list, attributes);
  });
  return shells;
}

/** What a block's elements are called: as they were, if that name still means them. */
function spell({ set, element }: Block, dimension: number, hasSides: boolean): { name: string; isShell: boolean } {
  const { code, type, toVtk } = element!, spelling = asRecord(set.extras?.exodus), old = asText(spelling.element);
  if (old && elementNamed(old, toVtk.length, dimension) === element) {
    return { name: old, isShell: spelling.shell === true };
  }
  // The sides of a BAR are the whole of it, and those of an EDGE are its ends.
  const isLine = shapeOf(type)!.dimension === 1;
  const name = isLine && hasSides
    ? code.replace("BAR", "EDGE")
    : dimension === 3
    ? code.replace("QUAD", "SHELL")
    : code;
  return { name, isShell: isShellName(name, type, dimension) };
}

/** Adds one block with the faces of all polyhedra. Returns where each cell's faces start in it. */
function writeFaces(draft: Draft, cells: Cells): Uint32Array {
  const { faces: { offsets, indices }, starts } = listFaces(cells), count = offsets.length - 1;
  if (!draft.count({ num_face: count })) return starts;
  draft.integers("fa_status", { num_fa_blk: 1 }, [1]);
  draft.integers("fa_prop1", { num_fa_blk: 1 }, [1], { name: "ID" });
  draft.names("fa_names", "num_fa_blk", ["faces"]);
  draft.integers("fbepecnt1", { num_fa_in_blk1: count }, sizesOf(offsets), {
    entity_type1: "NODE",
    entity_type2: "FACE",
  });
  draft.places("fbconn1", { num_nod_per_fa1: indices.length }, indices, { elem_type: "NSIDED" });
  return starts;
}

function sizesOf(offsets: Uint32Array): Uint32Array {
  return offsets.subarray(1).map((end, i) => end - offsets[i]);
}
