import {
  CellBuilder,
  type Cells,
  type ElementType,
  type Field,
  gather,
  Ids,
  List,
  type MeshSet,
  plural,
  type ReadContext,
  shapeOf,
  topDimension,
} from "../../plugin.ts";
import { gmshElement } from "../shared/gmsh_elements.ts";
import { defaultEntity } from "./entities.ts";
import type { Input } from "../shared/input.ts";
import type { Partitioning } from "./partitions.ts";
import { ENTITY, type Entity, GHOSTS, keyOf, PARAMETERS, PARTITIONS } from "./syntax.ts";

/** A physical group. */
export interface Group {
  dimension: number;
  tag: number;
  cells: List<"uint32">;
  /** In version 2.2, the entities whose elements give the tag with a minus. */
  turned: Set<number>;
}

/** An element type with its dimension. */
export interface Kind extends ElementType {
  dimension: number;
}

/** The line of a physical group in `$PhysicalNames`. */
export interface Name {
  name: string;
  /** What follows the quotes. */
  suffix: string;
}

/** The most nodes that an element has. */
export const MAX_NODES = 1000;

/** Elements that tie into others, as borders and children do, and the flat trihedron: the plain type of their nodes. */
const PLAIN_TYPES: Record<number, number> = { 67: 1, 68: 2, 70: 1, 133: 15, 134: 1, 135: 2, 136: 4, 140: 3 };

/** What the readers of all versions collect. */
export class Model {
  readonly nodes = new Ids();
  readonly points = new List("float64");
  /** For each node, if the file says: the dimension and tag of its entity, and its u and v. */
  readonly nodeEntities = new List("int32");
  readonly #parameters = new List("float64");
  readonly elements = new Ids();
  /** For each element, its cell. Version 2.2 repeats an element for each of its groups. */
  readonly cellOfElement = new List("uint32");
  /** The tags after the second: a cell, a place among them, and the tag. */
  readonly #moreTags = new List("int32");
  readonly #cells = new CellBuilder();
  readonly #firstElements = new List("uint32");
  readonly #cellEntities = new List("int32");
  readonly #groups = new Map<number, Group>();
  /** By the key of a group, or before version 2.1 by its tag alone. */
  readonly names = { byKey: new Map<number, Name>(), byTag: new Map<number, Name>() };
  /** The entities of version 4, by their keys. */
  readonly entities = new Map<number, Entity>();
  partitioning?: Partitioning;
  /** The cells that are ghosts. */
  readonly ghosts = new List("uint32");
  /** The element types that were met, and the same by their numbers. */
  readonly kinds: Kind[] = [];
  readonly #kindOfCode: Kind[] = [];
  readonly #context: ReadContext;
  #finished?: Cells;

  /** Starts empty. */
  constructor(context: ReadContext) {
    this.#context = context;
  }

  /** The element type with this number. */
  kindOf(code: number, input: Input): Kind {
    if (this.#kindOfCode[code]) return this.#kindOfCode[code];
    const element = gmshElement(PLAIN_TYPES[code] ?? code);
    if (!element) throw input.error(`elements of type ${code} are not supported`);
    if (element.code !== code) this.#context.lose(`elements of type ${code} are read as type ${element.code}`);
    this.kinds.push(this.#kindOfCode[code] = { ...element, dimension: shapeOf(element.type)!.dimension });
    return this.#kindOfCode[code];
  }

  /** The number of cells so far. */
  get cellCount(): number {
    return this.#cells.count;
  }

  /** The cells so far. */
  get cells(): Cells {
    return this.#finished ??= this.#cells.finish();
  }

  /** The physical group, which is made when it is first named. */
  group(dimension: number, tag: number): Group {
    const key = keyOf(dimension, tag);
    if (!this.#groups.has(key)) {
      this.#groups.set(key, { dimension, tag, cells: new List("uint32", 4), turned: new Set() });
    }
    return this.#groups.get(key)!;
  }

  /** Adds the id of the next node. */
  addNode(id: number, input: Input): void {
    if (!this.nodes.add(id)) throw input.error(`node ${id} is defined twice`);
  }

  /** Reads the coordinates of the next point. */
  readPoint(input: Input): void {
    this.points.reserve(3);
    input.reals(this.points.values, this.points.length, 3);
    this.points.length += 3;
  }

  /** Reads the one or two parameters of the last point. */
  readParameters(input: Input, count: number): void {
    const parameters = this.#paddedParameters();
    input.reals(parameters.values, parameters.length - 2, count);
  }

  /** The point that an element's node is. */
  pointOf(node: number, element: number, input: Input): number {
    const point = this.nodes.placeOf(node);
    if (point >= 0) return point;
    const count = plural(this.nodes.count, "node");
    throw input.error(`element ${element} uses node ${node}, which is not among the file's ${count}`);
  }

  /** Adds an element as a new cell, from its points in the file's order. */
  addCell(id: number, { type, toVtk }: Kind, points: Uint32Array, entity: number): void {
    for (let k = 0; k < toVtk.length; k++) this.#cells.node(points[toVtk[k]]);
    this.#cells.close(type);
    this.#finished = undefined;
    this.#cellEntities.push(entity);
    this.#firstElements.push(this.elements.count);
    this.repeatCell(id);
  }

  /** Adds an element that is the last cell again. */
  repeatCell(id: number): void {
    this.elements.add(id);
    this.cellOfElement.push(this.cellCount - 1);
  }

  /** Gives the last cell a tag, at a place among those after the second. */
  addPartitionTag(place: number, tag: number): void {
    this.#moreTags.push(this.cellCount - 1);
    this.#moreTags.push(place);
    this.#moreTags.push(tag);
  }

  /** The ids, entities, parameters and partitions, as far as they say anything. */
  fields(): Field[] {
    const ids = this.elements.fields("cell").map((field) => (
      { ...field, values: gather(field.values, this.#firstElements.finish()) }
    ));
    const fields = [...this.nodes.fields("point"), ...ids], tags = this.#cellEntities.finish();
    if (tags.some((tag) => tag !== 1)) {
      fields.push({ name: ENTITY, location: "cell", components: 1, role: "label", values: tags });
    }
    const usual = defaultEntity(this.cells, tags), entities = this.nodeEntities.finish();
    if (entities.length === 2 * this.nodes.count && entities.some((value, i) => value !== usual[i & 1])) {
      fields.push({ name: ENTITY, location: "point", components: 2, values: entities });
    }
    if (this.#parameters.length > 0) {
      fields.push({ name: PARAMETERS, location: "point", components: 2, values: this.#paddedParameters().finish() });
    }
    if (this.ghosts.length > 0) {
      const values = new Uint8Array(this.cellCount);
      for (const cell of this.ghosts.finish()) values[cell] = 1;
      fields.push({ name: GHOSTS, location: "cell", components: 1, values });
    }
    return this.#moreTags.length > 0 ? [...fields, this.#partitions()] : fields;
  }

  /** The physical groups, by dimension and tag. One without a name is named by its tag. */
  sets(): MeshSet[] {
    const { byKey, byTag } = this.names, used = new Set(Array.from(this.#groups.values(), ({ tag }) => tag));
    for (const key of byKey.keys()) this.group(key % 4, Math.floor(key / 4));
    for (const tag of byTag.keys()) if (!used.has(tag)) this.group(topDimension(this), tag);
    const groups = [...this.#groups.values()].sort((a, b) => a.dimension - b.dimension || a.tag - b.tag);
    return groups.map(({ dimension, tag, cells, turned }) => {
      const { name, suffix }: Partial<Name> = byKey.get(keyOf(dimension, tag)) ?? byTag.get(tag) ?? {};
      const gmsh = {
        ...(cells.length === 0 || name === String(tag)) && { dimension },
        ...suffix && { suffix },
        ...turned.size > 0 && { turned: [...turned] },
      };
      const extras = Object.keys(gmsh).length > 0 && { extras: { gmsh } };
      return { name: name ?? String(tag), kind: "cell", members: cells.finish(), code: tag, ...extras };
    });
  }

  #paddedParameters(): List<"float64"> {
    while (3 * this.#parameters.length < 2 * this.points.length) this.#parameters.push(0);
    return this.#parameters;
  }

  #partitions(): Field {
    const tags = this.#moreTags.finish();
    let components = 0;
    for (let at = 0; at < tags.length; at += 3) components = Math.max(components, tags[at + 1] + 1);
    const values = new Int32Array(components * this.cellCount);
    for (let at = 0; at < tags.length; at += 3) values[components * tags[at] + tags[at + 1]] = tags[at + 2];
    return { name: PARTITIONS, location: "cell", components, values };
  }
}
