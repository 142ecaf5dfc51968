import {
  bytesOf,
  checkSize,
  type Field,
  type FieldRole,
  type Limits,
  type Mesh,
  newArray,
  type PlainArray,
  typeOf,
} from "./kit.ts";
import { UNITS } from "./asset.ts";

/** The values of one attribute. The one named POSITION is three floats a vertex. */
export interface Column {
  name: string;
  components: number;
  values: PlainArray;
}

/** Vertices with their attributes. */
export interface Vertices {
  count: number;
  columns: Column[];
}

export function roleOf(name: string): FieldRole | undefined {
  if (name === "NORMAL") return "normal";
  return /^TEXCOORD_\d+$/.test(name) ? "texcoord" : /^COLOR_\d+$/.test(name) ? "color" : undefined;
}

/** What tells the fields of a joined mesh apart. */
export function keyOf(name: string, type: string, components: number): string {
  return `${type} ${components} ${name}`;
}

/** All vertices in turn, with a field for each name and type. Those that lack one are white, or else get zeros. */
export function joinVertices(parts: Vertices[], limits: Limits): Pick<Mesh, "points" | "fields"> {
  const total = parts.reduce((sum, { count }) => sum + count, 0), kinds = new Map<string, Column>();
  const key = ({ name, values, components }: Column): string => keyOf(name, typeOf(values), components);
  for (const { columns } of parts) for (const column of columns) kinds.set(key(column), column);
  const width = ({ values, components }: Column): number => components * values.BYTES_PER_ELEMENT;
  checkSize(total * [...kinds.values()].reduce((sum, column) => sum + width(column), 0), "the vertices", limits);

  const fields = new Map<string, Field & Column>();
  for (const [id, { name, components, values: sample }] of kinds) {
    const type = typeOf(sample), values = newArray(type, total * components) as PlainArray, role = roleOf(name);
    if (role === "color") values.fill(UNITS[type] ?? 1);
    fields.set(id, { name, location: "point", components, values, ...role && { role } });
  }
  let start = 0;
  for (const { count, columns } of parts) {
    for (const column of columns) {
      bytesOf(fields.get(key(column))!.values).set(bytesOf(column.values), start * width(column));
    }
    start += count;
  }
  const points = fields.get(keyOf("POSITION", "float32", 3))?.values as Float32Array ?? new Float32Array(3 * total);
  return { points, fields: [...fields.values()].filter(({ values }) => values !== points) };
}
