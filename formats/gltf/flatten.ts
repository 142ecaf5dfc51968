// A scene as one plain mesh, for the formats that have no scene: each mesh once for every node that shows it.

import {
  asList,
  asRecord,
  asText,
  type Attachment,
  type Cells,
  CellType,
  checkSize,
  type FormatContext,
  gather,
  joinCells,
  type Mesh,
  type MeshSet,
  plural,
  sequence,
  triangulate,
} from "../../plugin.ts";
import { type Asset, elementOf, entry, floatsOf, KHR_MESHOPT, MESHOPT, records, uses, valuesOf } from "./asset.ts";
import { cellsOf, Compactor } from "./draws.ts";
import { hasInstanceValues, instancesOf, INSTANCING } from "./instances.ts";
import { type Column, joinVertices, roleOf, type Vertices } from "./join.ts";
import { withSkinScales } from "./joints.ts";
import { IDENTITY, type Matrix, mirrors, normalMatrix, type Placement, placementsOf, transform } from "./nodes.ts";
import { type Block, indicesOf, type Primitive, primitivesOf, type Slot } from "./primitives.ts";
import { restore } from "./restore.ts";
import { flipV, normalize } from "./vectors.ts";

/** About what the objects of one placed piece take, beside its arrays. */
const PIECE_BYTES = 1024;

/** A primitive with vertices of its own, in the space of its mesh. */
interface Piece extends Vertices {
  cells: Cells;
  material?: number;
}

/** The mesh as its scene shows it, with a set for each node and material. */
export function flatten(mesh: Mesh, scene: Attachment, context: FormatContext): Mesh {
  const asset = restore(mesh, scene, false, context), { primitives, blocks } = primitivesOf(asset);
  const placements = withSkinScales(asset, placementsOf(asset));
  const pieces = asList(asset.meshes).map((): Piece[] => []);
  const byPrimitive = new Map(blocks.flatMap((block) => isDrawn(block) ? piecesOf(asset, block, context) : []));
  for (const each of primitives) if (isDrawn(each.block)) pieces[each.mesh].push(byPrimitive.get(each)!);
  const sizes = pieces.map((list) => list.reduce((sum, piece) => sum + sizeOf(piece), 0));
  const instances = placements.map((placement) => instancesOf(asset, placement));
  checkSize(placements.reduce((sum, { mesh }, i) => sum + instances[i].count * sizes[mesh], 0), "the scene", context);
  reportLosses(asset, placements, blocks, context);

  const parts: Vertices[] = [], lists: Cells[] = [], sets: MeshSet[] = [], materials = new Map<number, number[]>();
  let pointTotal = 0, cellTotal = 0;
  const place = (shown: Piece[], matrix: Matrix): void => {
    for (const { count, columns, cells, material } of shown) {
      parts.push({ count, columns: columns.map((column) => placed(column, matrix)) });
      const { types, offsets, indices } = mirrors(matrix) ? turnedOver(cells) : cells;
      lists.push({ types, offsets, indices: indices.map((point) => point + pointTotal) });
      if (material !== undefined) {
        const members = materials.get(material) ?? materials.set(material, []).get(material)!;
        for (let cell = 0; cell < types.length; cell++) members.push(cellTotal + cell);
      }
      pointTotal += count;
      cellTotal += types.length;
    }
  };
  for (const [i, { mesh, node }] of placements.entries()) {
    const first = cellTotal, { count, matrixAt } = instances[i];
    for (let k = 0; k < count && sizes[mesh] > 0; k++) place(pieces[mesh], matrixAt(k));
    const name = asText(node.name) ?? asText(entry(asset, "meshes", mesh).name);
    if (name === undefined && placements.length === 1) continue;
    const members = sequence(cellTotal - first).map((cell) => first + cell);
    sets.push({ name: name ?? `object${sets.length}`, kind: "cell", role: "object", members });
  }
  for (const [material, members] of materials) {
    const name = asText(entry(asset, "materials", material).name) ?? `material${material}`;
    sets.push({ name, kind: "cell", role: "material", members: Uint32Array.from(members) });
  }
  const { quantized: _, ...rest } = mesh, attachments = mesh.attachments.filter((other) => other !== scene);
  return { ...rest, ...joinVertices(parts, context), cells: joinCells(lists), sets, attachments };
}

/** A viewer skips the primitives that have no positions. */
function isDrawn({ slots }: Block): boolean {
  return slots.some(({ name }) => name === "POSITION");
}

function sizeOf({ columns, cells }: Piece): number {
  return columns.reduce((sum, { values }) => sum + values.byteLength, cells.indices.byteLength + PIECE_BYTES);
}

function piecesOf(asset: Asset, { count, slots, primitives }: Block, context: FormatContext): [Primitive, Piece][] {
  const columns = slots.filter(({ target }) => target === undefined).map((slot) => columnOf(slot, context));
  const compactor = primitives.length > 1 ? new Compactor(count) : undefined;
  return primitives.map((primitive) => {
    const { json, what } = primitive, shared = indicesOf(asset, primitive), own = compactor?.compact(shared);
    return [primitive, {
      count: own?.vertices.length ?? count,
      columns: own ? columns.map((c) => ({ ...c, values: gather(c.values, own.vertices, c.components) })) : columns,
      cells: cellsOf(json.mode, own?.indices ?? shared, 0, what),
      material: json.material as number | undefined,
    }];
  });
}

/** An attribute as other formats would have it: in floats where its integers stand for fractions. */
function columnOf({ semantic, accessor }: Slot, context: FormatContext): Column {
  const { components } = elementOf(accessor), role = roleOf(semantic);
  const isFloat = role !== "color" && (accessor.normalized || role || /^(POSITION|TANGENT)$/.test(semantic));
  const name = semantic.startsWith("_") ? asText(asRecord(accessor.extras).field) : undefined;
  if (role === "texcoord" && components === 2) {
    return { name: semantic, components, values: flipV(floatsOf(accessor).slice(), context) };
  }
  return { name: name ?? semantic, components, values: isFloat ? floatsOf(accessor) : valuesOf(accessor) };
}

function placed(column: Column, matrix: Matrix): Column {
  const { name, components } = column;
  const isMoved = /^(POSITION|NORMAL|TANGENT)$/.test(name) && components >= 3 && column.values instanceof Float32Array;
  if (!isMoved || isIdentity(matrix)) return column;
  const values = column.values.slice() as Float32Array;
  transform(values, components, name === "NORMAL" ? normalMatrix(matrix) : matrix, name === "POSITION" ? 1 : 0);
  if (name !== "POSITION") normalize(values, components, 1e-6);
  if (components === 4 && mirrors(matrix)) { for (let at = 3; at < values.length; at += 4) values[at] *= -1; }
  return { ...column, values };
}

function isIdentity(matrix: Matrix): boolean {
  return matrix.every((value, at) => value === IDENTITY[at]);
}

/** The cells with every triangle wound the other way, as it is drawn under a mirror. */
function turnedOver(cells: Cells): Cells {
  if (cells.types[0] !== CellType.triangle && cells.types[0] !== CellType.triangleStrip) return cells;
  const bare = { points: new Float32Array(0), cells, fields: [], sets: [], attachments: [], extras: {} };
  const triangles = triangulate(bare).cells, { indices } = triangles;
  return { ...triangles, indices: indices.map((_, at) => indices[at - at % 3 + (3 - at % 3) % 3]) };
}

function reportLosses(asset: Asset, placements: Placement[], blocks: Block[], context: FormatContext): void {
  if (placements.some(({ matrix }) => !isIdentity(matrix)) || uses(asset, INSTANCING)) {
    context.lose("the transforms of the glTF nodes are applied to the points, and their hierarchy is left out");
  }
  const counted = (count: number, noun: string, nouns?: string): string[] => count ? [plural(count, noun, nouns)] : [];
  const hidden = asList(asset.meshes).length - new Set(placements.map(({ mesh }) => mesh)).size;
  const nodes = records(asset.nodes);
  const undrawn = blocks.flatMap((block) => isDrawn(block) ? [] : block.primitives).length;
  const lost = [
    ...counted(undrawn, "primitive without positions", "primitives without positions"),
    ...placements.some(hasInstanceValues) ? ["the attributes of instances"] : [],
    ...counted(asList(asset.materials).length, "material definition"),
    ...["image", "skin", "animation", "camera"].flatMap((noun) => counted(asList(asset[noun + "s"]).length, noun)),
    ...blocks.some(({ slots }) => slots.some(({ target }) => target !== undefined)) ? ["the morph targets"] : [],
    ...counted(Math.max(0, asList(asset.scenes).length - 1), "other scene"),
    ...counted(hidden, "mesh outside the scene", "meshes outside the scene"),
    ...counted(nodes.filter(({ mesh }) => mesh === undefined).length, "node without a mesh", "nodes without a mesh"),
    ...[asset, ...nodes, ...records(asset.meshes)].some(({ extras }) => extras !== undefined) ? ["the extras"] : [],
    ...asRecord(asset.asset).copyright === undefined ? [] : ["the copyright notice"],
    ...asList(asset.extensionsUsed).map((name) => (asText(name) ?? "").replace(/\W/g, "?"))
      .filter((name) => ![MESHOPT, KHR_MESHOPT, INSTANCING, "KHR_mesh_quantization"].includes(name)),
  ];
  if (lost.length > 0) context.lose(`of the glTF file, these are left out: ${lost.join(", ")}`);
}
