import {
  type Attachment,
  type Cells,
  CellType,
  concat,
  type ElementType,
  joinCells,
  labelFields,
  type Mesh,
  MeshError,
  type MeshSet,
  plural,
  quote,
  type ReadContext,
  sequence,
  shapeOf,
  type Source,
  uniformCells,
} from "../../plugin.ts";
import { GMSH_ELEMENTS } from "../shared/gmsh_elements.ts";
import { Output } from "../shared/output.ts";
import { ELEMENTS, FAMILIES, type Family, type Listing, LISTINGS, orderedElement } from "./keywords.ts";
import { SECTION } from "./kinds.ts";
import { layoutOf } from "./layouts.ts";
import { SectionsIn } from "./sections_in.ts";
import { vectorsToFields } from "./vectors.ts";

/** Reads a Medit mesh. In text, coordinates are float64, since files of version 1 carry 17 digits too. */
export function readMedit(source: Source, context: ReadContext): Mesh {
  return new MeditReader(source, context).read();
}

/** The elements under one keyword, with their nodes in the file's order. */
interface Block {
  family: Family;
  /** Known at once only where the rows are not what the keyword says. */
  element?: ElementType<unknown>;
  indices: Uint32Array;
  labels: Int32Array;
}

/** Keywords of elements that have no cell type here. */
const OTHER_ELEMENTS = /^(prisms9|hexahedra12|quadrilaterals6|polygons|polyhedra|(\w+polygon|polyhedra)headers)$/i;

class MeditReader {
  readonly #sections: SectionsIn;
  readonly #context: ReadContext;
  #vertices?: { points: Mesh["points"]; labels: Int32Array; dimension: number };
  readonly #blocks: Block[] = [];
  readonly #orderings = new Map<Family, ElementType<string>>();
  readonly #lists: (Listing & { numbers: Float64Array; fault: MeshError })[] = [];
  readonly #attachments: Attachment[] = [];

  constructor(source: Source, context: ReadContext) {
    this.#sections = new SectionsIn(source, context);
    this.#context = context;
  }

  read(): Mesh {
    const sections = this.#sections, { version } = sections;
    for (let keyword = sections.next(); keyword; keyword = sections.next()) this.#section(keyword);
    if (!this.#vertices) throw sections.error("the file has no Vertices");
    const { points, labels, dimension } = this.#vertices,
      blocks = this.#blocks.flatMap((block) => this.#toCells(block));
    const cells = joinCells(blocks.map((block) => block.cells));
    const cellLabels = concat("int32", blocks.map((block) => block.labels));
    return vectorsToFields({
      points,
      cells,
      fields: [...labelFields("point", labels), ...labelFields("cell", cellLabels)],
      sets: this.#sets(cells, labels.length),
      attachments: this.#attachments,
      extras: { medit: { ...dimension < 3 && { dimension }, ...version && version !== 2 && { version } } },
    });
  }

  #section(keyword: string): void {
    const family = FAMILIES.find(({ name, ordering }) => name === keyword || ordering === keyword);
    const listing = LISTINGS.find(({ name }) => name.toLowerCase() === keyword.toLowerCase());
    if (keyword === "Vertices") this.#readVertices();
    else if (family?.name === keyword) this.#readElements(family);
    else if (family) this.#readOrdering(family);
    else if (listing) this.#readList(listing);
    else {
      if (OTHER_ELEMENTS.test(keyword)) {
        this.#context.warn(`${quote(keyword)} is kept as text; its elements are not cells`);
      }
      this.#keep(keyword, this.#sections.text(keyword));
    }
  }

  #keep(name: string, data: Uint8Array): void {
    this.#attachments.push({ kind: SECTION, name, data, positional: true });
  }

  #readVertices(): void {
    const sections = this.#sections, { input, dimension } = sections, count = input.size();
    if (this.#vertices) throw sections.error("the file has Vertices twice");
    input.need(count, dimension + 1, "vertices");
    const points = new (sections.version === 1 ? Float32Array : Float64Array)(3 * count),
      labels = new Int32Array(count);
    for (let point = 0; point < count; point++) {
      input.reals(points, 3 * point, dimension);
      labels[point] = sections.label();
    }
    this.#vertices = { points, labels, dimension };
  }

  #readElements(family: Family): void {
    const sections = this.#sections, { input } = sections, count = input.size(), { name } = family;
    const element = family.order === 1 ? this.#gmshDialect(family, count) : undefined;
    // Elements may come before the vertices. They are then checked with the whole mesh.
    const last = this.#vertices?.labels.length ?? 0xffffffff, size = element?.toFile.length ?? family.size;
    input.need(count, size + 1, name);
    const indices = new Uint32Array(size * count), labels = new Int32Array(count);
    for (let cell = 0, at = 0; cell < count; cell++) {
      for (let k = 0; k < size; k++) {
        const vertex = input.long();
        if (vertex < 1 || vertex > last) {
          const cause = vertex < 1 ? "they are counted from 1" : `the file has ${plural(last, "vertex", "vertices")}`;
          throw sections.error(`entry ${cell + 1} of ${name} uses vertex ${vertex}, but ${cause}`);
        }
        indices[at++] = vertex - 1;
      }
      labels[cell] = sections.label();
    }
    if (count > 0) this.#blocks.push({ family, element, indices, labels });
  }

  /** Gmsh may list second-order elements under a linear keyword. They have its own node order, but for tetrahedra. */
  #gmshDialect({ name, linear, size }: Family, count: number): ElementType<unknown> | undefined {
    const nodes = this.#sections.widthOfRows(count, size + 1) - 1;
    if (nodes === size) return undefined;
    const element = (linear === CellType.tetra ? ELEMENTS : GMSH_ELEMENTS)
      .find(({ type, toFile }) => shapeOf(type)!.linear === linear && toFile.length === nodes);
    if (!element) throw this.#sections.error(`the ${name} have ${nodes} nodes each; expected ${size}`);
    this.#context.warn(`the ${name} have ${nodes} nodes each, and are read as second-order elements from Gmsh`);
    return element;
  }

  #readOrdering(family: Family): void {
    const sections = this.#sections, { input } = sections, { ordering, size } = family, count = input.size();
    if (count !== size) throw sections.error(`${ordering} lists ${count} nodes, but the elements have ${size}`);
    const rows = Array.from({ length: size }, () => Array.from(layoutOf(ordering)!.row, () => input.long()));
    const element = orderedElement(family, rows);
    if (!element) throw sections.error(`${ordering} does not list each node of the element once`);
    this.#orderings.set(family, element);
  }

  #readList(listing: Listing): void {
    const { input } = this.#sections, fault = input.error(""), count = input.size();
    input.need(count, 1, "entries");
    this.#lists.push({ ...listing, fault, numbers: new Float64Array(count).map(() => input.size()) });
  }

  /** Elements whose node order nothing gives stay text. */
  #toCells({ family, element: known, indices, labels }: Block): { cells: Cells; labels: Int32Array }[] {
    const element = known ?? this.#orderings.get(family) ?? ELEMENTS.find(({ code }) => code === family.name);
    const size = indices.length / labels.length;
    if (!element) {
      this.#context.warn(
        `${family.name} has no ${family.ordering}, so it is kept as text and its elements are not cells`,
      );
      const out = new Output(undefined, this.#context).int(labels.length).row();
      labels.forEach((label, cell) => {
        for (const point of indices.subarray(size * cell, size * (cell + 1))) out.int(point + 1);
        out.int(label).row();
      });
      this.#keep(family.name, out.take());
      return [];
    }
    const { type, toVtk } = element, isInOrder = toVtk.every((place, k) => place === k);
    const ordered = isInOrder ? indices : indices.map((_, at) => indices[at - at % size + toVtk[at % size]]);
    return [{ cells: uniformCells(type, ordered, size), labels }];
  }

  #sets({ types }: Cells, points: number): MeshSet[] {
    const known = new Map<number | undefined, Uint32Array>();
    return this.#lists.map(({ name, type, numbers, fault }) => {
      const all = known.get(type) ??
        (type === undefined ? sequence(points) : sequence(types.length).filter((cell) => types[cell] === type));
      known.set(type, all);
      const members = Uint32Array.from(numbers, (number) => {
        if (number >= 1 && number <= all.length) return all[number - 1];
        throw new MeshError(`${name} lists number ${number}, but the file has ${all.length} of that kind`, fault.place);
      });
      return { name, kind: type === undefined ? "point" : "cell", members };
    });
  }
}
