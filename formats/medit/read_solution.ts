import {
  checkSize,
  countAt,
  type Field,
  type Mesh,
  MeshError,
  plural,
  quote,
  type ReadContext,
  sequence,
  type Source,
} from "../../plugin.ts";
import { type Listing, PLANE_SYMMETRIC, SOLUTIONS, SYMMETRIC_ORDER } from "./keywords.ts";
import { SOLUTION_SECTION } from "./kinds.ts";
import { solutionSize } from "./layouts.ts";
import { SectionsIn } from "./sections_in.ts";

type RealField = Field & { values: Float32Array | Float64Array };

/** Reads a solution and the mesh that it lies on. Its fields have no names, and become `solution1` and so on. */
export async function readSolution(source: Source, context: ReadContext): Promise<Mesh> {
  const sections = new SectionsIn(source, context);
  const mesh = await context.read(meshPath(sections.version !== undefined, context));
  const reader = new FieldReader(sections, mesh, context), seen = new Set<string>(), time = new Float64Array(1);
  for (let keyword = sections.next(); keyword; seen.add(keyword), keyword = sections.next()) {
    const solution = SOLUTIONS.find(({ name }) => name === keyword);
    if ((solution || keyword === "Time") && seen.has(keyword)) throw sections.error(`the file has ${keyword} twice`);
    if (solution) reader.read(solution);
    else if (keyword === "Time") {
      sections.input.reals(time, 0, 1);
      mesh.time = time[0];
    } else {
      const data = sections.text(keyword), positional = keyword !== "Iterations";
      mesh.attachments.push({ kind: SOLUTION_SECTION, name: keyword, data, ...positional && { positional } });
    }
  }
  return { ...mesh, fields: [...mesh.fields, ...reader.fields] };
}

function meshPath(isBinary: boolean, { name, options, open }: ReadContext): string {
  if (options.meshFile !== undefined) return String(options.meshFile);
  const stem = name?.replace(/\.\w*$/, ""), endings = isBinary ? [".meshb", ".mesh"] : [".mesh", ".meshb"];
  const paths = stem === undefined ? [] : ["", ".gz"].flatMap((gz) => endings.map((ending) => stem + ending + gz));
  for (const path of paths) {
    try {
      open(path);
      return path;
    } catch (error) {
      if (!(error instanceof MeshError)) throw error;
    }
  }
  const missing = paths.length > 0
    ? `there is no ${quote(paths[0])} or ${quote(paths[1])} beside it`
    : "it has no name";
  throw new MeshError(`a solution needs its mesh, but ${missing}; name the mesh with --mesh-file`);
}

class FieldReader {
  readonly fields: RealField[] = [];
  /** Sections on different cells share their fields if they list the same types. Other cells get NaN. */
  readonly #byTypes = new Map<string, RealField[]>();
  readonly #sections: SectionsIn;
  readonly #mesh: Mesh;
  readonly #context: ReadContext;
  #bytes = 0;

  constructor(sections: SectionsIn, mesh: Mesh, context: ReadContext) {
    this.#sections = sections;
    this.#mesh = mesh;
    this.#context = context;
  }

  read({ name, type }: Listing): void {
    const sections = this.#sections, { input, dimension } = sections, location = type === undefined ? "point" : "cell";
    const owners = sequence(countAt(this.#mesh, location))
      .filter((owner) => type === undefined || this.#mesh.cells.types[owner] === type);
    const count = input.size(), types = sections.solutionTypes(), key = `${location} ${dimension} ${types}`;
    if (count === 0 && owners.length > 0) return;
    if (count !== owners.length) {
      throw sections.error(`${name} has ${plural(count, "row")}, but the mesh has ${owners.length} of that kind`);
    }
    input.need(count, types.length, "rows");
    if (!this.#byTypes.has(key)) this.#byTypes.set(key, types.map((type) => this.#newField(type, location)));
    const fields = this.#byTypes.get(key)!;
    for (const owner of owners) {
      for (const { values, components } of fields) {
        if (components !== 6) input.reals(values, components * owner, components);
        else for (const place of SYMMETRIC_ORDER) input.reals(values, 6 * owner + place, 1);
      }
    }
  }

  #newField(type: number, location: "point" | "cell"): RealField {
    const { dimension, version } = this.#sections, components = solutionSize(type, dimension)!;
    const length = components * countAt(this.#mesh, location), Reals = version === 1 ? Float32Array : Float64Array;
    checkSize(this.#bytes += Reals.BYTES_PER_ELEMENT * length, "the solution", this.#context);
    const field: RealField = {
      name: `solution${this.fields.length + 1}`,
      location,
      components,
      values: new Reals(length).fill(NaN),
      ...type > 1 && dimension === 3 && { role: type === 2 ? "vector" : "tensor" },
      ...type === 3 && dimension === 2 && { componentNames: PLANE_SYMMETRIC },
    };
    this.fields.push(field);
    return field;
  }
}
