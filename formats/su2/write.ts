import {
  asBytes,
  asList,
  asNumber,
  asRecord,
  cellCount,
  distinctNames,
  elementAt,
  type ElementType,
  isFlat,
  loseOfSets,
  loseParts,
  type Mesh,
  type MeshSet,
  plural,
  pointCount,
  quote,
  renumber,
  sameBits,
  sequence,
  shapeOf,
  spellName,
  TextWriter,
  toFloat64,
  topDimension,
  type WriteContext,
} from "../../plugin.ts";
import { loseValuesAndCodes, toBoundaryCells, withLabelsAsSets, withoutGmshEntities } from "../shared/regions.ts";
import { SECTION } from "./kinds.ts";
import { HALO, latticeElement, LINEAR, UNSAFE } from "./syntax.ts";

/** Writes an SU2 mesh. Only a mesh that came from SU2's finite-element solver keeps its curved elements. */
export function* writeSu2(input: Mesh, context: WriteContext): Generator<Uint8Array> {
  const codes = asList(asRecord(input.extras.su2).codes).flatMap((code) => asNumber(code) ?? []);
  const elements = [...codes.flatMap((code) => latticeElement(code) ?? []), ...LINEAR];
  const mesh = toBoundaryCells(
    withLabelsAsMarkers(withoutGmshEntities(input, context), context),
    elements,
    context,
    "su2",
  );
  loseParts("su2", { ...mesh, sets: [] }, context);
  const zones = zonesOf(mesh), out = new TextWriter(context);
  if (zones) out.line(`NZONE= ${zones.length}`);
  for (const [i, zone] of (zones ?? [mesh]).entries()) {
    if (zones) out.line(`IZONE= ${i + 1}`);
    yield* writeZone(zone, i, elements, out, context);
  }
  yield out.take();
}

/** A label that only repeats a named set would give its faces a second marker, and so a second condition. */
function withLabelsAsMarkers(input: Mesh, context: WriteContext): Mesh {
  const mesh = withLabelsAsSets(input);
  const added = mesh.sets.slice(input.sets.length).filter(({ name, kind, members }) => {
    const twin = input.sets.find((set) => set.kind === kind && sameBits(set.members, members));
    if (twin) context.lose(`${quote(name)} is left out, since set ${quote(twin.name)} has the same members`);
    return !twin;
  });
  return { ...mesh, sets: [...input.sets, ...added] };
}

/** The zones that the mesh was read with, if it still falls into them. */
function zonesOf(mesh: Mesh): Mesh[] | undefined {
  const isZone = (set: MeshSet): boolean => asRecord(set.extras?.su2).zone !== undefined;
  const [points, cells] = ["point", "cell"].map((kind) => mesh.sets.filter((set) => set.kind === kind && isZone(set)));
  const total = (sets: MeshSet[]): number => sets.reduce((sum, set) => sum + set.members.length, 0);
  if (points.length === 0 || points.length !== cells.length) return undefined;
  if (total(points) !== pointCount(mesh) || total(cells) !== cellCount(mesh)) return undefined;
  const rest = { ...mesh, fields: [], sets: mesh.sets.filter((set) => !isZone(set)) };
  const zones = points.map((set, i) => renumber(rest, { points: set.members, cells: cells[i].members }));
  if (zones.some((zone) => zone.cells.indices.some((point) => point >= pointCount(zone)))) return undefined;
  const isIn = (zone: number) => (set: MeshSet, i: number): boolean =>
    set.members.length > 0 || (zone === 0 && rest.sets[i].members.length === 0);
  return zones.map((zone, i) => ({ ...zone, sets: zone.sets.filter(isIn(i)) }));
}

function* writeZone(
  mesh: Mesh,
  zone: number,
  elements: readonly ElementType[],
  out: TextWriter,
  context: WriteContext,
): Generator<Uint8Array> {
  const { types, offsets, indices } = mesh.cells, top = topDimension(mesh), count = pointCount(mesh);
  const own = asRecord(asList(asRecord(mesh.extras.su2).zones)[zone]);
  const dimension = top < 3 && own.dimension !== 3 && isFlat(mesh) ? 2 : 3;
  if (top !== dimension) {
    context.warn(`SU2 cannot solve on cells of dimension ${top} among points of dimension ${dimension}`);
  }
  function* writeCells(cells: Uint32Array, isIndexed: boolean): Generator<Uint8Array> {
    for (let row = 0; row < cells.length; row++) {
      const cell = cells[row], { code, toFile } = elementAt(elements, mesh, cell);
      out.integer(code);
      for (const node of toFile) out.text(" ").integer(indices[offsets[cell] + node]);
      if (isIndexed) out.text(" ").integer(row);
      if (out.line().full) yield out.take();
    }
  }
  const inner = sequence(types.length).filter((cell) => shapeOf(types[cell])!.dimension === top);
  if (inner.some((cell, i) => cell !== i)) {
    context.lose("su2 lists the boundary last, so the order of the cells changes");
  }
  out.line(`NDIME= ${dimension}`).line(`NELEM= ${inner.length}`);
  yield* writeCells(inner, true);

  const points = toFloat64(mesh.points, "the points", context), [owned, total] = asList(own.owned);
  out.line(`NPOIN= ${count}${total === count ? ` ${asNumber(owned) ?? count}` : ""}`);
  for (let point = 0; point < count; point++) {
    if (out.values(points, 3 * point, dimension).text(" ").integer(point).line().full) yield out.take();
  }

  const sections = mesh.attachments.filter(({ kind, data }) => kind === SECTION && asRecord(data).zone === zone);
  const markers = markersOf(mesh, top, context), distinct = distinctNames("su2", context);
  out.line(`NMARK= ${markers.length + sections.filter(({ name }) => name === HALO).length}`);
  for (const { name, members } of markers) {
    out.line(`MARKER_TAG= ${spellName(distinct(name), UNSAFE)}`).line(`MARKER_ELEMS= ${members.length}`);
    yield* writeCells(members, false);
  }
  for (const { data } of sections) out.bytes(asBytes(asRecord(data).text) ?? new Uint8Array(0));
}

/** The parts of the sets that lie on a boundary, and one more for the boundary cells that no set has. */
function markersOf(mesh: Mesh, top: number, context: WriteContext): MeshSet[] {
  const { types } = mesh.cells, dimensionOf = (cell: number): number => shapeOf(types[cell])!.dimension;
  const markers: MeshSet[] = [],
    others: MeshSet[] = [],
    partial: MeshSet[] = [],
    isMarked = new Uint8Array(types.length);
  for (const set of mesh.sets) {
    const members = set.members.filter((cell) => set.kind === "cell" && dimensionOf(cell) === top - 1);
    const isMarker = members.length > 0 || (set.members.length === 0 && set.kind === "cell" && set.role === "boundary");
    if (!isMarker) others.push(set);
    else markers.push({ ...set, members });
    if (isMarker && members.length < set.members.length) partial.push(set);
    if (members.some((cell) => isMarked[cell])) {
      context.warn(`the marker ${quote(set.name)} shares faces with another, so SU2 gives them both conditions`);
    }
    for (const cell of members) isMarked[cell] = 1;
  }
  loseParts("su2", { sets: others }, context);
  loseOfSets("the cells that are not on a boundary", partial, context);
  loseValuesAndCodes(markers, context);
  const lower = types.reduce((sum, _, cell) => sum + Number(dimensionOf(cell) < top - 1), 0);
  if (lower > 0) context.lose(`su2 cannot hold ${plural(lower, "line")} in a mesh of volumes`);
  const members = sequence(types.length).filter((cell) => !isMarked[cell] && dimensionOf(cell) === top - 1);
  if (members.length === 0) return markers;
  context.warn(`the boundary cells that are in no set become the marker "unmarked"`);
  return [...markers, { name: "unmarked", kind: "cell", members }];
}
