import {
  asNumber,
  asRecord,
  type Attachment,
  checkSize,
  type Field,
  type Mesh,
  quote,
  type ReadContext,
  readName,
  Scanner,
  type Source,
  type Value,
} from "../../plugin.ts";
import { entitiesToValue } from "./entities.ts";
import { type Binary, type Input, openInput } from "../shared/input.ts";
import { SECTION } from "./kinds.ts";
import { Model } from "./model.ts";
import { partitioningToValue, readGhosts } from "./partitions.ts";
import { readLinks } from "./periodic.ts";
import { readData } from "./read_data.ts";
import { readElementsV2, readNodesV2 } from "./read_v2.ts";
import { idReader, readElementsV4, readEntities, readNodesV4 } from "./read_v4.ts";
import { DATA_SECTIONS, keyOf, UNSAFE, type Version } from "./syntax.ts";

const [LF, CR, DOLLAR] = [10, 13, 36];

/** What version 1 calls its sections. */
const FIRST_NAMES = new Map([["nod", "nodes"], ["noe", "nodes"], ["elm", "elements"]]);

/** Reads a Gmsh mesh. */
export function readGmsh(source: Source, context: ReadContext): Mesh {
  return new GmshReader(source, context).read();
}

class GmshReader {
  readonly #scanner: Scanner;
  readonly #context: ReadContext;
  readonly #model: Model;
  readonly #data: Field[] = [];
  readonly #attachments: Attachment[] = [];
  #dataBytes = 0;
  /** 0 until the file has said. */
  #version = 0;
  #binary?: Binary;

  constructor(source: Source, context: ReadContext) {
    this.#scanner = new Scanner(source);
    this.#context = context;
    this.#model = new Model(context);
  }

  read(): Mesh {
    const scanner = this.#scanner, model = this.#model, seen = new Set<string>();
    while (!scanner.atEnd()) {
      if (!scanner.accept(DOLLAR)) {
        if (!this.#version) throw scanner.expected("a section, such as $MeshFormat");
        this.#skipStrayText();
        continue;
      }
      const name = scanner.word(), lower = name.toLowerCase(), key = FIRST_NAMES.get(lower) ?? lower;
      if (key !== lower) this.#version ||= 1;
      if (!this.#version && key !== "meshformat" && key !== "comments") {
        throw scanner.error(`expected $MeshFormat, found ${quote("$" + name)}`);
      }
      seen.add(key);
      if (!this.#section(key)) this.#keep(name);
      else if (!scanner.acceptKeyword("$end" + lower)) this.#readMisspeltEnd(name);
    }
    if (!seen.has("nodes") && !seen.has("parametricnodes")) throw scanner.error("the file has no $Nodes");
    if (!seen.has("elements")) this.#context.warn("the file has no $Elements, and may be cut short");
    const times = new Set(this.#data.map((field) => asNumber(asRecord(field.extras?.gmsh).time))), [time] = times;
    const entities = model.entities.size > 0 && { entities: entitiesToValue([...model.entities.values()]) };
    return {
      points: model.points.finish(),
      cells: model.cells,
      fields: [...model.fields(), ...this.#data],
      sets: model.sets(),
      attachments: this.#attachments,
      extras: { gmsh: { version: this.#writtenVersion, ...entities } },
      ...times.size === 1 && Number.isFinite(time) && { time },
    };
  }

  /** Gmsh takes any word that starts with `$End` for the end of a section. A shorter one may be a file that is cut. */
  #readMisspeltEnd(name: string): void {
    const scanner = this.#scanner, start = scanner.mark(), word = scanner.atEnd() ? "" : scanner.word();
    if (/^\$end/i.test(word) && word.length >= `$End${name}`.length) {
      return this.#context.warn(`${quote(word)} is read as $End${name}`);
    }
    scanner.reset(start);
    throw scanner.expected(`$End${name}`);
  }

  get #writtenVersion(): Version {
    return this.#version < 4 ? "2.2" : "4.1";
  }

  /** Reads a section up to its end, or returns false and stays where it is. */
  #section(key: string): boolean {
    const scanner = this.#scanner, model = this.#model, context = this.#context, version = this.#version;
    const location = (["point", "cell", "corner"] as const).find((on) => DATA_SECTIONS[on].toLowerCase() === key);
    if (location) return this.#readData(location);
    if (key === "meshformat") this.#readFormat();
    else if (key === "physicalnames") this.#readNames();
    else if (key === "periodic") this.#attach("Periodic", readLinks(scanner, version, this.#binary), true);
    else if (version < 4 && (key === "nodes" || key === "parametricnodes")) {
      const count = scanner.count();
      this.#mesh((input) => readNodesV2(input, count, key !== "nodes", model));
    } else if (version < 4 && key === "elements") {
      const count = scanner.count();
      this.#mesh((input) => readElementsV2(input, count, version, this.#binary !== undefined, model));
    } else if (version < 4) return false;
    else if (key === "nodes") this.#mesh((input) => readNodesV4(input, version, model, context));
    else if (key === "elements") this.#mesh((input) => readElementsV4(input, version, model, context));
    else if (key === "entities") this.#mesh((input) => readEntities(input, version, false, model));
    else if (key === "partitionedentities") {
      this.#mesh((input) => readEntities(input, version, true, model));
      this.#attach("PartitionedEntities", partitioningToValue(model.partitioning!), false);
    } else if (key === "ghostelements") {
      this.#numbers((input) => this.#attach("GhostElements", readGhosts(input, idReader(input, version)), true));
    } else return false;
    return true;
  }

  #mesh(read: (input: Input) => void): void {
    if (this.#data.length > 0) throw this.#scanner.error("the mesh goes on after its data; save one mesh to a file");
    this.#numbers(read);
  }

  #numbers(read: (input: Input) => void): void {
    const input = openInput(this.#scanner, this.#binary);
    read(input);
    input.finish();
  }

  #attach(name: string, content: Value, positional: boolean): void {
    this.#attachments.push({ kind: SECTION, name, data: { content }, ...positional && { positional } });
  }

  /** Gmsh passes over whatever is between sections. */
  #skipStrayText(): void {
    const scanner = this.#scanner;
    this.#context.lose(`text outside any section is left out, from ${quote(scanner.word())} on`);
    do scanner.nextLine(); while (!scanner.atEnd() && scanner.peek() !== DOLLAR);
  }

  #readFormat(): void {
    const scanner = this.#scanner, version = scanner.number(), isBinary = scanner.count() > 0, width = scanner.count();
    if (version !== 4 && version !== 4.1 && !(version >= 1 && version < 3)) {
      throw scanner.error(`version ${version} is not supported; save the mesh as 4.1 or 2.2`);
    }
    this.#version = version;
    this.#binary = undefined;
    if (!isBinary) return;
    if (width !== 8 && (width !== 4 || version !== 4.1)) throw scanner.error(`the data size ${width} is not supported`);
    scanner.nextLine();
    const [one] = scanner.binary("int32", 1, true);
    if (one !== 1 && one !== 1 << 24) throw scanner.error("expected a binary 1, which gives the byte order");
    this.#binary = { littleEndian: one === 1, sizeWidth: width, realWidth: 8 };
  }

  #readNames(): void {
    const scanner = this.#scanner, input = openInput(scanner), { byKey, byTag } = this.#model.names;
    for (let left = input.size(); left > 0; left--) {
      // Before version 2.1 a name has no dimension, but writers do not always give the version that they write.
      const first = input.int(),
        hasDimension = !scanner.atLineEnd() && /[-\d]/.test(String.fromCharCode(scanner.peek()));
      if (hasDimension && first >>> 0 > 3) throw scanner.error(`a physical group has the dimension ${first}`);
      const tag = Math.abs(hasDimension ? input.int() : first), line = scanner.restOfLine().trim();
      const [, text = line, suffix = ""] = /^"(.*)"\s*([^"]*)$/s.exec(line) ?? [], name = readName(text, UNSAFE);
      const [names, key] = hasDimension ? [byKey, keyOf(first, tag)] : [byTag, tag];
      if (!names.has(key)) names.set(key, { name, suffix });
      else if (names.get(key)!.name !== name) {
        this.#context.lose(`physical group ${tag} has a second name, ${quote(name)}, which is left out`);
      }
    }
  }

  #readData(location: keyof typeof DATA_SECTIONS): boolean {
    const start = this.#scanner.mark();
    const claim = (bytes: number): void => checkSize(this.#dataBytes += bytes, "the data", this.#context);
    const field = readData(this.#scanner, this.#binary, location, this.#model, claim, this.#context);
    if (field) this.#data.push(field);
    else this.#scanner.reset(start);
    return field !== undefined;
  }

  /** Keeps a section as an attachment. */
  #keep(name: string): void {
    const scanner = this.#scanner, key = name.toLowerCase(), end = "$end" + key, binary = this.#binary;
    if (!scanner.atLineEnd()) this.#context.lose(`the text on the line of ${quote("$" + name)} is left out`);
    scanner.nextLine();
    const start = scanner.offset;
    let stop = start;
    for (; !scanner.acceptKeyword(end); scanner.nextLine(), stop = scanner.offset) {
      if (scanner.remaining === 0) throw scanner.expected(quote("$End" + name));
    }
    // Binary data may end in blanks, so it runs right up to the keyword.
    const raw = scanner.source.read(start, (binary ? scanner.offset - end.length : stop) - start);
    const bytes = binary ? raw.slice() : withLineFeeds(raw);
    const hasLayout = key === "parametrizations" || key === "elementnodedata";
    const encoding = !binary ? "text" : binary.littleEndian && binary.sizeWidth === 8 ? "binary" : "foreign binary";
    const data = { bytes, ...hasLayout && { version: this.#writtenVersion, encoding } };
    this.#attachments.push({ kind: SECTION, name, data, ...key !== "comments" && { positional: true } });
  }
}

function withLineFeeds(text: Uint8Array): Uint8Array {
  return text.filter((byte, at) => byte !== CR || text[at + 1] !== LF).map((byte) => byte === CR ? LF : byte);
}
