// One mesh from the pieces, blocks or zones of a file.

import {
  amend,
  type Cells,
  checkSize,
  concat,
  countAt,
  createMesh,
  type Field,
  type FormatContext,
  groupBy,
  joinCells,
  mapFacePoints,
  type Mesh,
  type MeshSet,
  newArray,
  type NumberArray,
  pointCount,
  quote,
  sameBits,
  sizeOfArrays,
  typeOf,
} from "../../plugin.ts";

/** Collects meshes, to join them. */
export class Pieces {
  readonly #meshes: Mesh[] = [];
  readonly #labels: string[] = [];
  readonly #context: FormatContext;
  #size = 0;

  constructor(context: FormatContext) {
    this.#context = context;
  }

  /** The `label` tells the mesh's own field data from that of the others, where they differ. */
  add(mesh: Mesh, label = `piece ${this.#meshes.length}`): void {
    this.#labels.push(label);
    checkSize(this.#size += sizeOfArrays(mesh), "the pieces", this.#context);
    this.#meshes.push(mesh);
  }

  /** The meshes one after another, with the `shared` fields of the whole. Points that they have in common stay apart. */
  join(shared: Field[] = []): Mesh {
    const meshes = this.filled();
    const fields = this.#meshFields([shared, ...this.#meshes.map((mesh) => mesh.fields)]);
    const attachments = this.#meshes.flatMap((mesh) => mesh.attachments), title = this.#title();
    if (meshes.length === 1) {
      const own = meshes[0].fields.filter((field) => field.location !== "mesh");
      const only = amend(meshes[0], { fields: [...fields, ...own], attachments, ...title });
      delete only.time;
      return only;
    }
    const isSingle = meshes.every((mesh) => mesh.points instanceof Float32Array);
    const points = meshes.map(({ points }) =>
      isSingle || points instanceof Float64Array ? points : new Float64Array(points)
    );
    let base = 0;
    return {
      points: concat(isSingle ? "float32" : "float64", points),
      cells: joinCells(meshes.map((mesh) => shifted(mesh.cells, (base += pointCount(mesh)) - pointCount(mesh)))),
      fields: [...fields, ...this.#joinFields(meshes, "point"), ...this.#joinFields(meshes, "cell")],
      sets: joinSets(meshes),
      attachments,
      ...title,
      extras: {},
    };
  }

  /** The meshes that are not empty, or else any one. */
  protected filled(): Mesh[] {
    const meshes = this.#meshes.filter((mesh) => pointCount(mesh) + countAt(mesh, "cell") > 0);
    return meshes.length > 0 ? meshes : [this.#meshes[0] ?? createMesh({ points: new Float32Array(0) })];
  }

  #title(): { title?: string } {
    const [title, ...others] = new Set(this.#meshes.flatMap((mesh) => mesh.title || []));
    if (others.length > 0) this.#context.lose(`the pieces differ in their titles; only ${quote(title)} is kept`);
    return title ? { title } : {};
  }

  /** Pieces repeat the fields of the whole, which come first. One that differs from the first is named for its piece. */
  #meshFields(lists: Field[][]): Field[] {
    return matchFields(lists, "mesh").flatMap((column) => {
      const [first] = column.values();
      const others = [...column].filter(([, { values }]) => !sameValues(values, first.values));
      return [
        first,
        ...others.map(([list, field]) => ({ ...field, name: `${field.name} (${this.#labels[list - 1]})` })),
      ];
    });
  }

  #joinFields(meshes: Mesh[], location: "point" | "cell"): Field[] {
    const counts = meshes.map((mesh) => countAt(mesh, location));
    return matchFields(meshes.map((mesh) => mesh.fields), location).map((column) => {
      const [first] = column.values(), { name, components, values } = first;
      const parts = counts.map((count, piece) => {
        const own = column.get(piece)?.values;
        if (own) return own;
        if (count > 0) this.#context.warn(`some pieces lack the ${location} field ${quote(name)}, and get zeros`);
        checkSize(this.#size += 8 * count * components, "the pieces", this.#context);
        return Array.isArray(values)
          ? new Array(count * components).fill("")
          : newArray(typeOf(values), count * components);
      });
      return {
        ...first,
        values: Array.isArray(values) ? parts.flat() : concat(typeOf(values), parts as NumberArray[]),
      };
    });
  }
}

/** Matches the fields of one location across pieces, by name and type. Each result has them by the piece's number. */
function matchFields(lists: Field[][], location: Field["location"]): Map<number, Field>[] {
  const columns = new Map<string, Map<number, Field>>();
  lists.forEach((fields, piece) => {
    const repeats = new Map<string, number>();
    for (const field of fields.filter((field) => field.location === location)) {
      const kind = `${Array.isArray(field.values) || typeOf(field.values)} ${field.components} ${field.name}`;
      const repeat = repeats.get(kind) ?? 0, key = `${repeat} ${kind}`;
      repeats.set(kind, repeat + 1);
      columns.set(key, (columns.get(key) ?? new Map()).set(piece, field));
    }
  });
  return [...columns.values()];
}

/** Sets that differ only in their members are one set. */
function joinSets(meshes: Mesh[]): MeshSet[] {
  const base = { point: 0, cell: 0 };
  const sets = meshes.flatMap((mesh) => {
    const own = mesh.sets.map((set) => {
      const first = base[set.kind === "point" ? "point" : "cell"], stride = set.kind === "face" ? 2 : 1;
      return { ...set, members: set.members.map((member, i) => i % stride ? member : first + member) };
    });
    base.point += pointCount(mesh);
    base.cell += countAt(mesh, "cell");
    return own;
  });
  const alike = groupBy(sets, (set, i) => set.values ? i : `${set.kind} ${set.role} ${set.code} ${set.name}`);
  return Array.from(alike.values(), (all) => ({ ...all[0], members: concat("uint32", all.map((set) => set.members)) }));
}

function sameValues(a: Field["values"], b: Field["values"]): boolean {
  return Array.isArray(a) || Array.isArray(b) ? JSON.stringify(a) === JSON.stringify(b) : sameBits(a, b);
}

function shifted(cells: Cells, base: number): Cells {
  const indices = cells.indices.slice();
  for (let i = 0; i < indices.length; i++) indices[i] += base;
  return { ...cells, indices, faces: cells.faces && mapFacePoints(cells.faces, (point) => point + base) };
}
