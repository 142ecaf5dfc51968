// The files of a case that are neither mesh nor fields: those in `system` and `constant`.

import {
  asBytes,
  asRecord,
  type Attachment,
  checkSize,
  encodeText,
  MeshError,
  quote,
  sameBits,
  type WriteContext,
} from "../../plugin.ts";
import { tryOpen } from "../shared/side_files.ts";
import type { CaseFiles } from "./case_files.ts";
import { headerOf } from "./foam_file.ts";
import { SETTINGS } from "./kinds.ts";

const SCHEMES = ["ddt", "grad", "div", "laplacian", "interpolation", "snGrad"];

/** The least that OpenFOAM's tools need beside a mesh. */
const LEAST = new Map(
  Object.entries({
    controlDict:
      "startFrom startTime;\nstartTime 0;\nendTime 1;\ndeltaT 1;\nwriteControl timeStep;\nwriteInterval 1;\n",
    fvSchemes: SCHEMES.map((term) => `${term}Schemes {}\n`).join(""),
    fvSolution: "",
  }).map(([name, text]) => [`system/${name}`, encodeText(headerOf(name, "dictionary", true) + text)]),
);

/** The files among `paths` as an attachment, but for those that the writer would make by itself. */
export function readSettings({ context }: CaseFiles, paths: readonly string[]): Attachment[] {
  const data: Record<string, Uint8Array> = {};
  let size = 0;
  for (const path of paths) {
    const source = tryOpen(path, context), least = LEAST.get(path);
    if (source instanceof MeshError) context.lose(`${quote(path)} is left out: ${source.reason}`);
    else {
      checkSize(size += source.size, "the settings", context);
      const bytes = source.read(0, source.size);
      if (!least || !sameBits(bytes, least)) data[path] = bytes;
    }
  }
  return Object.keys(data).length > 0 ? [{ kind: SETTINGS, name: "system and constant", data }] : [];
}

/** Writes the settings that the case does not have yet. */
export async function writeSettings(attachments: readonly Attachment[], context: WriteContext): Promise<void> {
  const files = new Map(LEAST);
  for (const { data } of attachments.filter(({ kind }) => kind === SETTINGS)) {
    for (const [path, value] of Object.entries(asRecord(data))) {
      const bytes = asBytes(value), isSetting = /^(system|constant)\//.test(path) && !/\.\.|polyMesh/.test(path);
      if (bytes && isSetting) files.set(path, bytes);
      else context.lose(`${quote(path)} is no file of settings, and is left out`);
    }
  }
  for (const [path, bytes] of files) await context.writeBeside!(path, [bytes], { ifMissing: true });
}
