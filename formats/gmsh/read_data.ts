import {
  elementAt,
  exactlyAs,
  type Field,
  quote,
  readName,
  type Reporter,
  type Scanner,
  withRoleOfName,
} from "../../plugin.ts";
import { type Binary, openInput } from "../shared/input.ts";
import type { Model } from "./model.ts";
import { type DATA_SECTIONS, GHOSTS, UNSAFE } from "./syntax.ts";

/** Reads the rest of a line as a name, with or without its quotes. */
function readQuoted(scanner: Scanner): string {
  return readName(scanner.restOfLine().trim().replace(/^"(.*)"$/s, "$1"), UNSAFE);
}

/**
 * Reads a section of data. Rows that it does not list are NaN. The result is undefined for data on an element's nodes
 * that are not those of the mesh, as an interpolation scheme allows. `claim` is told the bytes before they are taken.
 */
export function readData(
  scanner: Scanner,
  binary: Binary | undefined,
  location: keyof typeof DATA_SECTIONS,
  model: Model,
  claim: (bytes: number) => void,
  context: Reporter,
): Field | undefined {
  const [name = "", ...strings] = readTags(scanner, () => readQuoted(scanner));
  const [time, ...reals] = readTags(scanner, () => scanner.number());
  const [step, components, count, ...integers] = readTags(scanner, () => scanner.integer());
  if (!(components > 0 && count >= 0)) throw scanner.error(`the data ${quote(name)} must give its components and rows`);
  const input = openInput(scanner, binary), { types, offsets } = model.cells, isOnCorners = location === "corner";
  input.need(count, 1 + components, "rows of data");
  if (count === 0 && components > 9) {
    throw input.error(`the data ${quote(name)} has ${components} components and no row`);
  }

  const owners = location === "point" ? model.nodes.count : types.length;
  const length = components * (isOnCorners ? offsets[owners] : owners);
  claim(8 * length);
  const values = new Float64Array(length).fill(NaN), isListed = new Uint8Array(owners);
  for (let row = 0; row < count; row++) {
    const id = input.int(), place = (location === "point" ? model.nodes : model.elements).placeOf(id);
    if (place < 0) throw input.error(`the data ${quote(name)} has a row for ${id}, which the file does not define`);
    const owner = location === "point" ? place : model.cellOfElement.values[place];
    const start = components * (isOnCorners ? offsets[owner] : owner);
    const before: Float64Array | undefined = isListed[owner]
      ? values.slice(start, isOnCorners ? components * offsets[owner + 1] : start + components)
      : undefined;
    isListed[owner] = 1;
    if (!isOnCorners) input.reals(values, start, components);
    else {
      const { toVtk, toFile } = elementAt(model.kinds, model, owner);
      if (input.int() !== toFile.length) return undefined;
      for (const node of toFile) input.reals(values, start + components * node, components);
      // A node that the cell lists again has the same values.
      if (toVtk.length > toFile.length) {
        values.copyWithin(start + components * toFile.length, start, start + components);
      }
    }
    if (before?.some((value, k) => !Object.is(value, values[start + k]))) {
      context.lose(`the data ${quote(name)} has several rows for one ${location}, and all but the last are left out`);
    }
  }
  input.finish();
  const gmsh = {
    ...strings.length > 0 && { strings },
    ...time && { time },
    ...reals.length > 0 && { reals },
    ...step && { step },
    ...integers.length > 0 && { integers },
    ...isListed.includes(0) && { partial: true },
  };
  const typed = name === GHOSTS && exactlyAs("uint8", values) || values;
  return withRoleOfName({
    name,
    location,
    components,
    values: typed,
    ...Object.keys(gmsh).length && { extras: { gmsh } },
  });
}

function readTags<T>(scanner: Scanner, readTag: () => T): T[] {
  const count = scanner.count();
  scanner.need(count, 2, "tags");
  return Array.from({ length: count }, () => {
    if (scanner.atEnd()) throw scanner.expected("a tag");
    return readTag();
  });
}
