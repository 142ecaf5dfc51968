import {
  asRecord,
  asText,
  bytesOf,
  encodeText,
  gather,
  loseParts,
  type Mesh,
  MeshError,
  type MeshSet,
  NO_INDEX,
  type PlainArray,
  plural,
  pointCount,
  quote,
  sequence,
  TextWriter,
  toFloat64,
  uniqueNames,
  withoutGhosts,
  type WriteContext,
} from "../../plugin.ts";
import { loseValuesAndCodes, withLabelsAsSets, withoutGmshEntities } from "../shared/regions.ts";
import { arrange, type PolyMesh } from "./arrange.ts";
import { headerOf } from "./foam_file.ts";
import { writeSettings } from "./settings.ts";

type Text = Generator<Uint8Array>;

/** Writes the mesh of a case. The zones' files are written even if empty, so that none stays from an earlier mesh. */
export async function writeCase(input: Mesh, context: WriteContext): Promise<void> {
  const { writeBeside, options: { region } } = context;
  const mesh = withLabelsAsSets(withoutGmshEntities(withoutGhosts(input, context), context));
  if (!writeBeside) throw new MeshError("an OpenFOAM case is a folder, and cannot be written to a stream");
  loseParts("openfoam", { ...mesh, sets: [] }, context);
  loseValuesAndCodes(mesh.sets, context);
  const poly = arrange(mesh, context), { points, pointZones } = usedPoints(mesh, poly, context);
  if (poly.owners.length === 0) context.warn("the mesh has no volumes; OpenFOAM needs a flat one extruded by one cell");
  else if (!mesh.extras.openfoam) context.warn("openfoam keeps a cell as its faces, so its corners may change order");

  const out = new FoamWriter(context);
  const zones = (kind: string, list: { set: MeshSet; faces?: Uint32Array; flips?: Uint8Array }[]): Text =>
    out.named(list, function* ({ set, faces = set.members, flips }): Text {
      yield* out.entry(`type ${kind}Zone;\n${kind}Labels List<label>`, faces);
      if (flips) yield* out.entry("flipMap List<bool>", flips);
    });
  let start = poly.neighbours.length;
  const patches = out.named(poly.patches, function* ({ set, count }): Text {
    yield encodeText(`${patchEntries(set)}nFaces ${count};\nstartFace ${(start += count) - count};\n`);
  });
  const files: [name: string, type: string, body: Text][] = [
    ["points", "vectorField", out.list(points, 3)],
    ["faces", context.ascii ? "faceList" : "faceCompactList", out.faces(poly)],
    ["owner", "labelList", out.list(poly.owners)],
    ["neighbour", "labelList", out.list(poly.neighbours)],
    ["boundary", "polyBoundaryMesh", patches],
    ["cellZones", "regIOobject", zones("cell", poly.cellZones.map((set) => ({ set })))],
    ["faceZones", "regIOobject", zones("face", poly.faceZones)],
    ["pointZones", "regIOobject", zones("point", pointZones.map((set) => ({ set })))],
  ];
  const folder = `constant/${region ? `${region}/` : ""}polyMesh/`;
  for (const [name, type, body] of files) {
    await writeBeside(folder + name, withHeader(name, type, context.ascii || name === "boundary", body));
  }
  await writeSettings(mesh.attachments, context);
}

/** OpenFOAM refuses a point that no face uses. The faces are renumbered in place. */
function usedPoints(
  mesh: Mesh,
  { indices }: PolyMesh,
  context: WriteContext,
): { points: PlainArray; pointZones: MeshSet[] } {
  const count = pointCount(mesh), numbers = new Uint32Array(count).fill(indices.length > 0 ? NO_INDEX : 0);
  for (const point of indices) numbers[point] = 0;
  const used = sequence(count).filter((point) => numbers[point] === 0);
  used.forEach((point, i) => numbers[point] = i);
  indices.forEach((point, at) => indices[at] = numbers[point]);
  if (used.length < count) context.lose(`openfoam cannot hold ${plural(count - used.length, "point")} off its faces`);
  const pointZones = mesh.sets.filter(({ kind }) => kind === "point")
    .map((set) => ({
      ...set,
      members: set.members.map((point) => numbers[point]).filter((point) => point !== NO_INDEX),
    }));
  return { points: toFloat64(gather(mesh.points, used, 3), "the points", context), pointZones };
}

/** A patch keeps what it was read with. Fluent's walls and symmetries mean the same here. */
function patchEntries({ extras }: MeshSet): string {
  const own = asRecord(extras?.openfoam),
    condition = asText(asRecord(extras?.fluent).type),
    entries = asText(own.entries);
  const type = asText(own.type) ?? (condition === "wall" || condition === "symmetry" ? condition : "patch");
  return `type ${type};\n${entries ? entries + "\n" : ""}`;
}

function* withHeader(name: string, type: string, isText: boolean, body: Iterable<Uint8Array>): Text {
  yield encodeText(headerOf(name, type, isText));
  yield* body;
}

class FoamWriter {
  readonly #context: WriteContext;

  constructor(context: WriteContext) {
    this.#context = context;
  }

  *list(values: PlainArray, width = 1): Text {
    const out = new TextWriter(this.#context).line(`${values.length / width}`);
    if (!this.#context.ascii) {
      if (values.length > 0) yield* [out.text("(").take(), bytesOf(values), out.line(")").take()];
      return yield out.take();
    }
    out.line("(");
    for (let at = 0; at < values.length; at += width) {
      (width > 1 ? out.text("(").values(values, at, width).text(")") : out.value(values, at)).line();
      if (out.full) yield out.take();
    }
    yield out.line(")").take();
  }

  *faces({ offsets, indices }: PolyMesh): Text {
    if (!this.#context.ascii) return yield* [...this.list(offsets), ...this.list(indices)];
    const out = new TextWriter(this.#context).line(`${offsets.length - 1}`).line("(");
    for (let face = 0; face < offsets.length - 1; face++) {
      const size = offsets[face + 1] - offsets[face];
      if (out.integer(size).text("(").values(indices, offsets[face], size).line(")").full) yield out.take();
    }
    yield out.line(")").take();
  }

  *entry(start: string, values: PlainArray): Text {
    yield encodeText(start + " ");
    yield* this.list(values);
    yield encodeText(";\n");
  }

  /** A list of dictionaries, each under the name of its set. */
  *named<T extends { set: MeshSet }>(items: readonly T[], body: (item: T) => Text): Text {
    const unique = uniqueNames();
    yield encodeText(`${items.length}\n(\n`);
    for (const item of items) {
      const { name } = item.set,
        word = unique(name.replace(/[\s\p{Cc}"'/\\;{}()[\],]/gu, "_").replace(/^(?![\p{L}_])/u, "_"));
      if (word !== name) {
        this.#context.lose(`openfoam needs a word that is used once, so ${quote(name)} is ${quote(word)}`);
      }
      yield encodeText(`${word}\n{\n`);
      yield* body(item);
      yield encodeText("}\n");
    }
    yield encodeText(")\n");
  }
}
