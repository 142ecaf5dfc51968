// The materials and images that OBJ, PLY and glTF hand to each other. They travel in OBJ's terms.

import { asList, asRecord, asText, cellCount, encodeText, type Mesh, type MeshSet, sequence } from "../../plugin.ts";
import { LIBRARY } from "./kinds.ts";

/** The property in which MeshLab gives each face the number of its image. */
export const IMAGE_NUMBER = "texnumber";

/** The images that a PLY file's header names, in turn. */
export function plyImages({ extras }: Pick<Mesh, "extras">): string[] {
  return asList(asRecord(extras.ply).notes).flatMap((note) =>
    /^comment\s+TextureFile\s+(\S.*)/i.exec(asText(note) ?? "")?.[1] ?? []
  );
}

/** A mesh from PLY has images but no materials. This gives it a library, and a material for each image. */
export function withImageMaterials(mesh: Mesh, file = "materials"): Mesh {
  const images = plyImages(mesh);
  if (images.length === 0 || mesh.attachments.some(({ kind }) => kind === LIBRARY)) return mesh;
  const field = mesh.fields.find(({ name, location, components }) =>
    name === IMAGE_NUMBER && location === "cell" && components === 1
  );
  const members = images.map((): number[] => []);
  for (const cell of sequence(cellCount(mesh))) members[Number(field?.values[cell] ?? 0)]?.push(cell);
  const sets = members.map((cells, i): MeshSet => (
    { name: `texture${i}`, kind: "cell", role: "material", members: Uint32Array.from(cells) }
  ));
  const text = sets.map(({ name }, i) => `newmtl ${name}\nKd 1 1 1\nmap_Kd ${images[i]}\n`).join("");
  const library = { kind: LIBRARY, name: file.replace(/\.\w+$/, "") + ".mtl", data: encodeText(text) };
  return {
    ...mesh,
    fields: mesh.fields.filter((other) => other !== field),
    sets: [...mesh.sets, ...sets],
    attachments: [library, ...mesh.attachments],
  };
}
