import {
  type Attachment,
  concat,
  createMesh,
  joinCells,
  List,
  type Mesh,
  type MeshSet,
  newArray,
  NO_INDEX,
  plural,
  type ReadContext,
  sequence,
  type Source,
} from "../../plugin.ts";
import { cellsOfFaces, cellsOfSides, type Faces, withOwnersBehind } from "../shared/face_meshes.ts";
import { SETTINGS } from "./kinds.ts";
import { type NodeZone, Sections, type Zone } from "./sections.ts";

/** The types of zones: faces between cells, faces and cells that were refined, and where two grids overlap. */
const [INTERIOR, PARENT_FACES, PARENT_CELLS, INTERSECTION] = [2, 31, 32, 1000];

/** What a zone of faces is if the file does not name it. */
const CONDITIONS: Record<number, string> = { 2: "interior", 3: "wall", 7: "symmetry" };

/** Reads a Fluent mesh or case. The faces of each boundary follow the cells, as cells of their own. */
export function readFluent(source: Source, context: ReadContext): Mesh {
  const file = new Sections(source, context), pointCount = putInOrder(file, file.nodes, "node");
  if (pointCount === 0) throw file.scanner.error("the file has no nodes; if it is solution data, read its case");
  const dimension = file.dimension ?? file.nodes[0].dimension, points = joinNodes(file.nodes, pointCount);
  if (file.elements.length > 0) return createMesh({ points, cells: joinCells(file.elements) });
  const faceCount = putInOrder(file, file.faces, "face"), total = file.declared.get(file.cells);
  if (file.cells.length === 0 && total?.count) file.cells.push({ ...total, first: 0, type: 1 });
  const allCells = putInOrder(file, file.cells, "cell");
  if (allCells > 2 * faceCount) {
    throw file.cells.at(-1)!.error(`${plural(faceCount, "face")} cannot enclose ${plural(allCells, "cell")}`);
  }

  const sets: MeshSet[] = [], numbers = new Uint32Array(allCells + 1).fill(NO_INDEX);
  const setOf = ({ id, count }: Zone, first: number, usual: string): MeshSet => {
    const { type = usual, name } = file.names.get(id) ?? {}, members = sequence(count).map((i) => first + i);
    return { name: name || `${type}-${id}`, kind: "cell", members, extras: { fluent: { id, type } } };
  };
  let count = 0;
  for (const zone of file.cells) {
    if (zone.type === PARENT_CELLS) context.lose("of the cells that were refined, only the finest parts are read");
    else {
      sets.push(setOf(zone, count, "fluid"));
      for (let i = 1; i <= zone.count; i++) numbers[zone.first + i] = count++;
    }
  }

  const listed = joinFaces(file, faceCount, dimension, pointCount, numbers, context);
  const faces = withOwnersBehind(listed, points), sides = new List("uint32"), seen = new Uint32Array(count);
  for (const zone of file.faces) {
    if (zone.type === PARENT_FACES || zone.type >= INTERSECTION) continue;
    if (zone.type === INTERIOR && fillsVolume(zone, faces, seen)) continue;
    const set = setOf(zone, count + sides.length, CONDITIONS[zone.type] ?? "boundary");
    sets.push(zone.type === INTERIOR ? set : { ...set, role: "boundary" });
    for (let face = zone.first; face < zone.first + zone.count; face++) {
      sides.push(2 * face + Number(faces.owners[face] === NO_INDEX && faces.neighbours[face] !== NO_INDEX));
    }
  }
  keepWholeFaces(faces, file.splits.finish());
  const cells = joinCells([cellsOfFaces(faces, count, dimension, pointCount), cellsOfSides(faces, sides.finish())]);
  return { points, cells, fields: [], sets, attachments: settingsOf(file), extras: {} };
}

/** Sorts the zones, checks that they leave no gap, and returns how many members they have. */
function putInOrder(file: Sections, zones: Zone[], noun: string): number {
  let count = 0;
  for (const zone of zones.sort((a, b) => a.first - b.first)) {
    if (zone.first !== count) {
      throw zone.error(`zone ${zone.id} starts at ${noun} ${zone.first + 1}, but those before it end at ${count}`);
    }
    count += zone.count;
  }
  const total = file.declared.get(zones);
  if (!total || total.count <= count) return count;
  throw total.error(`the file declares ${plural(total.count, noun)}, but its zones have ${count}; it may be cut short`);
}

function joinNodes(zones: readonly NodeZone[], count: number): Mesh["points"] {
  const isSingle = zones.every(({ coordinates }) => coordinates instanceof Float32Array);
  const points = newArray(isSingle ? "float32" : "float64", 3 * count);
  for (const { first, coordinates, dimension } of zones) {
    if (dimension === 3) points.set(coordinates, 3 * first);
    for (let at = 0; dimension === 2 && at < coordinates.length; at++) {
      points[3 * first + at + (at >> 1)] = coordinates[at];
    }
  }
  return points;
}

/** `numbers` has our number for each of the file's cells. */
function joinFaces(
  { faces: zones }: Sections,
  count: number,
  dimension: number,
  pointCount: number,
  numbers: Uint32Array,
  context: ReadContext,
): Faces {
  const offsets = new Uint32Array(count + 1), indices = concat("uint32", zones.map(({ nodes }) => nodes));
  const owners = new Uint32Array(count).fill(NO_INDEX), neighbours = owners.slice();
  for (const { first, type, sizes, cells, error } of zones) {
    if (type >= INTERSECTION) context.lose("the faces where the two sides of an interface overlap are left out");
    for (let i = 0, face = first; i < sizes.length; i++, face++) {
      if (dimension === 2 ? sizes[i] !== 2 : sizes[i] < 3) {
        throw error(`face ${face + 1} has ${plural(sizes[i], "node")}, in a mesh of ${dimension} dimensions`);
      }
      const end = offsets[face + 1] = offsets[face] + sizes[i], cell = Math.max(cells[2 * i], cells[2 * i + 1]);
      for (let at = offsets[face]; at < end; at++) {
        if (indices[at] < 1 || indices[at] > pointCount) {
          throw error(`face ${face + 1} uses node ${indices[at]}, but the file has ${plural(pointCount, "node")}`);
        }
        indices[at]--;
      }
      // A mesh of the boundary alone has no cells.
      if (type >= INTERSECTION || numbers.length === 1) continue;
      if (cell >= numbers.length) {
        throw error(`face ${face + 1} lies on cell ${cell}, but the file has ${plural(numbers.length - 1, "cell")}`);
      }
      // An edge has its first cell to the left, and a face points toward it.
      owners[face] = numbers[cells[2 * i + Number(dimension !== 2)]];
      neighbours[face] = numbers[cells[2 * i + Number(dimension === 2)]];
    }
  }
  return { offsets, indices, owners, neighbours };
}

/** Whether a zone is all the faces inside a region. If it is a surface through one, it has more cells than faces. */
function fillsVolume({ first, count }: Zone, { owners, neighbours }: Faces, seen: Uint32Array): boolean {
  let cells = 0;
  for (const side of [owners, neighbours]) {
    for (let face = first; face < first + count; face++) {
      if (side[face] === NO_INDEX || seen[side[face]] === first + 1) continue;
      seen[side[face]] = first + 1;
      cells++;
    }
  }
  return cells > 0 && cells <= count + 1;
}

/** A cell beside refined ones is listed by its own face and by the parts of that. It keeps its own, and so its shape. */
function keepWholeFaces({ owners, neighbours }: Faces, splits: Uint32Array): void {
  if (splits.length === 0) return;
  const listed = [owners.slice(), neighbours.slice()];
  for (let at = 0; at < splits.length; at += 2) {
    for (const side of [owners, neighbours]) {
      if (listed.some((cells) => cells[splits[at]] === side[splits[at + 1]])) side[splits[at + 1]] = NO_INDEX;
    }
  }
}

function settingsOf({ others }: Sections): Attachment[] {
  if (others.length === 0) return [];
  const indices = [...new Set(others.map(({ index }) => index))].join(", ");
  const data = concat("uint8", others.flatMap(({ bytes }) => [bytes, Uint8Array.of(10)]));
  return [{ kind: SETTINGS, name: `sections ${indices}`, data }];
}
