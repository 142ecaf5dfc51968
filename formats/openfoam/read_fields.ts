// The fields in a time folder.

import {
  checkSize,
  type Field,
  isFloat,
  MAX_NESTING,
  MeshError,
  newArray,
  plural,
  quote,
  typeOf,
} from "../../plugin.ts";
import type { CaseFiles } from "./case_files.ts";
import { COMPONENTS, type Dictionary, type Item, wordOf } from "./foam_file.ts";
import type { Patch, Topology } from "./read_mesh.ts";

type Floats = Float32Array | Float64Array;

/** Copies that editors and scripts leave, which OpenFOAM ignores too. */
const BACKUP = /^\.|(~|\.(orig|org|bak|old|save))$/;

const UP = /(?<=^|\/)(\.\/|(?!\.\.\/)[^/]+\/\.\.\/)/;

/** Reads the fields on cells and on points, and reports the rest. */
export function readFields(files: CaseFiles, folder: string, mesh: Topology): Field[] {
  const { context } = files, fields: Field[] = [];
  const names = new Set([...files.list(folder)].map((name) => name.replace(/\.gz$/, "")).sort());
  let bytes = 0;
  for (const name of names) {
    if (BACKUP.test(name) || name.endsWith("/")) continue;
    files.read(folder + name, (file) => {
      const [, place, kind = ""] = /^(vol|point)(\w+)Field(::Internal)?$/.exec(file.type) ?? [];
      const components = COMPONENTS.get(kind.replace(/^./, (letter) => letter.toLowerCase()));
      if (!components) return context.lose(`${quote(name)} is not a field on cells or points, and is left out`);
      const location = place === "vol" ? "cell" : "point", entries = file.entries(includer(files, folder));
      const rows = location === "cell" ? mesh.volumeCount : mesh.pointCount;
      const total = location === "cell" ? mesh.cells.types.length : rows;
      checkSize(bytes += 8 * components * total, "the fields", context);
      const inner = valuesOf(entries.get("internalField") ?? entries.get("value"), entries, components, rows);
      if (typeof inner === "string") return context.lose(`${quote(folder + name)} is left out: ${inner}`);
      const values = newArray(typeOf(inner), components * total) as Floats;
      values.set(inner);
      if (location === "cell") fillBoundary(values, components, entries, mesh);
      if (entries.has("boundaryField")) context.lose("of the boundary conditions, only the values on cells are read");
      if (components === 6) toVtkOrder(values);
      const role = components === 3 ? "vector" : components > 3 ? "tensor" : undefined;
      const extras = { openfoam: { dimensions: entries.get("dimensions")?.text() ?? null } };
      fields.push({ name, location, components, values, ...role && { role }, extras });
    });
  }
  return fields;
}

/** Gives the entries of the files that one field includes. One that is missing matters only if a value is in it. */
function includer(files: CaseFiles, start: string): (path: string) => Dictionary {
  let count = 0;
  const from = (folder: string) => (name: string): Dictionary => {
    if (name.length > 4096) throw new MeshError(`the path ${quote(name)} is too long`);
    let path = name.replace(
      /^(\$\{?FOAM_CASE\}?|<case>)\/|^<(constant|system)>|^/,
      (all, _, top) => top ?? (all ? "" : folder),
    );
    // A listing knows a folder by its plain path.
    while (UP.test(path)) path = path.replace(UP, "");
    if (++count > MAX_NESTING) throw new MeshError(`too many files are included, through ${quote(name)}`);
    if (files.has(path)) return files.read(path, (file) => file.entries(from(path.replace(/[^/]*$/, ""))));
    files.context.warn(`the included file ${quote(name)} is missing`);
    return new Map();
  };
  return from(start);
}

/** The items, with each `$name` replaced by what the file gives that name. */
function expand(items: Item[], scope: Dictionary, budget = { left: MAX_NESTING }): Item[] {
  return items.flatMap((item): Item[] => {
    if (Array.isArray(item)) return [expand(item, scope, budget)];
    const entry = typeof item === "string" && item[0] === "$" && scope.get(item.replace(/^\$[:!]?/, ""));
    return entry && budget.left-- > 0 ? expand(entry.items, scope, budget) : [item];
  });
}

/** The rows that an entry gives, or why it does not. */
function valuesOf(
  entry: { items: Item[] } | undefined,
  scope: Dictionary,
  width: number,
  rows: number,
): Floats | string {
  const [form, ...rest] = expand(entry?.items ?? [], scope), last = rest.at(-1) ?? [];
  const numbers = isFloat(last)
    ? last
    : Float64Array.from([last].flat(2), (item) => typeof item === "string" ? Number(item) : NaN);
  if ((form !== "uniform" && form !== "nonuniform") || (numbers !== last && numbers.some(Number.isNaN))) {
    return "its values are not written out as numbers";
  }
  if (form === "uniform" && rest.length === 1 && numbers.length === width) {
    return new Float64Array(width * rows).map((_, i) => numbers[i % width]);
  }
  if (form === "nonuniform" && numbers.length === width * rows) return numbers;
  return `it has ${plural(numbers.length, "value")}, where the mesh needs ${width * rows}`;
}

/** A face has the value that its patch's condition stores, else that of the cell behind it. */
function fillBoundary(values: Floats, width: number, entries: Dictionary, mesh: Topology): void {
  mesh.behind.forEach((cell, i) => values.copyWithin(width * (mesh.volumeCount + i), width * cell, width * (cell + 1)));
  const conditions = entries.get("boundaryField")?.items[0];
  for (const patch of conditions instanceof Map ? mesh.patches : []) {
    const condition = conditionOf(patch, conditions as Dictionary), start = width * patch.first;
    if (!(condition instanceof Map)) continue;
    const stored = valuesOf(condition.get("value"), entries, width, patch.count);
    if (typeof stored !== "string") values.set(stored, start);
    else if (wordOf(condition, "type") === "noSlip") values.fill(0, start, start + width * patch.count);
  }
}

/** By the patch's name, then by its groups, then by the last pattern that matches. */
function conditionOf({ name, groups }: Patch, conditions: Dictionary): Item | undefined {
  const key = [name, ...groups].find((key) => conditions.has(key)) ??
    [...conditions.keys()].findLast((pattern) => matches(pattern, name));
  return key === undefined ? undefined : conditions.get(key)!.items[0];
}

/** Only patterns of a few wildcards and choices count, since others can take any time. */
function matches(pattern: string, name: string): boolean {
  const plain = pattern.replace(/\.\*|\([\w|.*-]*\)/g, "");
  if (!/^[\w|.-]*$/.test(plain) || pattern.split(/[*(]/).length > 5 || name.length > 100) return false;
  return !/(^|[^.])\*/.test(pattern) && new RegExp(`^(${pattern})$`).test(name);
}

/** From xx xy xz yy yz zz to xx yy zz xy yz xz. */
function toVtkOrder(values: Floats): void {
  for (let at = 0; at < values.length; at += 6) {
    const [xy, xz] = [values[at + 1], values[at + 2]];
    values[at + 1] = values[at + 3];
    values[at + 2] = values[at + 5];
    values[at + 3] = xy;
    values[at + 5] = xz;
  }
}
