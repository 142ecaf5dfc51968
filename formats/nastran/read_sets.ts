// The cards that stand for sets: SET3, and the constraints and loads that share a number.

import {
  type Cells,
  CellType,
  checkSize,
  type Ids,
  type Limits,
  List,
  type MeshSet,
  readName,
  shapeOf,
} from "../../plugin.ts";
import { type Card, integerAt } from "./cards.ts";

/** The comment that gives the next SET3 a name. */
export const NAME_COMMENT = "$ Set: ";

/** What cannot be in a name there. */
export const UNSAFE = /\p{Cc}|^\s|\s$/u;

/** For each condition: the stem of its set's name, and the fields that may hold ids, if not all from the third on. */
const CONDITIONS: Record<string, [stem: string, fields?: number[]]> = {
  SPC: ["SPC", [1, 4]],
  SPC1: ["SPC"],
  FORCE: ["FORCE", [1]],
  MOMENT: ["MOMENT", [1]],
  PLOAD2: ["PLOAD"],
  PLOAD4: ["PLOAD", [1]],
};

/** Whether a card stands for a set. */
export function isSet(name: string): boolean {
  return name === "SET3" || Object.hasOwn(CONDITIONS, name);
}

/** What sets refer to. */
export interface Defined {
  grids: Ids;
  elements: Ids;
  cells: Cells;
}

/** The sets of these cards, and the cards that a set says all about. The other sets only restate their cards. */
export function readSets(
  cards: readonly Card[],
  defined: Defined,
  limits: Limits,
): { sets: MeshSet[]; whole: Set<Card> } {
  const sets: MeshSet[] = [], whole = new Set<Card>(), conditions = new Map<string, Set<number>>();
  let spent = 0;
  /** The places of the ids in some fields, which may have THRU between them, or -1 for an id that nothing has. */
  const placesOf = (fields: readonly string[], ids: Ids): Int32Array => {
    const places = new List("int32", 8), words = fields.filter(Boolean);
    words.forEach((word, k) => {
      if (word.toUpperCase() !== "THRU") return places.push(/^\d+$/.test(word) ? ids.placeOf(Number(word)) : -1);
      const from = Number(words[k - 1]) + 1, to = Math.min(Number(words[k + 1]), ids.max + 1);
      checkSize(spent += 4 * Math.max(0, to - from) || 0, "the sets", limits);
      for (let id = from; id < to; id++) places.push(Number.isInteger(id) ? ids.placeOf(id) : -1);
    });
    return places.finish();
  };
  const add = (kind: MeshSet["kind"], name: string, member: number): void => {
    const key = `${kind} ${name}`;
    (conditions.get(key) ?? conditions.set(key, new Set()).get(key)!).add(member);
  };
  for (const card of cards) {
    const { name, fields, text } = card, id = integerAt(card, 0);
    if (name === "SET3") {
      const kind = fields[1].toUpperCase() === "GRID" ? "point" : /^ELEM/i.test(fields[1]) ? "cell" : undefined;
      if (!kind) continue;
      const places = placesOf(fields.slice(2), kind === "point" ? defined.grids : defined.elements);
      const comment = text.split("\n").findLast((line) => line.startsWith(NAME_COMMENT))?.slice(NAME_COMMENT.length);
      if (!places.includes(-1)) whole.add(card);
      sets.push({
        name: comment !== undefined ? readName(comment.trim(), UNSAFE) : `set_${id}`,
        kind,
        members: Uint32Array.from(places.filter((place) => place >= 0)),
        extras: { nastran: { id, isRestated: !whole.has(card) } },
      });
      continue;
    }
    const [stem, slots] = CONDITIONS[name], isRange = name === "PLOAD4" && fields[6]?.toUpperCase() === "THRU";
    const listed = (isRange ? [1, 6, 7] : slots)?.map((slot) => fields[slot] ?? "") ?? fields.slice(2);
    for (const place of placesOf(listed, stem === "PLOAD" ? defined.elements : defined.grids)) {
      if (place < 0) continue;
      const isSolid = stem === "PLOAD" && shapeOf(defined.cells.types[place])!.dimension === 3;
      const face = isSolid && !isRange ? loadedFace(card, place, defined) : -1;
      if (face >= 0) add("face", `${stem}_${id}`, FACES * place + face);
      else if (!isSolid) add(stem === "PLOAD" ? "cell" : "point", `${stem}_${id}`, place);
    }
  }
  for (const [key, found] of conditions) {
    const [kind, name] = key.split(" ") as [MeshSet["kind"], string];
    const members = kind === "face" ? [...found].flatMap((face) => [Math.floor(face / FACES), face % FACES]) : found;
    sets.push({
      name,
      kind,
      members: Uint32Array.from(members),
      role: "boundary",
      extras: { nastran: { isRestated: true } },
    });
  }
  return { sets, whole };
}

/** No cell has more faces. */
const FACES = 6;

/**
 * The face of a solid that a PLOAD4 names by two corners, or -1. The second lies across a quad from the first. For a
 * tetrahedron it is the corner that is not on the face, and for a wedge's triangle it is blank.
 */
function loadedFace({ fields }: Card, cell: number, { grids, cells: { types, offsets, indices } }: Defined): number {
  const { faces, linear } = shapeOf(types[cell])!, nodes = indices.subarray(offsets[cell], offsets[cell + 1]);
  const [first, second] = [6, 7].map((slot) => nodes.indexOf(grids.placeOf(Number(fields[slot]))));
  if (linear === CellType.tetra) return second < 0 ? -1 : faces.findIndex((ring) => !ring.includes(second));
  const isAcross = (ring: readonly number[]): boolean =>
    ring.length === 4 && ring.includes(first) && ring[(ring.indexOf(first) + 2) % 4] === second;
  if (faces.some(isAcross)) return faces.findIndex(isAcross);
  if (linear === CellType.pyramid && second < 0) return 0;
  return faces.findIndex((ring) => ring.length === 3 && ring.includes(first) && (second < 0 || ring.includes(second)));
}
