// The nodes and elements of a deck, with every instance in its place.

import {
  CellBuilder,
  checkSize,
  decodeText,
  type ElementType,
  Ids,
  List,
  MeshError,
  plural,
  quote,
  type ReadContext,
  type Scanner,
  sequence,
} from "../../plugin.ts";
import { type Frame, isGlobal, toGlobal, within } from "../shared/frames.ts";
import { undefinedId } from "../shared/numbered.ts";
import { type Block, forEachLine, required } from "./blocks.ts";
import { elementNamed } from "./elements.ts";
import { PER_LINE } from "./rows.ts";
import { type Scope, systemOf } from "./scopes.ts";
import type { Piece } from "./skeleton.ts";

/** The ids of a scope's nodes or elements, and the point or cell that the first one is. */
export interface Numbering {
  ids: Ids;
  first: number;
}

/** A scope that has been read. */
export interface Body {
  scope: Scope;
  point: Numbering;
  cell: Numbering;
  /** The points or cells that each *NODE and *ELEMENT defines, for its NSET= or ELSET=. */
  defined: Map<Block, Uint32Array>;
}

const COMMA = 44;
const SYSTEMS: Record<string, Frame["kind"]> = { R: "rectangular", C: "cylindrical", S: "geographic" };

export class Model {
  readonly points = new List("float64");
  /** The coordinates as the deck gives them. */
  readonly local = new List("float64");
  readonly cells = new CellBuilder();
  /** The name of each cell's element. */
  readonly elements: string[] = [];
  readonly bodies: Body[] = [];
  /** What stands for the data of each block that is mesh. A part's blocks point to its first instance. */
  readonly pieces = new Map<Block, Piece[]>();
  /** What the deck says that the mesh alone cannot, by the name to give it in a warning. */
  readonly unheld = new Set<string>();
  hasFrames = false;
  hasCopies = false;
  /** Whether some elements are not cells, so that a set may name ids that no cell has. */
  hasOtherElements = false;
  readonly #context: ReadContext;
  readonly #instances = new Map<string, Body>();
  #spent = 0;

  constructor(context: ReadContext) {
    this.#context = context;
  }

  /** Counts work that a short deck can multiply, by its instances or by sets of sets, against the limit. */
  spend(bytes: number): void {
    checkSize(this.#spent += bytes, "the instances and sets of the deck", this.#context);
  }

  instance(name: string): Body | undefined {
    return this.#instances.get(name.toUpperCase());
  }

  /** Reads a scope's nodes, and then its elements, which a deck may put first. */
  add(scope: Scope): void {
    const point = { ids: new Ids(), first: this.points.length / 3 }, cell = { ids: new Ids(), first: this.cells.count };
    const body: Body = { scope, point, cell, defined: new Map() };
    let frame = scope.frame;
    for (const block of scope.blocks) {
      if (block.keyword === "SYSTEM") frame = within(scope.frame, systemOf(block));
      else if (block.keyword === "NODE") this.#record(block, this.#readNodes(block, body, frame));
    }
    for (const block of scope.blocks) {
      if (block.keyword === "ELEMENT") this.#record(block, this.#readElements(block, body));
    }
    this.bodies.push(body);
    this.#instances.set(scope.name.toUpperCase(), body);
  }

  #record(block: Block, pieces: Piece[] | undefined): void {
    if (this.pieces.has(block)) this.hasCopies = true;
    else if (pieces) this.pieces.set(block, pieces);
    if (this.hasCopies) this.spend(block.spans.reduce((sum, { source }) => sum + source.size, 0));
  }

  #readNodes(block: Block, { point: { ids, first }, defined }: Body, outer: Frame): Piece[] {
    const kind = SYSTEMS[block.parameters.get("SYSTEM")?.toUpperCase() ?? "R"];
    if (!kind) throw new MeshError("the SYSTEM of a *NODE must be R, C or S", block.place);
    const placed = { ...outer, kind }, frame = isGlobal(placed) ? undefined : placed;
    const pieces: Piece[] = [], members = new List("uint32"), { points, local } = this, given = [0, 0, 0];
    this.hasFrames ||= frame !== undefined;
    forEachLine(block, (scanner) => {
      const id = scanner.count(), place = ids.placeOf(id), point = first + (place < 0 ? ids.count : place);
      for (let axis = 0; axis < 3; axis++) given[axis] = nextField(scanner) ? scanner.number() : 0;
      const tail = endLine(scanner), position = frame ? toGlobal(frame, given) : given, last = pieces.at(-1);
      if (tail) this.unheld.add("normals at nodes");
      members.push(point);
      if (place >= 0) {
        if (position.some((value, axis) => value !== points.values[3 * point + axis])) {
          this.#context.lose("some nodes are defined twice, and the last definition holds");
        }
        points.values.set(position, 3 * point);
        local.values.set(given, 3 * point);
      } else {
        ids.add(id);
        for (let axis = 0; axis < 3; axis++) {
          points.push(position[axis]);
          local.push(given[axis]);
        }
      }
      if (last?.of === "points" && last.first + last.count === point && last.tail === tail) last.count++;
      else pieces.push({ of: "points", first: point, count: 1, frame, tail });
    });
    defined.set(block, members.finish());
    return pieces;
  }

  #readElements(block: Block, body: Body): Piece[] | undefined {
    const name = required(block, "TYPE").toUpperCase(), element = elementNamed(name), start = this.cells.count;
    if (!element) return void this.#leaveOut(`the elements of type ${quote(name)}`);
    const pieces: Piece[] = [], places: number[] = [], { cells } = this, { toVtk } = element;
    forEachLine(block, (scanner) => {
      const from = scanner.offset, id = scanner.count();
      // An element that is more, or less, than its cell stays as text: a beam with a node to orient it, say.
      let isPlain = true, isCell = true;
      for (let k = 0; k < toVtk.length; k++) {
        const isGiven = nextField(scanner) || continues(scanner, element, k), isNumber = isDigit(scanner.peek());
        places[k] = !isGiven ? -1 : isNumber ? this.#node(scanner, id, body) : this.#nodeOfInstance(scanner, id);
        isCell &&= places[k] >= 0;
        isPlain &&= isNumber && isCell;
      }
      const tail = endLine(scanner);
      if (tail) refuseOverflow(tail, id, element, scanner.line - 1);
      isPlain &&= !tail;
      if (!isCell) this.#leaveOut(`the elements of type ${quote(name)} that lack a node`);
      else if (!body.cell.ids.add(id)) {
        throw new MeshError(`element ${id} is defined twice`, { line: scanner.line - 1 });
      } else {
        for (let k = 0; k < toVtk.length; k++) cells.node(places[toVtk[k]]);
        cells.close(element.type);
        this.elements.push(name);
      }
      const last = pieces.at(-1);
      if (!isPlain) {
        pieces.push({ of: "text", text: decodeText(scanner.source.read(from, scanner.offset - from)).trimEnd() });
        this.unheld.add("*ELEMENT");
      } else if (last?.of === "cells") last.count++;
      else pieces.push({ of: "cells", first: cells.count - 1, count: 1 });
    });
    body.defined.set(block, sequence(cells.count - start).map((i) => start + i));
    return pieces;
  }

  /** The point that an element names, or -1 for the 0 that stands for the ground or the end of a network. */
  #node(scanner: Scanner, element: number, { point: { ids, first } }: Body): number {
    const id = scanner.integer(), place = ids.placeOf(id);
    if (place < 0 && id !== 0) throw scanner.error(`element ${element} uses ${undefinedId(id, "node", ids)}`);
    return place < 0 ? -1 : first + place;
  }

  /** A node such as `Bolt-1.17`. */
  #nodeOfInstance(scanner: Scanner, element: number): number {
    let word = scanner.word();
    while (word.startsWith('"') && !word.includes('"', 1) && !scanner.atLineEnd() && scanner.peek() !== COMMA) {
      word += " " + scanner.word();
    }
    const [, name = "", id] = /^(.+)\.(\d+)$/.exec(word.replaceAll('"', "")) ?? [], nodes = this.instance(name)?.point;
    const place = nodes?.ids.placeOf(Number(id)) ?? -1;
    if (place < 0) throw scanner.error(`element ${element} uses ${quote(word)}, which is no node of the deck`);
    return nodes!.first + place;
  }

  #leaveOut(what: string): void {
    this.hasOtherElements = true;
    this.#context.warn(`${what} are not among the cells, and are kept for Abaqus alone`);
  }
}

function isDigit(byte: number): boolean {
  return byte >= 48 && byte <= 57;
}

/** Takes a comma, and tells whether a value follows it on the line. */
function nextField(scanner: Scanner): boolean {
  if (!scanner.accept(COMMA)) {
    if (scanner.atLineEnd()) return false;
    if (!scanner.accept(COMMA)) throw scanner.expected("a comma");
  }
  return !scanner.atLineEnd() && scanner.peek() !== COMMA;
}

/** Goes on to the next line of an element that has only `count` of its nodes yet. A connector may do with one. */
function continues(scanner: Scanner, { code, toVtk: { length } }: ElementType<string>, count: number): boolean {
  if (!scanner.atLineEnd() || code.startsWith("CONN")) return false;
  const { line } = scanner;
  if (!scanner.atEnd()) return true;
  throw new MeshError(`the last element has ${plural(count, "node")}, but a ${code} has ${length}`, { line });
}

/** A full line that ends in a comma goes on in the next, whose nodes would pass for another element. */
function refuseOverflow(tail: string, id: number, { code, toVtk }: ElementType<string>, line: number): void {
  if (!tail.endsWith(",") || toVtk.length + tail.split(",").length - 1 !== PER_LINE) return;
  const hint = "Gmsh writes such elements unless the order is at most 2 and Mesh.SecondOrderIncomplete is 1";
  throw new MeshError(`element ${id} has more than the ${toVtk.length} nodes of a ${code}; ${hint}`, { line });
}

/** Goes to the next line, and gives what was left of this one if that is more than commas. */
function endLine(scanner: Scanner): string | undefined {
  if (scanner.atLineEnd()) return void scanner.nextLine();
  if (scanner.peek() !== COMMA) throw scanner.expected("a comma");
  const rest = scanner.restOfLine();
  return /[^\s,]/.test(rest) ? rest.trimEnd() : undefined;
}
