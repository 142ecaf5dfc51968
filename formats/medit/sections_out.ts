import {
  asBytes,
  asNumber,
  asRecord,
  type Attachment,
  bytesSource,
  concat,
  encodeText,
  isLittleEndian,
  type Mesh,
  MeshError,
  quote,
  sizeOfArrays,
  type WriteContext,
} from "../../plugin.ts";
import { Output } from "../shared/output.ts";
import { layoutOf } from "./layouts.ts";
import { binaryOf, SectionsIn } from "./sections_in.ts";

/** Before version 3, a place in the file is a signed integer of four bytes. */
const MAX_EARLY_BYTES = 2 ** 31 - 1;

/** Writes the sections of a mesh or a solution, in text or in binary. */
export class SectionsOut {
  /** Takes the numbers of the current section. */
  readonly out: Output;
  readonly dimension: number;
  readonly #version: number;
  readonly #context: WriteContext;
  #offset = 8;

  /** Chooses the version that suits the mesh. */
  constructor(mesh: Mesh, dimension: number, isBinary: boolean, context: WriteContext) {
    this.#version = isBinary ? versionFor(mesh, context) : 2;
    const binary = isBinary ? binaryOf(this.#version, isLittleEndian(context.options.byteOrder)) : undefined;
    this.out = new Output(binary, context);
    this.dimension = dimension;
    this.#context = context;
  }

  /** Writes the version and the dimension. */
  *start(): Generator<Uint8Array> {
    const { out, dimension } = this;
    if (!out.binary) return yield out.line("MeshVersionFormatted 2").line().line(`Dimension ${dimension}`).take();
    yield out.int(1).int(this.#version).take();
    yield* this.#section("Dimension", [out.int(dimension).take()]);
  }

  /** Writes a section of `count` rows. `head` adds what comes between the count and them. */
  *rows(keyword: string, count: number, addRow: (row: number) => unknown, head?: () => void): Generator<Uint8Array> {
    const { out } = this;
    yield* this.#section(
      keyword,
      function* (): Generator<Uint8Array> {
        if (layoutOf(keyword)!.isCounted) out.size(count).row();
        head?.();
        for (let row = 0; row < count; row++) {
          addRow(row);
          if (out.row().full) yield out.take();
        }
        yield out.take();
      }(),
    );
  }

  /** Writes the sections that were kept as text, and ends the file. */
  *finish(kept: readonly Attachment[]): Generator<Uint8Array> {
    const { out } = this;
    for (const { name, data } of kept) {
      const text = /^[a-z]\S*$/i.test(name) ? asBytes(data) : undefined;
      const bytes = text && out.binary ? this.#toBinary(name, text) : text;
      if (bytes) yield* this.#section(name, [bytes]);
      else {this.#context.lose(
          `the section ${quote(name)} is not valid in ${out.binary ? "binary " : ""}Medit, and is left out`,
        );}
    }
    yield (out.binary ? out.int(layoutOf("End")!.code).size(0, this.#placeWidth) : out.line().line("End")).take();
  }

  get #placeWidth(): number {
    return this.#version < 3 ? 4 : 8;
  }

  /** A binary section starts with the place of the next, and so is held until its length is known. */
  *#section(keyword: string, body: Iterable<Uint8Array>): Generator<Uint8Array> {
    const { out } = this, chunks = out.binary ? [...body] : body;
    if (!out.binary) yield out.line().line(keyword).take();
    else {
      this.#offset += 4 + this.#placeWidth;
      for (const chunk of chunks) this.#offset += chunk.length;
      if (this.#version < 3 && this.#offset > MAX_EARLY_BYTES) {
        throw new MeshError(`version ${this.#version} holds at most 2 GB; choose --meshb-version 3`);
      }
      yield out.int(layoutOf(keyword)!.code).size(this.#offset, this.#placeWidth).take();
    }
    yield* chunks;
  }

  /** Undefined unless the text has the layout that its keyword has in binary. */
  #toBinary(keyword: string, text: Uint8Array): Uint8Array | undefined {
    const layout = layoutOf(keyword), out = new Output(this.out.binary, this.#context);
    if (!layout || keyword === "FloatingPointPrecision") return undefined;
    const source = bytesSource(concat("uint8", [encodeText(`Dimension ${this.dimension} ${keyword}\n`), text]));
    const sections = new SectionsIn(source, this.#context);
    try {
      sections.next();
      sections.copy(layout, out);
      return sections.next() === undefined ? out.take() : undefined;
    } catch (error) {
      if (error instanceof MeshError) return undefined;
      throw error;
    }
  }
}

/** The version that was asked for, else the one that was read if it still holds the mesh. */
function versionFor(mesh: Mesh, { options: { meshbVersion } }: WriteContext): number {
  if (meshbVersion !== undefined) {
    if (/^[1-4]$/.test(String(meshbVersion))) return Number(meshbVersion);
    throw new MeshError(`the option meshbVersion must be 1, 2, 3 or 4, not ${quote(String(meshbVersion))}`);
  }
  const read = asNumber(asRecord(mesh.extras.medit).version);
  if (read === 3 || read === 4) return read;
  // Labels and wider reals can make the file twice the size of the arrays.
  if (2.5 * sizeOfArrays(mesh) > MAX_EARLY_BYTES) return 3;
  const isNarrow = mesh.points instanceof Float32Array &&
    mesh.fields.every(({ values }) => !(values instanceof Float64Array) || values.every((x) => Math.fround(x) === x));
  return read === 1 && isNarrow ? 1 : 2;
}
