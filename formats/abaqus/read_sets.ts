// *NSET, *ELSET and *SURFACE. A set that an instance defines has the instance's name before its own, as in Abaqus.

import {
  type Cells,
  firstEqualRows,
  List,
  MeshError,
  type MeshSet,
  NO_INDEX,
  quote,
  type ReadContext,
  shapeOf,
} from "../../plugin.ts";
import { type Block, forEachRow, required } from "./blocks.ts";
import { FACES, isShell } from "./elements.ts";
import type { Body, Model, Numbering } from "./model.ts";

type Kind = "point" | "cell";

/** A set that blocks may still add to. */
interface OpenSet {
  index: number;
  set: Omit<MeshSet, "members">;
  members: List<"uint32">;
}

const NOUNS = { point: "node", cell: "element" };

/** Marks a set that only restates a block which is kept as text. */
const RESTATED = { abaqus: { isRestated: true } };

export class SetReader {
  /** The *SURFACE blocks that their set of faces says all about. */
  readonly plainSurfaces = new Set<Block>();
  readonly #model: Model;
  readonly #cells: Cells;
  readonly #context: ReadContext;
  readonly #sets = new Map<string, OpenSet>();
  /** For each point and cell, the set that is being filled if it has that member. */
  readonly #holder: Record<Kind, Uint32Array>;
  #filling?: OpenSet;
  #freeFaces?: Uint8Array;

  constructor(model: Model, cells: Cells, context: ReadContext) {
    this.#model = model;
    this.#cells = cells;
    this.#context = context;
    this.#holder = { point: new Uint32Array(model.points.length / 3), cell: new Uint32Array(cells.types.length) };
  }

  read(): MeshSet[] {
    for (const body of this.#model.bodies) {
      const { blocks } = body.scope;
      for (const block of blocks) if (block.keyword === "NODE") this.#readDefined(block, body, "point", "NSET");
      for (const block of blocks) if (block.keyword === "ELEMENT") this.#readDefined(block, body, "cell", "ELSET");
      for (const block of blocks) if (block.keyword === "ELSET") this.#readSet(block, body, "cell");
      for (const block of blocks) if (block.keyword === "NSET") this.#readSet(block, body, "point");
      for (const block of blocks) if (block.keyword === "SURFACE") this.#readSurface(block, body);
    }
    return Array.from(this.#sets.values(), ({ set, members }) => ({ ...set, members: members.finish() }));
  }

  #open(space: string, name: string, { scope }: Body, set: Omit<MeshSet, "members" | "name">): OpenSet {
    const full = scope.name ? `${scope.name}.${name}` : name, key = `${space} ${full.toUpperCase()}`;
    if (!this.#sets.has(key)) {
      this.#sets.set(key, { index: this.#sets.size, set: { name: full, ...set }, members: new List("uint32", 8) });
    }
    return this.#sets.get(key)!;
  }

  /** Adds a member, and tells whether it is new. */
  #add(open: OpenSet, member: number): boolean {
    const holder = this.#holder[open.set.kind as Kind], { members } = open, mark = open.index + 1;
    if (this.#filling !== open) {
      this.#filling = open;
      this.#model.spend(4 * members.length);
      for (let i = 0; i < members.length; i++) holder[members.values[i]] = mark;
    }
    if (holder[member] === mark) return false;
    holder[member] = mark;
    members.push(member);
    return true;
  }

  #readDefined(block: Block, body: Body, kind: Kind, parameter: string): void {
    const name = block.parameters.get(parameter), open = name && this.#open(kind, name, body, { kind });
    if (open) { for (const member of body.defined.get(block) ?? []) this.#add(open, member); }
  }

  #readSet(block: Block, body: Body, kind: Kind): void {
    const { parameters, keyword } = block, open = this.#open(kind, required(block, keyword), body, { kind });
    const instance = parameters.get("INSTANCE"), owner = instance ? this.#model.instance(instance) : body;
    if (!owner) {
      throw new MeshError(`the set is in the instance ${quote(instance!)}, which the deck lacks`, block.place);
    }
    const first = open.members.length, elements = kind === "point" && parameters.get("ELSET");
    // A plain list is written again from the set. Any other is short, or says more than the set, and stays as text.
    let isPlain = !elements && !parameters.has("GENERATE");
    for (const cell of elements ? this.#membersOf(elements, owner, "cell") : []) {
      const { offsets, indices } = this.#cells;
      for (let at = offsets[cell]; at < offsets[cell + 1]; at++) this.#add(open, indices[at]);
    }
    forEachRow(block, (fields) => {
      if (parameters.has("GENERATE")) {
        for (const member of this.#generate(fields, owner[kind])) this.#add(open, member);
        return;
      }
      for (const field of fields.filter(Boolean)) {
        const members = this.#membersOf(field, owner, kind);
        if (members.length !== 1 || !isId(field)) isPlain = false;
        for (const member of members) if (!this.#add(open, member)) isPlain = false;
      }
    });
    if (isPlain && !this.#model.pieces.has(block)) {
      this.#model.pieces.set(block, [{ of: "set", set: open.index, first, count: open.members.length - first }]);
    }
  }

  /** The members from one id to another in steps. Ids that nothing has are passed over. */
  *#generate(fields: string[], { ids, first }: Numbering): Generator<number> {
    const [from, to = from, step = 1] = fields.map((field) => isId(field) ? Number(field) : NaN);
    if (!(to >= from && step > 0)) throw new MeshError("GENERATE needs a first id, a last one, and a step above 0");
    const last = Math.min(to, ids.max);
    this.#model.spend(4 * Math.max(0, (last - from) / step));
    for (let id = from; id <= last; id += step) {
      const place = ids.placeOf(id);
      if (place >= 0) yield first + place;
    }
  }

  /** What a field names: an id or a set, of this body or after the name of an instance. */
  #membersOf(field: string, body: Body, kind: Kind): Iterable<number> & { length: number } {
    if (isId(field)) {
      const place = body[kind].ids.placeOf(Number(field));
      if (place >= 0) return [body[kind].first + place];
    } else {
      const name = field.replaceAll('"', ""), full = body.scope.name ? `${body.scope.name}.${name}` : name;
      const members = this.#sets.get(`${kind} ${full.toUpperCase()}`)?.members;
      this.#model.spend(4 * (members?.length ?? 0));
      if (members) return members.values.slice(0, members.length);
      const [, instance, id] = /^(.+)\.(\d+)$/.exec(name) ?? [], owner = instance && this.#model.instance(instance);
      if (owner) return this.#membersOf(id, owner, kind);
    }
    if (kind === "point" || !this.#model.hasOtherElements) {
      this.#context.warn(`some sets name ${NOUNS[kind]}s that the deck does not define`);
    }
    this.#model.unheld.add(kind === "point" ? "*NSET" : "*ELSET");
    return [];
  }

  /** A surface of faces is a set of faces, one of shells a set of cells, and one of nodes a set of points. */
  #readSurface(block: Block, body: Body): void {
    const type = block.parameters.get("TYPE")?.toUpperCase() ?? "ELEMENT", name = required(block, "NAME");
    if (!["ELEMENT", "NODE"].includes(type) || block.parameters.has("COMBINE") || block.parameters.has("CROP")) return;
    const parts = new Set<OpenSet>(), byKind: Partial<Record<MeshSet["kind"], OpenSet>> = {};
    const part = (kind: MeshSet["kind"]): OpenSet => {
      parts.add(byKind[kind] ??= this.#open(`surface ${kind}`, name, body, { kind, role: "boundary" }));
      return byKind[kind];
    };
    let isPlain = type === "ELEMENT" && [...block.parameters.keys()].every((key) => ["NAME", "TYPE"].includes(key));
    forEachRow(block, ([field, label = ""]) => {
      const members = field ? this.#membersOf(field, body, type === "NODE" ? "point" : "cell") : [];
      if (members.length === 0) isPlain = false;
      for (const member of members) {
        const faces = type === "NODE" ? undefined : this.#facesOf(member, label.toUpperCase());
        if (!faces) this.#add(part(type === "NODE" ? "point" : "cell"), member);
        for (const face of faces ?? []) for (const number of [member, face]) part("face").members.push(number);
      }
    });
    if (parts.size === 0) part(type === "NODE" ? "point" : "face");
    if (isPlain && !byKind.cell) this.plainSurfaces.add(block);
    else for (const { set } of parts) set.extras = RESTATED;
  }

  /** The faces that a label names, or undefined if it names a side of a shell or a beam. */
  #facesOf(cell: number, label: string): number[] | undefined {
    const name = this.#model.elements[cell], faces = FACES[shapeOf(this.#cells.types[cell])!.linear];
    const [, letter, digit] = /^([SE])(\d)$/.exec(label) ?? [];
    // CalculiX calls a shell's sides S1 and S2, and its edges S3 and on.
    const number = Number(digit) - (isShell(name) && letter === "S" ? 2 : 0);
    if (!faces || /^S(POS|NEG|P|N)$/.test(label) || (isShell(name) && !(number > 0))) return undefined;
    if (label === "" || label === "INTERIOR") {
      const isFree = this.#freeFaces ??= freeFaces(this.#cells);
      return faces.filter((face) => isFree[MAX_FACES * cell + face] === Number(label === ""));
    }
    if (faces[number - 1] === undefined) throw new MeshError(`an element of type ${name} has no face ${quote(label)}`);
    return [faces[number - 1]];
  }
}

function isId(field: string): boolean {
  return /^\d+$/.test(field);
}

const MAX_FACES = 6;

/** For each place of a face in each cell, 1 if no other cell has that face. */
function freeFaces({ types, offsets, indices }: Cells): Uint8Array {
  const count = MAX_FACES * types.length, keys = new Uint32Array(4 * count).fill(NO_INDEX);
  types.forEach((type, cell) =>
    shapeOf(type)!.faces.forEach((ring, face) =>
      keys.set(ring.map((node) => indices[offsets[cell] + node]).sort((a, b) => a - b), 4 * (MAX_FACES * cell + face))
    )
  );
  const isFree = new Uint8Array(count).fill(1);
  firstEqualRows([keys], count).forEach((first, row) => {
    if (first !== row) isFree[first] = isFree[row] = 0;
  });
  return isFree;
}
