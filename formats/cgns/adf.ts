// The nodes of an ADF file, after the layout in "ADF_internals.c". Counts are hexadecimal text. So are pointers and
// dimensions in version A, which version B has in binary.

import {
  checkSize,
  fromBytes,
  type Limits,
  MeshError,
  type NumberArray,
  quote,
  type Source,
  viewOf,
  widthOf,
} from "../../plugin.ts";
import { sizeOf, untilZero } from "../shared/stored_arrays.ts";
import { isAdf } from "./kinds.ts";
import { type Stored, TYPES } from "./tree.ts";

const BLOCK_BYTES = 4096, POINTER_BYTES = 12, NAME_BYTES = 32, MAX_RANK = 12;

/** Tables and data start with a tag, and a pointer to their end. */
const HEAD_BYTES = 4 + POINTER_BYTES;

/** Where things lie in the file's header, and in a node's. */
const FILE = { version: 25, numbers: 100, root: 134 };
const NODE = { name: 4, label: 36, count: 68, table: 84, type: 96, rank: 128, axes: 130, chunks: 226, data: 230 };

/** The root of a file. */
export function adfRoot(source: Source, limits: Limits): Stored {
  if (!isAdf(source.read(0, 32))) throw new MeshError("expected the signature of ADF", { offset: 0 });
  const file = new AdfFile(source, limits);
  return file.node(file.pointer(FILE.root));
}

class AdfFile {
  readonly #isText: boolean;
  readonly #isLittle: boolean;

  constructor(readonly source: Source, readonly limits: Limits) {
    const numbers = this.#text(FILE.numbers, 1);
    if (!/^[LB]$/.test(numbers)) {
      throw new MeshError(`the numbers are of the kind ${quote(numbers)}, not IEEE's`, { offset: FILE.numbers });
    }
    this.#isText = this.#text(FILE.version, 1) === "A";
    this.#isLittle = numbers === "L";
  }

  node(at: number): Stored {
    this.#expect(at, "NoDe");
    const type = this.#text(at + NODE.type, 2).toUpperCase();
    return {
      name: this.#text(at + NODE.name, NAME_BYTES),
      label: this.#text(at + NODE.label, NAME_BYTES),
      type,
      dimensions: () => this.#dimensions(at),
      children: () => this.#children(at),
      values: () => this.#values(at, type),
      link: () => {
        const text = untilZero(this.#values(at, "C1") as Uint8Array), split = text.indexOf(">");
        return { file: text.slice(0, Math.max(0, split)), path: text.slice(split + 1) };
      },
    };
  }

  pointer(at: number): number {
    return this.#number(at, 8) * BLOCK_BYTES + this.#number(at + 8, 4);
  }

  #dimensions(node: number): number[] {
    const rank = this.#hex(node + NODE.rank, 2);
    if (rank > MAX_RANK) throw new MeshError(`a node has ${rank} axes`, { offset: node + NODE.rank });
    return Array.from({ length: rank }, (_, axis) => this.#number(node + NODE.axes + 8 * axis, 8));
  }

  #children(node: number): Stored[] {
    const count = this.#hex(node + NODE.count, 8), width = NAME_BYTES + POINTER_BYTES;
    if (count === 0) return [];
    const table = this.#expect(this.pointer(node + NODE.table), "SNTb") + HEAD_BYTES;
    this.#bytes(table, count * width);
    return Array.from({ length: count }, (_, i) => this.node(this.pointer(table + i * width + NAME_BYTES)));
  }

  /** An array that has grown lies in several chunks, which a table lists. */
  #values(node: number, code: string): NumberArray {
    const type = TYPES.get(code)!, dimensions = this.#dimensions(node), count = this.#hex(node + NODE.chunks, 4);
    const size = dimensions.length > 0 ? sizeOf(dimensions) * widthOf(type) : 0, first = this.pointer(node + NODE.data);
    const lacking = (): MeshError => new MeshError(`a node lacks some of its ${size} bytes of data`, { offset: node });
    checkSize(size, "an array", this.limits);
    if (size > this.source.size) throw lacking();
    const bytes = new Uint8Array(size);
    if (count > 1) this.#expect(first, "DCtb");
    let filled = 0;
    for (let i = 0; i < count && filled < size; i++) {
      const chunk = this.#expect(count > 1 ? this.pointer(first + HEAD_BYTES + 2 * POINTER_BYTES * i) : first, "DaTa");
      const length = Math.max(0, Math.min(size - filled, this.pointer(chunk + 4) - chunk - HEAD_BYTES));
      bytes.set(this.#bytes(chunk + HEAD_BYTES, length), filled);
      filled += length;
    }
    if (filled < size) throw lacking();
    return fromBytes(type, bytes, this.#isLittle);
  }

  #expect(at: number, tag: string): number {
    if (this.#text(at, 4) !== tag) throw new MeshError(`expected ADF's tag "${tag}"`, { offset: at });
    return at;
  }

  #number(at: number, length: 4 | 8): number {
    if (this.#isText) return this.#hex(at, length);
    const view = viewOf(this.#bytes(at, length));
    return length === 4 ? view.getUint32(0, this.#isLittle) : Number(view.getBigUint64(0, this.#isLittle));
  }

  #hex(at: number, length: number): number {
    const text = this.#text(at, length);
    if (!/^[\da-f]+$/i.test(text)) {
      throw new MeshError(`expected hexadecimal digits, found ${quote(text)}`, { offset: at });
    }
    return parseInt(text, 16);
  }

  #text(at: number, length: number): string {
    return untilZero(this.#bytes(at, length)).trim();
  }

  #bytes(at: number, length: number): Uint8Array {
    if (at + length <= this.source.size) return this.source.read(at, length);
    throw new MeshError(`the file ends before byte ${at + length}; it is cut short or damaged`, {
      offset: this.source.size,
    });
  }
}
