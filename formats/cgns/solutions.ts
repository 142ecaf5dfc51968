// The fields of a zone: the arrays of its `FlowSolution_t` and `DiscreteData_t` nodes.

import { type Field, interleave, type NumberArray } from "../../plugin.ts";
import { coreOf } from "./structured.ts";
import type { Node } from "./tree.ts";

/** The shape of the arrays on a zone's points and on its cells. */
export type Shapes = Record<"point" | "cell", number[]>;

const LOCATIONS = new Map([["Vertex", "point"], ["CellCenter", "cell"]] as const);

/** The fields of some solutions. One on faces or on a part of the zone is not taken. */
export function readSolutions(solutions: Node[], shapes: Shapes): Field[] {
  const names = new Set<string>();
  return solutions.flatMap((solution) => {
    const location = LOCATIONS.get((solution.named("GridLocation")?.text() ?? "Vertex") as "Vertex");
    if (!location || solution.children.some(({ name }) => /^Point(Range|List)$/.test(name))) return [];
    const arrays = solution.take().labelled("DataArray_t").filter(({ type }) => /^[IUR]/.test(type));
    const columns = new Map(arrays.map((array) => [array.name, coreOf(array, solution, shapes[location])]));
    return joinVectors(columns).map((field) => {
      const isRepeat = names.has(location + field.name);
      names.add(location + field.name);
      return { ...field, location, name: isRepeat ? `${solution.name}/${field.name}` : field.name };
    });
  });
}

/** `VelocityX`, `VelocityY` and any `VelocityZ` are one field. The parts of a tensor, such as `StressXX`, are not. */
function joinVectors(columns: Map<string, NumberArray>): Omit<Field, "location">[] {
  const fields: Omit<Field, "location">[] = [], joined = new Set<string>();
  const partsOf = (stem: string): string[] => {
    const parts = [..."XYZ"].map((axis) => stem + axis).filter((name) => columns.has(name));
    const agree = parts.every((name) => columns.get(name)!.constructor === columns.get(parts[0])!.constructor);
    return parts[1] === stem + "Y" && agree && !columns.has(stem) ? parts : [];
  };
  for (const [name, values] of columns) {
    if (joined.has(name)) continue;
    const stem = /^(.*[^XYZ])[XYZ]$/.exec(name)?.[1], parts = stem ? partsOf(stem) : [];
    for (const part of parts) joined.add(part);
    if (parts.length === 0) fields.push({ name, components: 1, values });
    else {
      const vector = {
        name: stem!,
        components: parts.length,
        values: interleave(parts.map((part) => columns.get(part)!)),
      };
      fields.push({ ...vector, ...parts.length === 3 && { role: "vector" } });
    }
  }
  return fields;
}
