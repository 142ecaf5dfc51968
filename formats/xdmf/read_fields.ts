// What lies on a grid: its <Attribute> and <Set> elements.

import {
  CellType,
  countAt,
  type Field,
  gather,
  interleave,
  type MeshSet,
  NO_INDEX,
  plural,
  quote,
  toFloat64,
} from "../../plugin.ts";
import { COMPONENT_NAMES, ROLE, ROLES } from "../shared/marks.ts";
import type { Element } from "../shared/xml_element.ts";
import { typeWord } from "./document.ts";
import type { Items } from "./items.ts";
import type { Geometry } from "./read_geometry.ts";
import { TENSOR6, TYPED_ROLES } from "./syntax.ts";

const CENTERS = new Map([["node", "point"], ["cell", "cell"], ["grid", "mesh"]] as const);
const SIMPLICES: readonly number[] = [CellType.line, CellType.triangle, CellType.tetra];

/** The field of an `<Attribute>`, unless a mesh has no place for it. */
export function readAttribute(element: Element, mesh: Geometry, items: Items): Field[] {
  const isFunction = /^FiniteElementFunction$/i.test(element.get("ItemType") ?? "");
  const field = isFunction ? readFunction(element, mesh, items) : readArray(element, mesh, items);
  if (!field) return [];
  const type = typeWord(element, "AttributeType", "scalar");
  const role = element.get(ROLE)
    ? ROLES.find((role) => role === element.get(ROLE))
    : TYPED_ROLES.find(([name, , width]) => name.toLowerCase() === type && width === field.components)?.[1];
  const names = type === "tensor6" ? [...TENSOR6] : element.get(COMPONENT_NAMES)?.split("\n");
  return [{ ...field, ...role && { role }, ...names?.length === field.components && { componentNames: names } }];
}

function readArray(element: Element, mesh: Geometry, items: Items): Field | undefined {
  const name = element.get("Name") ?? "",
    center = element.word("Center", [...CENTERS.keys(), "face", "edge", "other"], "node");
  const location = CENTERS.get(center as "node");
  if (!location) return void items.document.context.lose(`${quote(name)} is left out, since its Center is ${center}`);
  const [{ values, shape }] = items.within(element, 1);
  const rows = location === "mesh" ? shape[0] ?? 1 : countAt(mesh, location);
  const components = values.length === 0 && rows === 0 ? shape[1] || 1 : values.length / rows;
  if (!Number.isInteger(components) || components === 0) {
    throw element.error(`has ${values.length} values for ${plural(rows, location === "mesh" ? "row" : location)}`);
  }
  return { name, location, components, values };
}

/**
 * A checkpoint of FEniCS: the degrees of freedom of each cell, their values, and where each cell's begin. A cell lists
 * one component after another, each with its corners first.
 */
function readFunction(element: Element, mesh: Geometry, items: Items): Field | undefined {
  const name = element.get("Name") ?? "", { context } = items.document, { types, offsets, indices } = mesh.cells;
  const family = element.need("ElementFamily"), degree = element.count("ElementDegree");
  const isContinuous = /^(CG|P|Lagrange)$/i.test(family), corners = offsets[1];
  const isSimplices = SIMPLICES.includes(types[0]) && types.every((type) => type === types[0]);
  if (!(isContinuous || /^D[GPQ]$/i.test(family)) || (degree > 0 && !isSimplices)) {
    return void context.lose(`${quote(name)} is left out: a mesh has no place for its element, ${quote(family)}`);
  }
  if (degree > 1) context.lose(`${quote(name)} has the degree ${degree}; only its values at the corners are kept`);
  const [dofItem, { values }] = items.within(element, Math.max(2, element.all("DataItem").length));
  const dofs = items.indices(element, dofItem), perCell = dofs.length / types.length;
  let perComponent = 1;
  for (let k = 1; k < corners && degree > 0; k++) perComponent = perComponent * (degree + k) / k;
  const components = perCell / perComponent;
  if (!Number.isInteger(components) || components === 0 || dofs.some((dof) => dof >= values.length)) {
    throw element.error(`has degrees of freedom that do not fit its ${values.length} values and its cells`);
  }
  const location = degree === 0 ? "cell" : isContinuous ? "point" : "corner", kept = degree === 0 ? 1 : corners;
  const places = new Uint32Array(countAt(mesh, location) * components).fill(NO_INDEX);
  for (let cell = 0, at = 0; cell < types.length; cell++) {
    for (let k = 0; k < kept; k++, at++) {
      const row = location === "point" ? indices[at] : at;
      for (let c = 0; c < components; c++) places[row * components + c] = dofs[cell * perCell + c * perComponent + k];
    }
  }
  return { name, location, components, values: gather(values, places) };
}

/** The set of a `<Set>`. One of faces or edges lists cells, and then a place in each. */
export function readSet(element: Element, items: Items): MeshSet[] {
  const name = element.get("Name") ?? "", type = typeWord(element, "SetType", "node"), { context } = items.document;
  const kind = type === "node" ? "point" : type === "cell" ? "cell" : "face";
  if (kind === "face" && (type !== "face" || element.all("DataItem").length !== 2)) {
    context.lose(`the set ${quote(name)} is left out: it lists neither nodes, nor cells, nor faces of cells`);
    return [];
  }
  const lists = items.within(element, kind === "face" ? 2 : 1).map((item) => items.indices(element, item));
  if (lists[0].length !== lists.at(-1)!.length) throw element.error("needs as many faces as cells");
  const [first, ...others] = element.all("Attribute"), set: MeshSet = { name, kind, members: interleave(lists) };
  for (const { label } of others) context.lose(`the set ${quote(name)} holds one array, so ${label} is left out`);
  return [first ? { ...set, values: toFloat64(items.within(first, 1)[0].values, first.label, context) } : set];
}
