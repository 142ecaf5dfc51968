import {
  type Attachment,
  CellBuilder,
  type ElementType,
  List,
  type Mesh,
  MeshError,
  type MeshSet,
  plural,
  quote,
  type ReadContext,
  readName,
  Scanner,
  sequence,
  type Source,
  TextWriter,
  type ValueRecord,
} from "../../plugin.ts";
import { endRow } from "../shared/words.ts";
import { SECTION } from "./kinds.ts";
import { HALO, latticeElement, LINEAR, UNSAFE } from "./syntax.ts";

const EQUALS = 61;

/** Reads an SU2 mesh. The cells of its markers follow the elements of their zone. */
export function readSu2(source: Source, context: ReadContext): Mesh {
  return new Su2Reader(source, context).read();
}

/** What is known of the zone being read. */
interface Zone {
  firstPoint: number;
  firstCell: number;
  /** The counts that its keywords have given. */
  counts: Partial<Record<"NDIME" | "NELEM" | "NPOIN" | "NMARK", number>>;
  markers: number;
  /** The greatest point that its cells use, and where. The points may come after the cells. */
  highest: { point: number; line: number };
  spelling: ValueRecord;
}

class Su2Reader {
  readonly #scanner: Scanner;
  readonly #context: ReadContext;
  readonly #points = new List("float64");
  readonly #cells = new CellBuilder();
  readonly #sets: MeshSet[] = [];
  readonly #attachments: Attachment[] = [];
  readonly #elements = new Map(LINEAR.map((element) => [element.code, element]));
  readonly #zones: ValueRecord[] = [];
  #zone = this.#newZone();
  #hasZones = false;

  constructor(source: Source, context: ReadContext) {
    this.#scanner = new Scanner(source, { comment: "%", delimiters: "=", lines: true });
    this.#context = context;
  }

  read(): Mesh {
    const scanner = this.#scanner;
    while (!scanner.atEnd()) {
      const mark = scanner.mark(), keyword = scanner.word().toUpperCase(), { counts } = this.#zone;
      if (scanner.atLineEnd() || !scanner.accept(EQUALS)) {
        scanner.reset(mark);
        throw scanner.expected("a keyword such as NPOIN=; if this is data, the count before it is too small");
      }
      if (keyword === "NDIME" || keyword === "NELEM" || keyword === "NPOIN" || keyword === "NMARK") {
        if (counts[keyword] !== undefined) throw scanner.error(`the zone has ${keyword}= twice`);
        const count = counts[keyword] = scanner.count();
        if (keyword === "NPOIN") this.#readPoints(count);
        else if (keyword === "NELEM") this.#readCells(count);
        else scanner.nextLine();
      } else if (keyword === "MARKER_TAG") this.#readMarker();
      else if (keyword === "NZONE" || keyword === "IZONE") {
        if (counts.NDIME !== undefined) this.#closeZone();
        this.#hasZones = true;
        scanner.nextLine();
      } else {
        scanner.reset(mark);
        this.#keepText(keyword, new TextWriter(this.#context));
      }
    }
    this.#closeZone();
    const codes = [...this.#elements.keys()].slice(LINEAR.length);
    return {
      points: this.#points.finish(),
      cells: this.#cells.finish(),
      fields: [],
      sets: this.#sets,
      attachments: this.#attachments,
      extras: { su2: { zones: this.#zones, ...codes.length > 0 && { codes } } },
    };
  }

  #newZone(): Zone {
    const firstPoint = this.#points.length / 3, firstCell = this.#cells.count;
    return { firstPoint, firstCell, counts: {}, markers: 0, highest: { point: -1, line: 0 }, spelling: {} };
  }

  #closeZone(): void {
    const { firstPoint, firstCell, counts, markers, highest: { point, line }, spelling } = this.#zone;
    for (const keyword of ["NDIME", "NELEM", "NPOIN"] as const) {
      if (counts[keyword] === undefined) throw this.#scanner.error(`the zone ends without ${keyword}=`);
    }
    if (point >= counts.NPOIN!) {
      throw new MeshError(`an element uses point ${point}, but the zone has ${counts.NPOIN}, counted from 0`, { line });
    }
    if (markers < (counts.NMARK ?? 0)) {
      throw this.#scanner.error(`NMARK= claims ${plural(counts.NMARK!, "marker")}, but the zone ends after ${markers}`);
    }
    const zone = this.#zones.push({ dimension: counts.NDIME, ...spelling }), name = `zone_${zone}`;
    if (this.#hasZones) {
      const members = range(firstPoint, this.#points.length / 3), extras = { su2: { zone } };
      this.#sets.push({ name, kind: "point", members, extras });
      this.#sets.push({ name, kind: "cell", members: range(firstCell, this.#cells.count), extras });
    }
    this.#zone = this.#newZone();
  }

  #readPoints(count: number): void {
    const scanner = this.#scanner, points = this.#points, dimension = this.#zone.counts.NDIME;
    if (dimension !== 2 && dimension !== 3) throw scanner.error("NDIME= 2 or NDIME= 3 must come before the points");
    // The points that are not halo.
    const owned = scanner.atLineEnd() ? count : scanner.count();
    if (owned !== count) this.#zone.spelling.owned = [owned, count];
    scanner.need(count, 2 * dimension, "points");
    points.reserve(3 * count);
    scanner.nextLine();
    for (let point = 0; point < count; point++) {
      scanner.atEnd();
      points.push(scanner.number());
      points.push(scanner.number());
      points.push(dimension === 3 ? scanner.number() : 0);
      endRow(scanner, "points", this.#context, 1);
    }
  }

  /** SU2 ignores the index that may end each line, and so does this. */
  #readCells(count: number): void {
    const scanner = this.#scanner, cells = this.#cells, { firstPoint, highest } = this.#zone, nodes: number[] = [];
    scanner.nextLine();
    for (let cell = 0, element = LINEAR[0]; cell < count; cell++) {
      scanner.atEnd();
      const code = scanner.count();
      if (code !== element.code) element = this.#elementOf(code);
      const { toVtk } = element;
      for (let k = 0; k < toVtk.length; k++) {
        const point = nodes[k] = scanner.count();
        if (point <= highest.point) continue;
        highest.point = point;
        highest.line = scanner.line;
      }
      for (let k = 0; k < toVtk.length; k++) cells.node(firstPoint + nodes[toVtk[k]]);
      cells.close(element.type);
      endRow(scanner, "elements", this.#context, 1);
    }
  }

  #elementOf(code: number): ElementType {
    const element = this.#elements.get(code) ?? latticeElement(code);
    if (!element) throw this.#scanner.error(`${code} is not one of SU2's element types`);
    this.#elements.set(code, element);
    return element;
  }

  #readMarker(): void {
    const scanner = this.#scanner, name = readName(scanner.restOfLine().trim(), UNSAFE), first = this.#cells.count;
    this.#zone.markers++;
    if (name === HALO) return this.#keepText(HALO, new TextWriter(this.#context).line(`MARKER_TAG= ${HALO}`));
    scanner.atEnd();
    if (!scanner.acceptKeyword("marker_elems") || scanner.atLineEnd() || !scanner.accept(EQUALS)) {
      throw scanner.expected(`MARKER_ELEMS= for the marker ${quote(name)}`);
    }
    this.#readCells(scanner.count());
    this.#sets.push({ name, kind: "cell", members: range(first, this.#cells.count), role: "boundary" });
  }

  /** Keeps the lines up to the next keyword that begins something else. */
  #keepText(name: string, out: TextWriter): void {
    const scanner = this.#scanner;
    for (let isFirst = true; !scanner.atEnd(); isFirst = false) {
      const mark = scanner.mark(), line = scanner.restOfLine().trim();
      if (!isFirst && /^(NDIME|NELEM|NPOIN|NMARK|MARKER_TAG|IZONE|NPERIODIC|FFD_NBOX)\s*=/i.test(line)) {
        scanner.reset(mark);
        break;
      }
      out.line(line);
    }
    const data = { zone: this.#zones.length, text: out.take() };
    this.#attachments.push({ kind: SECTION, name, data, positional: true });
  }
}

function range(first: number, end: number): Uint32Array {
  return sequence(end - first).map((i) => first + i);
}
