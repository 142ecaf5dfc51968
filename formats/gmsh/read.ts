import {
  asNumber,
  asRecord,
  type Attachment,
  checkSize,
  type Field,
  type Mesh,
  quote,
  type ReadContext,
  Scanner,
  type Source,
} from "../../plugin.ts";
import { entitiesToValue } from "./entities.ts";
import { type Binary, type Input, openInput } from "./input.ts";
import { SECTION } from "./kinds.ts";
import { Model } from "./model.ts";
import { readData, readQuoted } from "./read_data.ts";
import { readElementsV2, readNodesV2 } from "./read_v2.ts";
import { readElementsV4, readEntities, readNodesV4 } from "./read_v4.ts";
import { DATA_SECTIONS, type Entity, type Version } from "./syntax.ts";

const [LF, CR] = [10, 13];

/** Reads a Gmsh mesh. */
export function readGmsh(source: Source, context: ReadContext): Mesh {
  return new GmshReader(source, context).read();
}

class GmshReader {
  readonly #scanner: Scanner;
  readonly #context: ReadContext;
  readonly #model = new Model();
  readonly #entities = new Map<number, Entity>();
  readonly #data: Field[] = [];
  readonly #attachments: Attachment[] = [];
  #dataBytes = 0;
  #version?: Version;
  #binary?: Binary;

  constructor(source: Source, context: ReadContext) {
    this.#scanner = new Scanner(source);
    this.#context = context;
  }

  read(): Mesh {
    const scanner = this.#scanner, model = this.#model, seen = new Set<string>();
    while (!scanner.atEnd()) {
      if (!scanner.accept(36)) throw scanner.expected("a section, such as $Nodes");
      const name = scanner.word(), key = name.toLowerCase();
      if (!this.#version && key !== "meshformat" && key !== "comments") {
        throw scanner.error(`expected $MeshFormat, found ${quote("$" + name)}; only versions 2 and 4.1 are read`);
      }
      seen.add(key);
      if (!this.#section(key)) this.#keep(name);
      else if (!scanner.acceptKeyword("$end" + key)) throw scanner.expected(`$End${name}`);
    }
    if (!seen.has("nodes") && !seen.has("parametricnodes")) throw scanner.error("the file has no $Nodes");
    if (!seen.has("elements")) this.#context.warn("the file has no $Elements, and may be cut short");
    const times = new Set(this.#data.map((field) => asNumber(asRecord(field.extras?.gmsh).time))), [time] = times;
    const entities = this.#entities.size > 0 && { entities: entitiesToValue([...this.#entities.values()]) };
    return {
      points: model.points.finish(),
      cells: model.cells,
      fields: [...model.fields(), ...this.#data],
      sets: model.sets(),
      attachments: this.#attachments,
      extras: { gmsh: { version: this.#version, ...entities } },
      ...times.size === 1 && Number.isFinite(time) && { time },
    };
  }

  /** Reads a section up to its end, or returns false and stays where it is. */
  #section(key: string): boolean {
    const scanner = this.#scanner, model = this.#model, context = this.#context, isOld = this.#version === "2.2";
    const location = (["point", "cell", "corner"] as const).find((on) => DATA_SECTIONS[on].toLowerCase() === key);
    if (location) return this.#readData(location);
    if (key === "meshformat") this.#readFormat();
    else if (key === "physicalnames") this.#readNames();
    else if (isOld && (key === "nodes" || key === "parametricnodes")) {
      const count = scanner.count();
      this.#numbers((input) => readNodesV2(input, count, key !== "nodes", model));
    } else if (isOld && key === "elements") {
      const count = scanner.count();
      this.#numbers((input) => readElementsV2(input, count, this.#binary !== undefined, model));
    } else if (isOld) return false;
    else if (key === "nodes") this.#numbers((input) => readNodesV4(input, model, context));
    else if (key === "elements") this.#numbers((input) => readElementsV4(input, this.#entities, model, context));
    else if (key === "entities" || key === "partitionedentities") {
      if (key !== "entities") context.lose("the partitions are read as plain entities, without their numbers");
      this.#numbers((input) => readEntities(input, key !== "entities", this.#entities));
    } else return false;
    return true;
  }

  #numbers(read: (input: Input) => void): void {
    if (this.#data.length > 0) throw this.#scanner.error("the mesh goes on after its data; save one mesh to a file");
    const input = openInput(this.#scanner, this.#binary);
    read(input);
    input.finish();
  }

  #readFormat(): void {
    const scanner = this.#scanner, version = scanner.number(), isBinary = scanner.count() > 0, width = scanner.count();
    if (version !== 4.1 && !(version >= 2 && version < 3)) {
      throw scanner.error(`version ${version} is not supported; save the mesh as 4.1 or 2.2`);
    }
    this.#version = version === 4.1 ? "4.1" : "2.2";
    this.#binary = undefined;
    if (!isBinary) return;
    if (width !== 8 && (width !== 4 || version !== 4.1)) throw scanner.error(`the data size ${width} is not supported`);
    scanner.nextLine();
    const [one] = scanner.binary("int32", 1, true);
    if (one !== 1 && one !== 1 << 24) throw scanner.error("expected a binary 1, which gives the byte order");
    this.#binary = { littleEndian: one === 1, sizeWidth: width };
  }

  #readNames(): void {
    const scanner = this.#scanner, input = openInput(scanner);
    for (let left = input.size(); left > 0; left--) {
      const dimension = input.size(), tag = input.int();
      if (dimension > 3) throw scanner.error(`a physical group has the dimension ${dimension}`);
      this.#model.group(dimension, tag).name = readQuoted(scanner);
    }
  }

  #readData(location: keyof typeof DATA_SECTIONS): boolean {
    const start = this.#scanner.mark();
    const claim = (bytes: number): void => checkSize(this.#dataBytes += bytes, "the data", this.#context);
    const field = readData(this.#scanner, this.#binary, location, this.#model, claim);
    if (field) this.#data.push(field);
    else this.#scanner.reset(start);
    return field !== undefined;
  }

  /** Keeps a section as an attachment. */
  #keep(name: string): void {
    const scanner = this.#scanner, key = name.toLowerCase(), end = "$end" + key, binary = this.#binary;
    scanner.nextLine();
    const start = scanner.offset;
    let stop = start;
    for (; !scanner.acceptKeyword(end); scanner.nextLine(), stop = scanner.offset) {
      if (scanner.remaining === 0) throw scanner.expected(quote("$End" + name));
    }
    if (key === "ghostelements") return this.#context.lose("the ghost elements of the partitions are left out");
    // Binary data may end in blanks, so it runs right up to the keyword.
    const raw = scanner.source.read(start, (binary ? scanner.offset - end.length : stop) - start);
    const bytes = binary ? raw.slice() : withLineFeeds(raw);
    const hasLayout = ["periodic", "parametrizations", "elementnodedata"].includes(key);
    const isAlwaysText = key === "periodic" && this.#version === "2.2";
    const encoding = !binary ? "text" : binary.littleEndian && binary.sizeWidth === 8 ? "binary" : "foreign binary";
    const data = { bytes, ...hasLayout && { version: this.#version, ...!isAlwaysText && { encoding } } };
    this.#attachments.push({ kind: SECTION, name, data, ...key !== "comments" && { positional: true } });
  }
}

function withLineFeeds(text: Uint8Array): Uint8Array {
  return text.filter((byte, at) => byte !== CR || text[at + 1] !== LF).map((byte) => byte === CR ? LF : byte);
}
