// Files that a mesh names but can do without: its materials and images.

import {
  asBytes,
  type Attachment,
  MeshError,
  quote,
  type ReadContext,
  type Source,
  type WriteContext,
} from "../../plugin.ts";

/** The file, or why it cannot be opened. */
export function tryOpen(path: string, context: ReadContext): Source | MeshError {
  try {
    return context.open(path);
  } catch (error) {
    if (error instanceof MeshError) return error;
    throw error;
  }
}

/** Writes an attachment beside the output, or reports why not. An absolute path, for one, leads out of the folder. */
export async function writeSideFile(path: string, { name, data }: Attachment, context: WriteContext): Promise<void> {
  const bytes = asBytes(data), lose = (reason: string): void => context.lose(`${quote(name)} is left out: ${reason}`);
  if (!bytes) return lose("its data is not bytes");
  if (!context.writeBeside) return lose("the output has no folder");
  try {
    await context.writeBeside(path, [bytes]);
  } catch (error) {
    if (!(error instanceof MeshError)) throw error;
    lose(error.reason);
  }
}
