import {
  type Cells,
  elementAt,
  type Ids,
  List,
  MeshError,
  type MeshSet,
  plural,
  quote,
  type ReadContext,
  readName,
} from "../../plugin.ts";
import { undefinedId } from "../shared/numbered.ts";
import type { Records } from "./records.ts";
import { ELEMENTS, GROUP_DEFAULTS, NAME_WIDTH, UNSAFE } from "./syntax.ts";

/** What sets refer to. */
export interface Defined {
  nodes: Ids;
  elements: Ids;
  cells: Cells;
}

const GROUP_LINE = /^\s*GROUP:\s*(-?\d{1,15})\s*ELEMENTS:\s*(\d+)\s*MATERIAL:\s*([^\sn]+)\s*NFLAGS:\s*(\d+)/i;

/** Reads the rest of an ELEMENT GROUP section. */
export function readGroup(records: Records, { elements }: Defined, context: ReadContext): MeshSet {
  records.atEnd();
  const start = records.mark(), line = records.restOfLine(), numbers = GROUP_LINE.exec(line)?.slice(1).map(Number);
  if (!numbers?.every(Number.isFinite)) {
    throw new MeshError("expected GROUP:, ELEMENTS:, MATERIAL: and NFLAGS:, each with a number", { line: start.line });
  }
  const [code, count, material, flagCount] = numbers, name = groupName(records);
  const rest = line.replace(GROUP_LINE, "").trim();
  if (rest) context.lose(`${quote(rest)} after the NFLAGS of group ${quote(name)} is left out`);
  const flags: number[] = [], members = new List("uint32");
  while (records.hasMore()) {
    const id = flags.length < flagCount ? records.integer() : records.id(elements), cell = elements.placeOf(id);
    // Many writers say that there is no flag, and then write a 0.
    if (flags.length < flagCount || (id === 0 && cell < 0 && members.length === 0)) flags.push(id);
    else if (cell >= 0) members.push(cell);
    else throw records.error(`group ${quote(name)} holds ${undefinedId(id, "element", elements)}`);
  }
  if (members.length !== count) {
    context.warn(`group ${quote(name)} claims ${plural(count, "element")}, but lists ${members.length}`);
  }
  const gambit = {
    ...material !== GROUP_DEFAULTS.material && { material },
    ...String(flags) !== String(GROUP_DEFAULTS.flags) && { flags },
  };
  return {
    name,
    kind: "cell",
    members: members.finish(),
    code,
    ...Object.keys(gambit).length && { extras: { gambit } },
  };
}

/** A blank line is an empty name if numbers in their narrow columns follow it, and else means nothing. */
function groupName(records: Records): string {
  const line = records.restOfLine().trim();
  if (line) return readName(line, UNSAFE);
  const mark = records.mark(), next = records.text("the name of a group");
  if (!/^\s{0,9}-?\d[\s\d-]*$|^\s*endofsection$/i.test(next)) return readName(next.trim(), UNSAFE);
  records.reset(mark);
  return "";
}

/** Reads the rest of a BOUNDARY CONDITIONS section. */
export function readBoundary(records: Records, defined: Defined, context: ReadContext): MeshSet {
  const text = records.text("the name of a boundary set"), place = { line: records.line - 1 };
  const list = new List("float64");
  while (records.hasMore()) list.push(records.number());
  const head = chooseHead(text, list.length);
  if (!head) throw new MeshError("the entries do not fit this line's name, ITYPE, NENTRY and NVALUES", place);
  const { isFaces, valueCount, codes: [code, ...codes] } = head, name = readName(head.name, UNSAFE);
  if (head.type !== 0 && head.type !== 1) {
    context.lose(`set ${quote(name)} has ${head.type} for its ITYPE, which is left out; the set is read as faces`);
  }
  const entries = new Float64Array(head.firstEntry.length + list.length), width = (isFaces ? 3 : 1) + valueCount;
  entries.set(head.firstEntry);
  entries.set(list.finish(), head.firstEntry.length);
  const count = entries.length / width, members = new List("uint32"), values = new Float64Array(count * valueCount);
  if (count !== (head.count ?? count)) {
    context.warn(`set ${quote(name)} claims ${head.count} entries, but lists ${count}`);
  }

  const ids = isFaces ? defined.elements : defined.nodes;
  const fault = (what: string): MeshError => new MeshError(`set ${quote(name)} holds ${what}`, place);
  for (let row = 0, at = 0; row < count; row++, at += width) {
    const id = entries[at], member = Number.isInteger(id) ? ids.placeOf(id) : -1;
    if (member < 0) throw fault(undefinedId(id, isFaces ? "element" : "node", ids));
    members.push(member);
    for (let k = 0; k < valueCount; k++) values[row * valueCount + k] = entries[at + width - valueCount + k];
    if (!isFaces) continue;
    const { faces } = elementAt(ELEMENTS, defined, member), face = faces[entries[at + 2] - 1];
    if (face === undefined) throw fault(`face ${entries[at + 2]} of element ${id}, which has ${faces.length}`);
    members.push(face);
  }
  return {
    name,
    kind: isFaces ? "face" : "point",
    members: members.finish(),
    role: "boundary",
    ...code !== undefined && { code },
    ...values.length > 0 && { values },
    ...codes.length > 0 && { extras: { gambit: { codes } } },
  };
}

/** One way to read the first line of a boundary set. */
interface Head {
  name: string;
  /** ITYPE, which should be 0 for nodes or 1 for faces. */
  type: number;
  isFaces: boolean;
  count?: number;
  valueCount: number;
  codes: number[];
  /** An entry that is on the line itself. */
  firstEntry: number[];
}

/**
 * Names may hold numbers or overrun their columns, and 0 to 5 codes end the line, so it can be read in several ways.
 * The one that agrees with the `total` of numbers below it is right.
 */
function chooseHead(line: string, total: number): Head | undefined {
  const words = [...line.matchAll(/\S+/g)].slice(-9), byColumn = words.filter(({ index }) => index > NAME_WIDTH).length;
  const sound: Head[] = [], odd: Head[] = [];
  for (const length of [byColumn, 4, 3, 5, 6, 7, 8].filter((length) => length >= 3 && length <= words.length)) {
    const name = line.slice(0, words.at(-length)!.index).trim();
    const [type, ...numbers] = words.slice(-length).map(([word]) => Number(word));
    const [count, valueCount, ...codes] = numbers;
    if (!numbers.every(Number.isSafeInteger) || count < 0 || valueCount < 0) continue;
    const head = { name, type, isFaces: type !== 0, count, valueCount, codes, firstEntry: [] };
    if (type === 0 || type === 1) sound.push(head);
    // Some files have a radius or a code in place of ITYPE, and some of those go straight on to the first face.
    const startsWithFace = length === 4 && valueCount >= 1 && valueCount <= 7 && codes[0] >= 1 && codes[0] <= 6;
    odd.push(startsWithFace ? { ...head, count: undefined, valueCount: 0, codes: [], firstEntry: numbers } : head);
  }
  const rows = (head: Head): number => (head.firstEntry.length + total) / ((head.isFaces ? 3 : 1) + head.valueCount);
  return [...sound, ...odd].find((head) => rows(head) === head.count) ??
    [...sound, ...odd.filter((head) => head.firstEntry.length > 0)].find((head) => Number.isInteger(rows(head)));
}
