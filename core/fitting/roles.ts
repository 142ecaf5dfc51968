// In a format that cannot mark what a field means, only its name can tell.

import { isFloat } from "../arrays/arrays.ts";
import { quote, type Reporter } from "../errors.ts";
import type { Field, FieldRole } from "../mesh/mesh.ts";

/** The roles that decide how a field is drawn. The others follow from its type and its number of components. */
const NOUNS: Partial<Record<FieldRole, string>> = {
  normal: "normals",
  color: "colours",
  texcoord: "texture coordinates",
};

/** The role that a field's name tells, if its values fit that role. */
export function roleOfName({ name, components, values }: Field): FieldRole | undefined {
  if (Array.isArray(values)) return undefined;
  const stem = name.toLowerCase().replace(/^(vertex|point|face|cell)_?|_?\d$/g, "");
  if (/^normals?$/.test(stem) && components === 3) return "normal";
  if (/^(uvs?|t(ex)?coords?)$/.test(stem) && components <= 3) return "texcoord";
  if (!/^(colou?rs?|rgba?)$/.test(stem) || components < 3 || components > 4) return undefined;
  const fits = isFloat(values) ? values.every((value) => value >= 0 && value <= 1) : values.BYTES_PER_ELEMENT <= 2;
  return fits ? "color" : undefined;
}

/** The field with the role that its name tells. */
export function withRoleOfName(field: Field): Field {
  const role = roleOfName(field);
  return role ? { ...field, role } : field;
}

/** Reports a field that `format` cannot mark, and whose name does not tell its role. */
export function loseRole(format: string, field: Field, context: Pick<Reporter, "lose">): void {
  const noun = field.role && NOUNS[field.role];
  if (noun && roleOfName(field) !== field.role) {
    context.lose(`${format} holds the values of field ${quote(field.name)}, but not that they are ${noun}`);
  }
}
