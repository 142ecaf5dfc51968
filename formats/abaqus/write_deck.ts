// Writes a deck as it was read, by filling the gaps of its skeleton from the mesh.

import {
  asBytes,
  asList,
  asNumber,
  asRecord,
  asText,
  cellCount,
  loseParts,
  type Mesh,
  type NumberArray,
  pointCount,
  TextWriter,
  toFloat64,
  type ValueRecord,
  type WriteContext,
} from "../../plugin.ts";
import { checksumOf, takeLocal } from "../shared/decks.ts";
import { asFrame, toLocal } from "../shared/frames.ts";
import type { Numbered } from "../shared/numbered.ts";
import { takeWordColumn } from "../shared/record_columns.ts";
import { ELEMENT_FIELD } from "./elements.ts";
import { writeElement, writeIds, writeNode, writeTitle } from "./rows.ts";
import { idsOf } from "./skeleton.ts";

/** The mesh must have the structure that the `deck` was read with. */
export function* writeDeck(input: Mesh, deck: ValueRecord, context: WriteContext): Generator<Uint8Array> {
  const { mesh, local } = takeLocal(takeWordColumn(input, ELEMENT_FIELD).mesh), out = new TextWriter(context);
  const idFields = [idsOf(mesh, "point"), idsOf(mesh, "cell")], gaps = asList(deck.gaps).map(asRecord);
  const [pointId, cellId] = idFields.map((field) => (row: number): number =>
    Number((field?.values as NumberArray)?.[row] ?? row + 1)
  );
  const title = gaps.some((gap) => gap.of === "title") ? undefined : mesh.title;
  loseParts("abaqus", { fields: mesh.fields.filter((field) => !idFields.includes(field)), time: mesh.time }, context);
  if (title) writeTitle(mesh, out.line("*HEADING"));

  const ids: Numbered = { mesh, pointId, cellId }, points = toFloat64(mesh.points, "the points", context);
  const hasMoved = checksumOf([mesh.points]) !== deck.points, text = asBytes(deck.text) ?? new Uint8Array(0);
  if (hasMoved && deck.hasCopies) context.lose("the points have moved, and each instance of a part follows its first");
  let done = 0;
  for (const gap of gaps) {
    const [at, first, count] = [gap.at, gap.first, gap.count].map((value) => Math.max(0, asNumber(value)! | 0));
    out.bytes(text.subarray(done, done = at));
    if (gap.of === "title") writeTitle(mesh, out);
    else if (gap.of === "points") {
      const frame = asFrame(gap.frame), tail = asText(gap.tail);
      for (let point = first; point < Math.min(first + count, pointCount(mesh)); point++) {
        if (!frame) writeNode(pointId(point), points, 3 * point, out, context);
        else if (local && !hasMoved) writeNode(pointId(point), local, 3 * point, out, context);
        else writeNode(pointId(point), toLocal(frame, [...points.subarray(3 * point, 3 * point + 3)]), 0, out, context);
        if (out.line(tail).full) yield out.take();
      }
    } else if (gap.of === "cells") {
      for (let cell = first; cell < Math.min(first + count, cellCount(mesh)); cell++) {
        if (writeElement(ids, cell, out).full) yield out.take();
      }
    } else {
      const set = mesh.sets[asNumber(gap.set) ?? -1];
      if (set) {
        yield* writeIds(set.members.subarray(first, first + count), set.kind === "point" ? pointId : cellId, out);
      }
    }
  }
  yield out.bytes(text.subarray(done)).take();
}
