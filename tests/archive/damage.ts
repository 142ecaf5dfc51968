// Damages an archive, and sees what comes out of it.

import { MeshError, unpack } from "../../mod.ts";
import { below } from "../random.ts";
import { assertSameBytes } from "./trip.ts";

export const DAMAGES = {
  flip: (bytes, at, random) => bytes.with(at, bytes[at] ^ 1 << below(random, 8)),
  sector: (bytes, at) => bytes.slice().fill(0, at, at + 512),
  cut: (bytes, at) => bytes.subarray(0, at),
};

/** The names of the `files` that come back from an archive. Any other outcome than their bytes or a MeshError throws. */
export async function survivorsOf(bytes, files, salvage) {
  const refused = (error) => error instanceof MeshError ? undefined : Promise.reject(error), names = [];
  const archive = await unpack(bytes, { salvage, onWarning() {} }).catch(refused);
  for (const member of archive?.members.filter(({ kind }) => kind !== "folder") ?? []) {
    const found = await member.bytes().catch(refused);
    if (found) assertSameBytes(found, files[member.name], member.name);
    if (found) names.push(member.name);
  }
  return names;
}
