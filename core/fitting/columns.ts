// Fields as named columns of single values, for the formats that are tables: `nx`, `ny` and `nz` are a normal,
// and `stress_0` to `stress_5` a field of six components.

import { newArray, type NumberArray, typeOf, wordsOf } from "../arrays/arrays.ts";
import { quote, type Reporter } from "../errors.ts";
import type { Field, FieldRole, Location } from "../mesh/mesh.ts";

/** One value for each row of a table. */
export interface Column {
  /** Its heading. */
  name: string;
  /** Its values. */
  values: Field["values"];
}

/** The columns that programs give a role. The first spelling of each size is the usual one. */
const SPELLINGS: readonly (readonly [FieldRole, string[]])[] = ([
  ["normal", "nx ny nz"],
  ["normal", "normal_x normal_y normal_z"],
  ["color", "red green blue alpha"],
  ["color", "red green blue"],
  ["color", "r g b a"],
  ["color", "r g b"],
  ["color", "diffuse_red diffuse_green diffuse_blue"],
  ["texcoord", "s t"],
  ["texcoord", "texture_u texture_v"],
  ["texcoord", "texture_s texture_t"],
  ["texcoord", "u v"],
] as const).map(([role, names]) => [role, names.split(" ")]);

/** Column `k` of rows of `width` values, bit for bit. */
export function columnOf<T extends Field["values"]>(values: T, k: number, width: number): T {
  if (width === 1) return values;
  if (Array.isArray(values)) return values.filter((_, i) => i % width === k) as T;
  const column = newArray(typeOf(values), values.length / width);
  copyColumn(values, k, width, column, 0, 1);
  return column as T;
}

/** Rows made of columns of one type and length, bit for bit. */
export function interleave<T extends NumberArray>(columns: readonly T[]): T {
  if (columns.length === 1) return columns[0];
  const rows = newArray(typeOf(columns[0]), columns.length * columns[0].length);
  columns.forEach((column, k) => copyColumn(column, 0, 1, rows, k, columns.length));
  return rows as T;
}

function copyColumn(from: NumberArray, j: number, fromWidth: number, to: NumberArray, k: number, width: number): void {
  const source = wordsOf(from), target = wordsOf(to), size = from.BYTES_PER_ELEMENT === 8 ? 2 : 1;
  for (let i = j * size, at = k * size; i < source.length; i += fromWidth * size, at += width * size) {
    target[at] = source[i];
    if (size === 2) target[at + 1] = source[i + 1];
  }
}

/** The fields that columns stand for. Only neighbours of one type join. */
export function columnsToFields(columns: readonly Column[], location: Location): Field[] {
  const fields: Field[] = [];
  for (let at = 0; at < columns.length; at += fields.at(-1)!.components) {
    const { name, values } = columns[at];
    const isNamed = (wanted: string, k: number): boolean =>
      columns[at + k]?.name === wanted && !Array.isArray(values) &&
      columns[at + k].values.constructor === values.constructor;
    // Beside `w`, `u` and `v` are a velocity.
    const spelling = SPELLINGS.find(([, names]) => names.every(isNamed) && !(name === "u" && isNamed("w", 2)));
    const stem = name.replace(/_0$/, "");
    let components = spelling?.[1].length ?? 1;
    while (!spelling && stem !== name && isNamed(`${stem}_${components}`, components)) components++;
    const joined = interleave(columns.slice(at, at + components).map((column) => column.values as NumberArray));
    const field: Field = { name: components > 1 ? stem : name, location, components, values: joined };
    if (spelling) {
      field.name = field.role = spelling[0];
      if (spelling[1] !== namesOfRole(field)) field.componentNames = [...spelling[1]];
    }
    fields.push(field);
  }
  return fields;
}

/** Undoes {@linkcode columnsToFields}. The first field of each role gets the names that other programs look for. */
export function fieldsToColumns(fields: readonly Field[], context: Pick<Reporter, "lose">): Column[] {
  const taken = new Set<string[]>();
  return fields.flatMap((field) => {
    const { name, components, values, componentNames } = field, spelled = namesOfRole(field);
    const names = spelled && !taken.has(spelled) ? spelled : undefined;
    if (names) taken.add(names);
    if (componentNames && String(componentNames) !== String(names)) {
      context.lose(`the components of field ${quote(name)} lose their names`);
    }
    return Array.from({ length: components }, (_, k) => ({
      name: names?.[k] ?? (components > 1 ? `${name}_${k}` : name),
      values: columnOf(values, k, components),
    }));
  });
}

function namesOfRole({ role, components, componentNames }: Field): string[] | undefined {
  const fitting = SPELLINGS.filter((spelling) => spelling[0] === role && spelling[1].length === components);
  return (fitting.find(([, names]) => String(names) === String(componentNames)) ?? fitting[0])?.[1];
}
