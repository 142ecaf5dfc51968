import type { Chunks, Source } from "../core/bytes/source.ts";
import { MeshError } from "../core/errors.ts";
import { narrow } from "./access.ts";
import { lock } from "./lock.ts";
import { type OutputOptions, writeOutput } from "./output.ts";
import { loadSystem, type System, systemError, toPath, turn, withTurns } from "./system.ts";

/** What to add to a file. */
export interface Addition {
  /**
   * How many of the file's bytes stay. The rest was left by an append that did not finish, and is replaced.
   * If none stay, a new file takes the place of the old one, whole or not at all.
   */
  keep: number;
  /** The last chunk must be the one that makes the others count. It is written once they are on the disk. */
  chunks: Chunks;
}

/** How to append. */
export interface AppendOptions extends Pick<OutputOptions, "inputAccess" | "onTemporary"> {
  /** Is given a function that takes back what was written so far, for a signal handler to call. */
  onUndo?(undo: () => void): void;
}

/**
 * Adds to the end of a file that exists, and changes none of the bytes that stay. `plan` is given the file once no
 * other append is at work on it, and may read it until the last chunk. After a failure the file is cut back.
 */
export async function appendOutput(
  location: string | URL,
  plan: (existing: Source) => Addition | Promise<Addition>,
  { onUndo, onTemporary, inputAccess }: AppendOptions = {},
): Promise<void> {
  const system = await loadSystem(), { fs } = system, name = toPath(location);
  let unlock: (() => void) | undefined, descriptor: number | undefined;
  try {
    const stats = fs.statSync(name);
    if (stats.isDirectory()) throw { code: "EISDIR" };
    if (!stats.isFile()) throw new MeshError("only a regular file can be appended to", { file: name });
    unlock = await lock(system, name);
    descriptor = fs.openSync(name, "r+");
    const existing = sourceOf(system, descriptor), addition = await plan(existing);
    if (addition.keep === 0) return await writeOutput(name, () => addition.chunks, { onTemporary, inputAccess });
    const beforeWrite = (): void => inputAccess && narrow(system, name, inputAccess());
    await add(system, descriptor, existing.size, addition, { onUndo, beforeWrite });
  } catch (error) {
    throw systemError(error, "write", name);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
    unlock?.();
  }
}

async function add(
  { fs }: System,
  descriptor: number,
  size: number,
  { keep, chunks }: Addition,
  { onUndo, beforeWrite }: Pick<AppendOptions, "onUndo"> & { beforeWrite(): void },
): Promise<void> {
  let isOpen = false, held: Uint8Array | undefined;
  const undo = (): void => {
    if (isOpen) fs.ftruncateSync(descriptor, keep);
    isOpen = false;
  };
  const write = (chunk: Uint8Array): void => {
    // Some network file systems grant every lock, and another program need not ask for one.
    if (fs.fstatSync(descriptor).size !== size) {
      isOpen = false;
      throw new MeshError("another program changed the file during the append");
    }
    beforeWrite();
    if (!isOpen) {
      onUndo?.(undo);
      fs.ftruncateSync(descriptor, size = keep);
    }
    isOpen = true;
    for (let at = 0, count; at < chunk.length; at += count, size += count) {
      count = fs.writeSync(descriptor, chunk, at, Math.min(chunk.length - at, 1 << 30), size);
    }
  };
  try {
    for await (const chunk of withTurns(chunks)) {
      if (held) write(held);
      held = chunk;
    }
    fs.fsyncSync(descriptor);
    if (onUndo) await turn();
    if (held) write(held);
    fs.fsyncSync(descriptor);
    isOpen = false;
  } finally {
    undo();
  }
}

function sourceOf({ fs }: System, descriptor: number): Source {
  const { size } = fs.fstatSync(descriptor);
  const read = (offset: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
    for (let at = 0, count; at < bytes.length; at += count) {
      count = fs.readSync(descriptor, bytes, at, Math.min(bytes.length - at, 1 << 30), offset + at);
      if (count === 0) return bytes.subarray(0, at);
    }
    return bytes;
  };
  return { size, read };
}
