// A zone: its settings, then the values of each variable, then its cells.

import {
  type Cells,
  CellType,
  checkSize,
  columnOf,
  type Grid,
  gridCells,
  gridCellShape,
  MeshError,
  plural,
  quote,
  type ReadContext,
  shapeOf,
  uniformCells,
  uniformLayout,
} from "../../plugin.ts";
import { cellsOfFaces } from "../shared/face_meshes.ts";
import type { Tokens } from "./tokens.ts";

/** The values of a variable in one zone. */
export interface Variable {
  location: "point" | "cell";
  values: Float64Array;
}

export interface Zone {
  title?: string;
  time?: number;
  pointCount: number;
  /** A passive variable has no values. */
  variables: (Variable | undefined)[];
  cells: Cells;
  grid?: Grid;
  /** The line where it starts. */
  line: number;
}

/** The types of zones. The old spelling lacks the `FE`. */
const TYPES = new Map<string, number>([
  ["LINESEG", CellType.line],
  ["TRIANGLE", CellType.triangle],
  ["QUADRILATERAL", CellType.quad],
  ["TETRAHEDRON", CellType.tetra],
  ["BRICK", CellType.hexahedron],
  ["POLYGON", CellType.polygon],
  ["POLYHEDRON", CellType.polyhedron],
]);

const SYNONYMS = new Map([["NODES", "N"], ["ELEMENTS", "E"], ["DATAPACKING", "F"], ["ZONETYPE", "ET"]]);

/** Reads the zones of one file, which may share values and cells with those before them. */
export class ZoneReader {
  readonly zones: Zone[] = [];
  readonly #tokens: Tokens;
  readonly #context: ReadContext;
  #settings = new Map<string, string>();
  #line = 0;
  #bytes = 0;

  constructor(tokens: Tokens, context: ReadContext) {
    this.#tokens = tokens;
    this.#context = context;
  }

  /** Reads what follows the word ZONE. If no variables are named, the first line of values tells their number. */
  read(named: number): Zone {
    this.#readSettings();
    const settings = this.#settings, packing = settings.get("F")?.toUpperCase(), type = this.#type();
    const count = named || this.#countOnLine(), centred = new Set(this.#listed("VARLOCATION", count, /^CELL/i).keys());
    // The usual packing was once points, and is blocks with the keywords of today.
    const isBlock = packing?.endsWith("BLOCK") ??
      (centred.size > 0 || (/^FE/i.test(settings.get("ET") ?? "") && this.#countOnLine() !== count));
    if (!isBlock && centred.size > 0) throw this.#error("values at the cells' centres need DATAPACKING=BLOCK");
    const shared = this.#shared(count), passive = this.#listed("PASSIVEVARLIST", count);
    const variables = Array.from({ length: count }, (_, i) => shared.get(i));
    const own = [...variables.keys()].filter((i) => !shared.has(i) && !passive.has(i));

    const rest = type === undefined && !settings.has("I") && !settings.has("J")
      ? this.#readRest(own.length)
      : undefined;
    const sizes = ["I", "J", "K"].map((key) => this.#count(key, 1)) as Grid["dimensions"];
    if (rest) sizes[0] = rest.length / own.length;
    const grid: Grid | undefined = type === undefined ? { kind: "curvilinear", dimensions: sizes } : undefined;
    const pointCount = grid ? sizes[0] * sizes[1] * sizes[2] : this.#count(settings.has("I") ? "I" : "N");
    const cellCount = grid ? gridCellShape(grid).count : this.#count(settings.has("J") ? "J" : "E");
    const rows = { point: pointCount, cell: cellCount };
    this.#charge(8 * (count + 3) * pointCount + (37 + 8 * centred.size) * cellCount + 16 * count);

    const table = rest ?? (isBlock ? undefined : this.#tokens.numbers(own.length * pointCount));
    own.forEach((i, k) => {
      const location = centred.has(i) ? "cell" : "point";
      const values = table ? columnOf(table, k, own.length) : this.#tokens.numbers(rows[location]);
      variables[i] = { location, values };
    });
    for (const [i, variable] of shared) {
      if (!variable || variable.values.length === rows[variable.location]) continue;
      throw this.#error(`variable ${i + 1} is shared with a zone of another size`);
    }
    if (pointCount > 0 && !variables.some((variable) => variable?.location === "point")) {
      throw this.#error("the zone has no values at its nodes");
    }
    const cells = grid ? gridCells(grid) : this.#readCells(type!, pointCount, cellCount);
    if (this.#count("FACENEIGHBORCONNECTIONS", 0) > 0) {
      this.#context.lose("the lists of the faces' neighbours are left out");
      while (this.#tokens.atNumber()) this.#skipNumber();
    }
    const time = settings.has("SOLUTIONTIME") ? Number(settings.get("SOLUTIONTIME")!.replace(/d/i, "e")) : undefined;
    if (Number.isNaN(time)) throw this.#error("SOLUTIONTIME must be a number");
    const isStatic = settings.get("STRANDID") === "0";
    const zone = { title: settings.get("T")?.trim(), pointCount, variables, cells, grid, line: this.#line };
    this.zones.push(isStatic ? zone : { ...zone, time });
    return zone;
  }

  #error(reason: string): MeshError {
    return new MeshError(reason, { line: this.#line });
  }

  #charge(bytes: number): void {
    checkSize(this.#bytes += bytes, "the zones", this.#context);
  }

  #skipNumber(): void {
    this.#charge(8);
    this.#tokens.number();
  }

  #readSettings(): void {
    const tokens = this.#tokens;
    this.#settings = new Map();
    this.#line = tokens.scanner.line;
    while (!tokens.atNumber() && !tokens.atRecord()) {
      const key = tokens.scanner.word().toUpperCase();
      if (key === "AUXDATA") this.#context.lose(`the auxiliary value ${quote(tokens.text())} is left out`);
      if (!tokens.acceptEquals()) throw tokens.scanner.expected(`= after ${quote(key)}`);
      this.#settings.set(SYNONYMS.get(key) ?? key, tokens.text());
    }
  }

  #count(key: string, usual?: number): number {
    const text = this.#settings.get(key);
    if (text === undefined && usual !== undefined) return usual;
    if (/^\+?\d{1,10}$/.test(text ?? "")) return Number(text);
    throw this.#error(text === undefined ? `the zone needs ${key}=` : `${key}= needs a count, not ${quote(text)}`);
  }

  /** The type of the cells, or undefined for an ordered zone. */
  #type(): number | undefined {
    const settings = this.#settings, hasElements = /^FE/i.test(settings.get("F") ?? "") || settings.has("E");
    const name = settings.get("ET")?.toUpperCase() ?? (hasElements ? "QUADRILATERAL" : "ORDERED");
    const type = TYPES.get(name.replace(/^FE/, ""));
    if (type === undefined && name !== "ORDERED") throw this.#error(`zones of the type ${quote(name)} are not read`);
    return type;
  }

  #countOnLine(): number {
    const { scanner } = this.#tokens, mark = scanner.mark();
    if (/BLOCK/i.test(this.#settings.get("F") ?? "")) throw this.#error("a zone in blocks needs VARIABLES= before it");
    const count = scanner.restOfLine(Infinity).replace(/#.*/, "").match(/[^\s,]+/g)?.length ?? 0;
    scanner.reset(mark);
    return count;
  }

  /** The variables in a setting such as `[1-3,5]=2, [4]`, from 0, with what follows their `=`. */
  #listed(key: string, count: number, only = /(?:)/): Map<number, string> {
    const text = this.#settings.get(key) ?? "", listed = new Map<number, string>();
    // The oldest form has a word for each variable.
    const plain = text.includes("[") ? [] : text.match(/\w+/g) ?? [];
    const groups = key === "VARLOCATION" && plain.length > 0
      ? plain.map((word, i) => ["", `${i + 1}`, word])
      : (plain.length > 0 ? `[${text}]` : text).matchAll(/\[([^[\]]*)\](?:\s*=\s*(\w+))?/g);
    for (const [, list, value = ""] of groups) {
      for (const [, from, to = from] of only.test(value) ? list.matchAll(/(\d+)(?:\s*-\s*(\d+))?/g) : []) {
        if (+from < 1 || +to > count) throw this.#error(`${key} lists ${from}-${to}, of ${plural(count, "variable")}`);
        for (let i = +from; i <= +to; i++) listed.set(i - 1, value);
      }
    }
    return listed;
  }

  #earlier(number: string): Zone {
    const zone = number === "" ? this.zones.at(-1) : this.zones[Number(number) - 1];
    if (!zone) {
      throw this.#error(`the zone shares data with ${number ? `zone ${number}` : "one"} that is not before it`);
    }
    return zone;
  }

  #shared(count: number): Map<number, Variable | undefined> {
    const listed = [...this.#listed("D", count), ...this.#listed("VARSHARELIST", count)];
    return new Map(listed.map(([i, zone]) => [i, this.#earlier(zone).variables[i]]));
  }

  /** An ordered zone without a size is a line of as many points as follow. */
  #readRest(width: number): Float64Array {
    const values: number[] = [];
    while (this.#tokens.atNumber()) {
      this.#charge(16);
      values.push(this.#tokens.number());
    }
    if (values.length % width === 0) return Float64Array.from(values);
    throw this.#error(`the zone has no I=, and its ${values.length} values do not make rows of ${width}`);
  }

  #readCells(type: number, pointCount: number, count: number): Cells {
    const from = /FECONNECT/i.test(this.#settings.get("D") ?? "") ? "" : this.#settings.get("CONNECTIVITYSHAREZONE");
    if (from !== undefined) {
      const zone = this.#earlier(from);
      if (zone.pointCount === pointCount && zone.cells.types.length === count) return zone.cells;
      throw this.#error("the cells are shared with a zone of another size");
    }
    const { size, dimension } = shapeOf(type)!;
    if (size === 0) return this.#readFaces(dimension, pointCount, count);
    return uniformCells(type, this.#tokens.integers(size * count, 1, pointCount, "a node", 1));
  }

  /** A face points from its left cell to its right one. A cell below 1 is none, or is in another zone. */
  #readFaces(dimension: number, pointCount: number, cellCount: number): Cells {
    const tokens = this.#tokens, count = this.#count("FACES");
    this.#charge(32 * count);
    const sizes = dimension === 3 ? tokens.integers(count, 3, pointCount, "a face's size") : undefined;
    const { offsets } = uniformLayout(0, count, 2), corners = sizes?.reduce((sum, size) => sum + size, 0) ?? 2 * count;
    this.#charge(16 * corners);
    sizes?.forEach((size, face) => offsets[face + 1] = offsets[face] + size);
    const indices = tokens.integers(corners, 1, pointCount, "a node", 1);
    const linked = this.#count("NUMCONNECTEDBOUNDARYFACES", 0);
    const [owners, neighbours] = [0, 1].map(() => tokens.integers(count, -linked, cellCount, "a cell", 1));
    if (linked > 0) this.#context.lose("the links between the faces of different zones are left out");
    while (linked > 0 && tokens.atNumber()) this.#skipNumber();
    try {
      return cellsOfFaces({ offsets, indices, owners, neighbours }, cellCount, dimension, pointCount);
    } catch (error) {
      throw error instanceof MeshError ? this.#error(error.reason) : error;
    }
  }
}
