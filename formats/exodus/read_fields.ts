import {
  checkSize,
  columnOf,
  concat,
  type Field,
  Ids,
  interleave,
  newArray,
  type NumberArray,
  toFloat64,
  typeOf,
  withRoleOfName,
} from "../../plugin.ts";
import { inOneType } from "../shared/stored_arrays.ts";
import type { Database } from "./database.ts";
import { componentNames, fieldAt, RESULTS } from "./names.ts";
import type { Block } from "./read_blocks.ts";

/** The numbers that users know the nodes or elements by. */
export function readIds(database: Database, location: "point" | "cell", count: number): Field[] {
  const name = location === "point" ? "node_num_map" : "elem_num_map", ids = new Ids();
  if (!database.take(name)) return [];
  for (const id of toFloat64(database.values(name, count), "the ids", database.context)) ids.add(id);
  return ids.fields(location);
}

/** The attributes of the elements, such as a shell's thickness. Those of one name in several blocks are one field. */
export function readAttributes(database: Database, blocks: Block[]): Field[] {
  const columns = new Map<string, (NumberArray | undefined)[]>();
  blocks.forEach(({ number, size }, place) => {
    const count = database.count(`num_att_in_blk${number}`), names = database.names(`attrib_name${number}`);
    const values = database.values(`attrib${number}`, size * count);
    for (let k = 0; k < count && size > 0; k++) {
      let name = names[k] || `attribute_${k + 1}`;
      while (columns.get(name)?.[place]) name += `_${k + 1}`;
      if (!columns.has(name)) columns.set(name, []);
      columns.get(name)![place] = columnOf(values, k, count);
    }
  });
  checkSize(8 * columns.size * database.count("num_elem"), "the attributes", database.context);
  return Array.from(columns, ([name, parts]) => ({
    name,
    location: "cell",
    components: 1,
    values: overBlocks(database, blocks, parts),
    extras: { exodus: { attribute: true } },
  }));
}

/** The results of a step on the nodes, on the elements and on the whole. A file without steps has none. */
export function readResults(database: Database, blocks: Block[], step: number | undefined): Field[] {
  database.take("elem_var_tab");
  return (["point", "cell", "mesh"] as const).flatMap((location) => {
    const infix = RESULTS[location], names = database.names(`name_${infix}_var`), stem = `vals_${infix}_var`;
    const rows = { point: database.count("num_nodes"), cell: database.count("num_elem"), mesh: 1 }[location];
    const partsOf = (k: number): string[] =>
      location === "cell" ? blocks.map(({ number }) => `${stem}${k + 1}eb${number}`) : [stem + (k + 1)];
    checkSize(8 * names.length * (rows + blocks.length), "the variables", database.context);
    // Global variables, and the nodal ones of old files, share one array.
    const areJoined = database.take(stem), found = names.map((_, k) => partsOf(k).map((name) => database.take(name)));
    if (step === undefined) return [];
    const joined = areJoined ? database.values(stem, names.length * rows, step) : undefined;
    const columns = names.map((_, k) => {
      if (joined) return joined.slice(k * rows, (k + 1) * rows);
      if (location !== "cell") return database.values(partsOf(k)[0], rows, step);
      const parts = partsOf(k).map((name, i) => found[k][i] ? database.values(name, blocks[i].size, step) : undefined);
      return overBlocks(database, blocks, parts);
    });
    const fields: Field[] = [];
    for (let at = 0; at < names.length; at += fields.at(-1)!.components) {
      const field = fieldAt(names, at), end = at + field.components, spelled = names.slice(at, end);
      const values = interleave(inOneType(columns.slice(at, end), field.name, database.context));
      const exodus = {
        ...String(spelled) !== String(componentNames(field)) && { names: spelled },
        ...location === "cell" && found.slice(at, end).flat().includes(false) && { partial: true },
      };
      fields.push(
        withRoleOfName({ ...field, location, values, ...Object.keys(exodus).length && { extras: { exodus } } }),
      );
    }
    return fields;
  });
}

/** One value for each element. A block that has no part gets NaN. */
function overBlocks({ context }: Database, blocks: Block[], parts: (NumberArray | undefined)[]): NumberArray {
  const given = parts.filter((part) => part !== undefined);
  const type = given.length > 0 && given.every((part) => typeOf(part) === "float32") ? "float32" : "float64";
  return concat(
    type,
    blocks.map(({ size }, i) => {
      const part = parts[i] ?? newArray(type, size).fill(NaN);
      return type === "float32" ? part : toFloat64(part, "the variables", context);
    }),
  );
}
