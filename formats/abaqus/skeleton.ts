// A deck comes back from its skeleton: its text, with a gap wherever the mesh has the data.

import {
  chunksOf,
  encodeText,
  type Field,
  type Mesh,
  type NumberArray,
  type Reporter,
  type Source,
  TextWriter,
  type ValueRecord,
} from "../../plugin.ts";
import { checksumOf } from "../shared/decks.ts";
import type { Frame } from "../shared/frames.ts";
import { takeWordColumn } from "../shared/record_columns.ts";
import type { Block } from "./blocks.ts";
import { ELEMENT_FIELD } from "./elements.ts";

/** Lines of data: a run of points, of cells or of a set's members, the title, or text that stays as it is. */
export type Piece =
  | { of: "points"; first: number; count: number; frame?: Frame; tail?: string }
  | { of: "cells"; first: number; count: number }
  | { of: "set"; set: number; first: number; count: number }
  | { of: "title" }
  | { of: "text"; text: string };

/**
 * The `text`, the `gaps` in it, each with its place `at`, and the start and end of each stretch that is `notMesh`.
 * Those stretches are all that can be written once the mesh has other cells or sets.
 */
export function skeletonOf(
  blocks: readonly Block[],
  pieces: ReadonlyMap<Block, Piece[]>,
  isMesh: (block: Block) => boolean,
  context: Reporter,
): ValueRecord {
  const out = new TextWriter(context), gaps: ValueRecord[] = [], notMesh: number[] = [];
  let at = 0;
  const add = (bytes: Uint8Array): void => {
    out.bytes(bytes);
    at += bytes.length;
  };
  for (const block of blocks) {
    const start = at, own = pieces.get(block);
    if (block.line) add(encodeText(block.line + "\n"));
    for (const piece of own ?? []) {
      if (piece.of === "text") add(encodeText(piece.text.replace(/\r\n?/g, "\n") + "\n"));
      else gaps.push({ ...piece, at });
    }
    for (const { source, isComment } of block.spans) if (isComment || !own) copyLines(source, add);
    if (isMesh(block)) continue;
    if (notMesh.at(-1) === start) notMesh.pop();
    else notMesh.push(start);
    notMesh.push(at);
  }
  return { text: out.take(), gaps, notMesh };
}

const [LF, CR] = [10, 13];

/** Hands over the bytes of whole lines, each ending in a line feed. */
function copyLines(source: Source, add: (bytes: Uint8Array) => void): void {
  let last = LF;
  for (const chunk of chunksOf(source)) {
    const before = last, kept = chunk.filter((byte, i) => byte !== LF || (i > 0 ? chunk[i - 1] : before) !== CR);
    add(kept.map((byte) => byte === CR ? LF : byte));
    last = chunk[chunk.length - 1];
  }
  if (last !== LF && last !== CR) add(Uint8Array.of(LF));
}

/** The ids of the points or the cells, which instances may repeat. */
export function idsOf({ fields }: Mesh, location: "point" | "cell"): Field | undefined {
  return fields.find((field) => field.role === "id" && field.location === location && !Array.isArray(field.values));
}

/** The checksum of all that a skeleton relies on. The points may move. */
export function structureOf(mesh: Mesh): number {
  const { points, cells, sets } = mesh, { words = [] } = takeWordColumn(mesh, ELEMENT_FIELD);
  const runs = words.flatMap((word, cell) => word === words[cell - 1] ? [] : [cell, word]);
  const ids = [idsOf(mesh, "point"), idsOf(mesh, "cell")].flatMap((field) =>
    field ? [field.values as NumberArray] : []
  );
  const names = encodeText(String([points.length, sets.map(({ name, kind }) => kind + name), runs]));
  return checksumOf([names, cells.types, cells.indices, ...ids, ...sets.map(({ members }) => members)]);
}
