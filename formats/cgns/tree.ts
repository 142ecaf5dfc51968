// A CGNS file is a tree of nodes, each with a name, a label that gives its meaning, and perhaps an array.

import {
  checkSize,
  MAX_NESTING,
  MeshError,
  type NumberArray,
  type NumberType,
  quote,
  type ReadContext,
  type Source,
  toIndices,
} from "../../plugin.ts";
import { fixedStrings, untilZero } from "../shared/stored_arrays.ts";

/** A node as HDF5 or ADF stores it. */
export interface Stored {
  name: string;
  label: string;
  /** CGNS's code for the type of its array: `MT` for none, `LK` for a link. */
  type: string;
  /** The length of each axis, the first of which runs fastest. */
  dimensions(): number[];
  children(): Stored[];
  /** Its array, with text as bytes. */
  values(): NumberArray;
  /** Where a link leads. Within the same file, `file` is empty. */
  link(): { file: string; path: string };
}

/** The types of array. */
export const TYPES: ReadonlyMap<string, NumberType> = new Map([
  ["I4", "int32"],
  ["I8", "int64"],
  ["U4", "uint32"],
  ["U8", "uint64"],
  ["R4", "float32"],
  ["R8", "float64"],
  ["C1", "uint8"],
  ["B1", "uint8"],
]);

/** Links can make a tree of any size from a small file. */
const MAX_NODES = 1 << 20;

/** A stored node, with the root and the folder of its file. */
type Found = { stored: Stored; top: Stored; folder: string };

/** A file with those that it links to. */
export class Tree {
  readonly root: Node;
  readonly #tops = new Map<string, Stored>();
  #nodes = 0;
  #bytes = 0;

  constructor(top: Stored, readonly store: (source: Source) => Stored, readonly context: ReadContext) {
    this.root = new Node(this, { stored: top, top, folder: "" }, "", "", 0);
  }

  /** What a node stands for: itself, unless it is a link. `links` counts those that have been followed. */
  follow(found: Found, links = { count: 0 }): Found {
    if (++this.#nodes > MAX_NODES) throw new MeshError(`the file has over ${MAX_NODES} nodes`);
    if (found.stored.type !== "LK") return found;
    const { file, path } = found.stored.link(), what = `the link ${quote(found.stored.name)}`;
    if (++links.count > MAX_NESTING) throw new MeshError(`${what} leads to itself`);
    const whole = found.folder + file, folder = file ? whole.replace(/[^\\/]*$/, "") : found.folder;
    if (file && !this.#tops.has(whole)) this.#tops.set(whole, this.store(this.context.open(whole)));
    const top = file ? this.#tops.get(whole)! : found.top;
    return path.split("/").filter(Boolean).reduce((parent: Found, name) => {
      const stored = parent.stored.children().find((child) => child.name === name);
      if (!stored) throw new MeshError(`${what} leads to ${quote(path)}, which is not there`);
      return this.follow({ ...parent, stored }, links);
    }, { stored: top, top, folder });
  }

  /** Counts an array against the limit. */
  spend(values: NumberArray): NumberArray {
    checkSize(this.#bytes += values.byteLength, "the arrays", this.context);
    return values;
  }
}

/** A node, with links followed. */
export class Node {
  readonly label: string;
  /** True once it is part of the mesh. What is not becomes an attachment. */
  isTaken = false;
  /** True if it belongs to another time step, and so is neither mesh nor attachment. */
  isOfOtherStep = false;
  readonly #found: Found;
  readonly #depth: number;
  #children?: Node[];

  constructor(readonly tree: Tree, found: Found, readonly name: string, readonly path: string, depth: number) {
    this.#found = found;
    this.#depth = depth;
    this.label = found.stored.label;
    if (depth > MAX_NESTING) throw this.error(`lies over ${MAX_NESTING} nodes deep`);
  }

  get type(): string {
    return this.#found.stored.type;
  }

  get dimensions(): number[] {
    return this.#found.stored.dimensions();
  }

  get children(): Node[] {
    return this.#children ??= this.#found.stored.children().map((stored) => {
      const found = this.tree.follow({ ...this.#found, stored });
      return new Node(this.tree, found, stored.name, `${this.path}/${stored.name}`, this.#depth + 1);
    });
  }

  /** An error that says of this node what is wrong, for the caller to throw. */
  error(predicate: string): MeshError {
    return new MeshError(`the node "${this.path.replace(/\p{Cc}/gu, "?").slice(-160) || "/"}" ${predicate}`);
  }

  /** The children with a label. They are not taken. */
  labelled(label: string): Node[] {
    return this.children.filter((child) => child.label === label);
  }

  /** Takes the child with a name, if there is one. */
  named(name: string): Node | undefined {
    return this.children.find((child) => child.name === name)?.take();
  }

  /** Takes the child that must be there. */
  need(name: string): Node {
    const child = this.named(name);
    if (!child) throw this.error(`lacks the node ${quote(name)}`);
    return child;
  }

  take(): this {
    this.isTaken = true;
    return this;
  }

  values(): NumberArray {
    if (!TYPES.has(this.type)) throw this.error(`has the type ${quote(this.type)}, where an array is needed`);
    return this.tree.spend(this.#found.stored.values());
  }

  /** Its array, where that is short and has at least `count` numbers. */
  numbers(count = 0): number[] {
    const values = this.values();
    if (values.length < count) throw this.error(`needs ${count} numbers, but has ${values.length}`);
    if (values.length > MAX_NODES) throw this.error(`has ${values.length} numbers, where a few are expected`);
    return Array.from<number | bigint, number>(values, Number);
  }

  /** Its array of whole numbers that are not negative. */
  indices(): Uint32Array {
    return toIndices(this.values(), this.error("is damaged").reason);
  }

  text(): string {
    return untilZero(this.#bytes()).trim();
  }

  /** Its array of names, which have 32 bytes each. */
  names(): string[] {
    return fixedStrings(this.#bytes(), 32).map((name) => name.trim());
  }

  #bytes(): Uint8Array {
    const values = this.values();
    if (values instanceof Uint8Array) return values;
    throw this.error(`has the type ${quote(this.type)}, where text is needed`);
  }
}
