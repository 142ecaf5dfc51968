// VTK's data arrays and their attribute kinds (vtkAbstractArray, vtkDataSetAttributes), to and from fields.

import {
  asList,
  asRecord,
  asText,
  type Field,
  type FieldRole,
  type Location,
  type Value,
  type ValueRecord,
} from "../../plugin.ts";

/** An entry of an array's vtkInformation, such as its units. */
export type InformationKey = { name: string; location: string; value: string | string[] };

/** An array as both the legacy and the XML files hold it. */
export interface DataArray extends Pick<Field, "name" | "components" | "values" | "componentNames"> {
  /** The kind of attribute that it is, as XML spells it. */
  attribute?: string;
  /** Further kinds of attribute that an XML file makes it. */
  others?: string[];
  /** The file's name for its type, where the values do not imply it: `bit`, `vtkidtype`, `variant`. */
  type?: string;
  /** The lookup table that legacy scalars name. */
  table?: string;
  /** The name of the legacy FIELD that holds it. */
  group?: string;
  /** Its information keys. */
  information?: InformationKey[];
}

/** Each kind of attribute, with the role that it stands for and the numbers of components, where VTK limits them. */
export const ATTRIBUTES: ReadonlyMap<string, { role?: FieldRole; components?: readonly number[] }> = new Map([
  ["Scalars", { role: "scalar" }],
  ["Vectors", { role: "vector", components: [3] }],
  ["Normals", { role: "normal", components: [3] }],
  ["TCoords", { role: "texcoord", components: [1, 2, 3] }],
  ["Tensors", { role: "tensor", components: [6, 9] }],
  ["GlobalIds", { role: "id", components: [1] }],
  ["PedigreeIds", { components: [1] }],
  ["EdgeFlag", { components: [1] }],
  ["Tangents", { components: [3] }],
  ["RationalWeights", { components: [1] }],
  ["HigherOrderDegrees", { components: [3] }],
  ["ProcessIds", { components: [1] }],
]);

/** VTK caches an array's range among its keys. That is not data, and would go stale. */
const CACHED_RANGE = /^(L2_NORM|COMPONENT)(_FINITE)?_RANGE$/;

/** The field for an array. Its role follows from its kind of attribute, unless one is given. */
export function toField(array: DataArray, location: Location, role?: FieldRole): Field {
  const { name, components, values, componentNames, attribute, others, type, table, group } = array;
  role ??= ATTRIBUTES.get(attribute ?? "")?.role;
  const information = keptKeys(array);
  const vtk = defined({ attribute: role ? undefined : attribute, others, type, table, group, information });
  return {
    name,
    location,
    components,
    values,
    ...role && { role },
    ...componentNames && { componentNames },
    ...vtk && { extras: { vtk } },
  };
}

/** The array for a field. It is an attribute only if VTK would accept it as one. */
export function toArray(field: Field): DataArray {
  const { name, location, components, values, componentNames } = field, vtk = asRecord(field.extras?.vtk);
  const role = field.role === "color" ? "scalar" : field.role;
  const attribute = role ? [...ATTRIBUTES].find(([, kind]) => kind.role === role)?.[0] : asText(vtk.attribute);
  const kind = ATTRIBUTES.get(attribute ?? "");
  const fits = location !== "mesh" && kind && (kind.components?.includes(components) ?? true) &&
    (!Array.isArray(values) || attribute === "PedigreeIds");
  return {
    name,
    components,
    values,
    componentNames,
    attribute: fits ? attribute : undefined,
    others: asTexts(vtk.others).filter((other) => ATTRIBUTES.has(other)),
    type: asText(vtk.type),
    table: asText(vtk.table),
    group: asText(vtk.group),
    information: asKeys(vtk.information),
  };
}

/** Whether an array was one of bits, and still can be. */
export function holdsBits(array: DataArray): array is DataArray & { values: Uint8Array } {
  return array.type === "bit" && array.values instanceof Uint8Array && array.values.every((value) => value < 2);
}

/** The keys of an array that are worth keeping, if there are any. */
export function keptKeys({ information }: DataArray): InformationKey[] | undefined {
  const kept = information?.filter((key) => !CACHED_RANGE.test(key.name));
  return kept?.length ? kept : undefined;
}

/** The information keys in a value from `extras`. */
export function asKeys(keys: Value | undefined): InformationKey[] {
  return asList(keys).map(asRecord).flatMap((key) => {
    const name = asText(key.name), location = asText(key.location);
    return name && location ? [{ name, location, value: asText(key.value) ?? asTexts(key.value) }] : [];
  });
}

/** The strings in a value from `extras`. */
export function asTexts(list: Value | undefined): string[] {
  return asList(list).map((item) => asText(item) ?? "");
}

/** The record without its undefined entries, or undefined if it has no others. */
export function defined(record: ValueRecord): ValueRecord | undefined {
  const entries = Object.entries(record).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
