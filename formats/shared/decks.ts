// A deck is a solver's whole input. What is not mesh in it is one attachment, which only its own format can write.

import {
  asList,
  asRecord,
  asText,
  bytesOf,
  crc32,
  type Field,
  type Ids,
  type Mesh,
  type NumberArray,
  type Reporter,
  sequence,
} from "../../plugin.ts";

/** The point field that has the coordinates as the deck gave them, where some are in a local system. */
const LOCAL = "local_position";

/** The field of a deck's own coordinates. */
export function localField(values: Float64Array): Field {
  return { name: LOCAL, location: "point", components: 3, values };
}

/** Undoes {@linkcode localField}, and gives the mesh without it. */
export function takeLocal(mesh: Mesh): { mesh: Mesh; local?: Float64Array } {
  const field = mesh.fields.find(({ name, location, components }) =>
    name === LOCAL && location === "point" && components === 3
  );
  if (!(field?.values instanceof Float64Array)) return { mesh };
  return { mesh: { ...mesh, fields: mesh.fields.filter((other) => other !== field) }, local: field.values };
}

/**
 * The field of the ids that several lists hold in turn. Ids that are 1, 2, 3, … make one only if a deck refers to them,
 * so that they stay when a script takes cells away.
 */
export function idFields(location: "point" | "cell", lists: readonly Ids[], isReferredTo: boolean): Field[] {
  const ids = new Float64Array(lists.reduce((sum, { count }) => sum + count, 0));
  let at = 0;
  for (const list of lists) {
    ids.set((list.fields(location)[0]?.values as Int32Array | undefined) ?? sequence(list.count).map((i) => i + 1), at);
    at += list.count;
  }
  const values = ids.every((id) => id === (id | 0)) ? new Int32Array(ids) : ids;
  const field: Field = { name: "id", location, components: 1, role: "id", values };
  return ids.length > 0 && (isReferredTo || !isCounting(field)) ? [field] : [];
}

function isCounting({ role, values }: Field): boolean {
  return role === "id" && values instanceof Int32Array && values.every((id, i) => id === i + 1);
}

/** A number that changes when any of the arrays does. It tells a writer whether the mesh is still the deck's. */
export function checksumOf(arrays: readonly NumberArray[]): number {
  return crc32(bytesOf(Uint32Array.from(arrays, (array) => crc32(bytesOf(array)))));
}

/** The mesh for another format: without the deck of this `kind`, whose keywords a warning names. */
export function withoutDeck(input: Mesh, kind: string, solver: string, context: Reporter): Mesh {
  const { mesh } = takeLocal(input), decks = mesh.attachments.filter((attachment) => attachment.kind === kind);
  const keywords = decks.flatMap(({ data }) => asList(asRecord(data).keywords)).flatMap((word) => asText(word) ?? []);
  if (keywords.length > 0) {
    const more = keywords.length > MAX_NAMED ? ` and ${keywords.length - MAX_NAMED} more` : "";
    const names = keywords.slice(0, MAX_NAMED).map((word) => word.replace(/[^ -~]/g, "?").slice(0, 40)).join(", ");
    context.lose(`only ${solver} holds the rest of the deck: ${names}${more}`);
  }
  const attachments = mesh.attachments.filter((attachment) => attachment.kind !== kind);
  return { ...mesh, fields: mesh.fields.filter((field) => !isCounting(field)), attachments };
}

const MAX_NAMED = 24;
