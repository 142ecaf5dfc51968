// The extensions of a glTF scene that refer to vertices or triangles by number, and so bear on `optimize`.

import { bytesOf, fromBytes, sequence } from "../core/arrays/arrays.ts";
import { plural, quote, type Reporter } from "../core/errors.ts";
import { incidenceOf } from "../core/geometry/incidence.ts";
import { type Attachment, countAt, type Mesh, NO_INDEX } from "../core/mesh/mesh.ts";
import { asBytes, asList, asRecord, type Value, type ValueRecord } from "../core/mesh/value.ts";

/** Extensions of a mesh or a primitive that hold in any order. */
const ORDER_FREE = ["KHR_materials_variants", "KHR_xmp_json_ld", "EXT_structural_metadata"];

const INDEX_TYPES = new Map<Value | undefined, "uint8" | "uint16" | "uint32">([
  [5121, "uint8"],
  [5123, "uint16"],
  [5125, "uint32"],
]);

/** An accessor of vertex numbers that an extension names, and the primitive whose vertices they are. */
interface IndexList {
  accessor: Value | undefined;
  primitive: number;
}

const records = (list: Value | undefined): ValueRecord[] => asList(list).map(asRecord);

/** The lists of an extension that lies on primitive `first`, or on the mesh that starts with it. Undefined if unknown. */
function listsOf(name: string, body: ValueRecord, first: number): IndexList[] | undefined {
  if (ORDER_FREE.includes(name)) return [];
  if (name === "CESIUM_primitive_outline") return [{ accessor: body.indices, primitive: first }];
  if (name === "EXT_mesh_primitive_restart") {
    return records(body.primitiveGroups).map(({ indices, primitives }) => (
      { accessor: indices, primitive: first + Number(asList(primitives)[0]) }
    ));
  }
  // A feature without an attribute or a texture is the number of the vertex.
  const isExplicit = ({ attribute, texture }: ValueRecord): boolean => (attribute ?? texture) !== undefined;
  return name === "EXT_mesh_features" && records(body.featureIds).every(isExplicit) ? [] : undefined;
}

export class SceneReferences {
  readonly scene: Attachment;
  /** For each point and each cell: 1 if it must stay as it is. */
  readonly held: { points: Uint8Array; cells: Uint8Array };
  /** The old points that each known list names, by the number of its accessor. A restart is NO_INDEX. */
  readonly #lists = new Map<number, { block: number; points: Uint32Array }>();

  /** Undefined if the mesh has no scene, or no extension on its meshes and primitives. */
  static of(mesh: Mesh, reporter: Reporter): SceneReferences | undefined {
    const scene = mesh.attachments.find(({ kind }) => kind === "gltf/scene");
    const owners = records(asRecord(scene?.data).meshes).flatMap((owner) => [owner, ...records(owner.primitives)]);
    return owners.some(({ extensions }) => extensions) ? new SceneReferences(mesh, scene!, reporter) : undefined;
  }

  private constructor(mesh: Mesh, scene: Attachment, reporter: Reporter) {
    this.scene = scene;
    const blocks = labelsOf(mesh, "point"), primitives = labelsOf(mesh, "cell"), { offsets, indices } = mesh.cells;
    const blockOf: number[] = [], heldBlocks = new Set<number>(), counts = new Map<string, number>();
    primitives.forEach((primitive, cell) => blockOf[primitive] ??= blocks[indices[offsets[cell]]]);
    const members = membersOf(blocks), isUsed = new Uint8Array(blocks.length);
    for (const point of indices) isUsed[point] = 1;

    const visit = (owner: ValueRecord, first: number, count: number): void => {
      for (const [name, body] of Object.entries(asRecord(owner.extensions))) {
        const follow = ({ accessor, primitive }: IndexList): boolean =>
          this.#follow(accessor, blockOf[primitive], members(blockOf[primitive]), isUsed);
        if (listsOf(name, asRecord(body), first)?.map(follow).every(Boolean)) continue;
        for (let i = first; i < first + count; i++) heldBlocks.add(blockOf[i]);
        counts.set(name, count + (counts.get(name) ?? 0));
      }
    };
    let next = 0;
    for (const owner of records(asRecord(scene.data).meshes)) {
      visit(owner, next, asList(owner.primitives).length);
      for (const primitive of records(owner.primitives)) visit(primitive, next++, 1);
    }
    for (const [name, count] of counts) {
      const subject = plural(count, "primitive is", "primitives are");
      reporter.warn(`${subject} left alone, since ${quote(name)} may refer to vertices or triangles by number`);
    }
    this.held = {
      points: Uint8Array.from(blocks, (block) => Number(heldBlocks.has(block))),
      cells: Uint8Array.from(primitives, (primitive) => Number(heldBlocks.has(blockOf[primitive]))),
    };
  }

  /** Notes a list. False if it cannot follow its vertices: it is damaged, serves others too, or names one that goes. */
  #follow(index: Value | undefined, block: number, members: Uint32Array, isUsed: Uint8Array): boolean {
    const accessor = asRecord(asList(asRecord(this.scene.data).accessors)[index as number]);
    const type = INDEX_TYPES.get(accessor.componentType), data = asBytes(accessor.data);
    if (!type || !data || (this.#lists.get(index as number)?.block ?? block) !== block) return false;
    const values = fromBytes(type, data), restart = 2 ** (8 * values.BYTES_PER_ELEMENT) - 1;
    if (members.length > restart || values.some((vertex) => vertex !== restart && !isUsed[members[vertex]])) {
      return false;
    }
    const points = Uint32Array.from(values, (vertex) => vertex === restart ? NO_INDEX : members[vertex]);
    this.#lists.set(index as number, { block, points });
    return true;
  }

  /** The mesh with its lists brought up to date. `placeOf` gives the new number of an old point. */
  update(mesh: Mesh, placeOf: (point: number) => number): Mesh {
    const counts: number[] = [],
      ranks = labelsOf(mesh, "point").map((block) => counts[block] = (counts[block] ?? -1) + 1);
    const asset = asRecord(this.scene.data);
    const accessors = records(asset.accessors).map((accessor, index) => {
      const vertices = this.#lists.get(index)?.points.map((point) =>
        point === NO_INDEX ? point : ranks[placeOf(point)]
      );
      if (!vertices) return accessor;
      const values = fromBytes(INDEX_TYPES.get(accessor.componentType)!, asBytes(accessor.data)!.slice());
      values.set(vertices);
      return { ...accessor, data: bytesOf(values) };
    });
    const scene = { ...this.scene, data: { ...asset, accessors } };
    return { ...mesh, attachments: mesh.attachments.map((other) => other === this.scene ? scene : other) };
  }
}

/** The block of vertices that each point lies in, or the primitive of each cell. */
function labelsOf(mesh: Mesh, location: "point" | "cell"): Uint32Array {
  const name = location === "point" ? "gltf:block" : "gltf:primitive";
  const values = mesh.fields.find((field) => field.name === name && field.location === location)?.values;
  return values instanceof Uint32Array ? values : new Uint32Array(countAt(mesh, location));
}

function membersOf(blocks: Uint32Array): (block: number) => Uint32Array {
  const count = blocks.reduce((most, block) => Math.max(most, block + 1), 0);
  const { starts, cells } = incidenceOf({ offsets: sequence(blocks.length + 1), indices: blocks }, count);
  return (block) => cells.subarray(starts[block] ?? 0, starts[block + 1] ?? 0);
}
