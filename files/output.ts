import { sameBits } from "../core/arrays/arrays.ts";
import { bytesSource, type Chunks } from "../core/bytes/source.ts";
import { type Access, narrow } from "./access.ts";
import { confine, loadSystem, type System, systemError, toPath, turn, withTurns } from "./system.ts";

/** How to treat the target. */
export interface OutputOptions {
  /** Whether a file that exists may be replaced. True by default. `"same"` accepts it only if it has the same bytes. */
  overwrite?: boolean | "same";
  /** True if the file only stands for its folder, which is made if it is missing. */
  isFolder?: boolean;
  /** The time of last change to give the file. */
  modified?: Date;
  /** Gives the permissions of the inputs so far. Those who may not read one of them may not read the output. */
  inputAccess?(): Iterable<Access>;
  /** Is told of each temporary file before it is made, so that a signal handler can remove it. It is awaited. */
  onTemporary?(path: string): unknown;
}

/** Writes another file that belongs with the main one. */
export type WriteBeside = (path: string, chunks: Chunks, options?: { ifMissing?: boolean }) => Promise<void>;

/** A file that is written, under a temporary name beside its target. */
interface Draft {
  temporary: string;
  target: string;
}

/**
 * Writes a file, and any beside it, whole or not at all: each is written under another name and flushed, and only
 * then are they renamed, the main one last.
 */
export async function writeOutput(
  location: string | URL,
  produce: (writeBeside: WriteBeside) => Chunks,
  { overwrite = true, isFolder, modified, inputAccess = () => [], onTemporary }: OutputOptions = {},
): Promise<void> {
  const system = await loadSystem(), { fs, path } = system, name = toPath(location);
  const drafts: Draft[] = [], folders: string[] = [];
  let current = name;
  const draft = (target: string): string => {
    const temporary = path.join(path.dirname(target), `.meshpack-${crypto.randomUUID()}.tmp`);
    drafts.push({ temporary, target });
    return temporary;
  };
  const create = async (temporary: string, like?: Access): Promise<number> => {
    await onTemporary?.(temporary);
    const descriptor = fs.openSync(temporary, "wx", like && like.mode & 0o777);
    narrow(system, temporary, inputAccess());
    return descriptor;
  };
  const makeFolder = (folder: string): void => {
    if (fs.existsSync(folder)) return;
    makeFolder(path.dirname(folder));
    fs.mkdirSync(folder, { recursive: true });
    folders.unshift(folder);
  };
  const writeBeside: WriteBeside = async (reference, chunks, options) => {
    const target = confine(system, path.dirname(name), reference);
    if (options?.ifMissing && fs.existsSync(target)) return;
    makeFolder(path.dirname(target));
    const temporary = draft(target);
    await pour(system, () => create(temporary), chunks);
  };
  try {
    const existing = fs.existsSync(name) ? fs.statSync(name) : undefined;
    if (existing?.isDirectory()) throw { code: "EISDIR" };
    if (existing && !existing.isFile()) {
      return await pour(
        system,
        () => fs.openSync(name, "w"),
        produce(writeBeside),
        false,
      );
    }
    if (existing && !overwrite) throw { code: "EEXIST" };
    if (isFolder) makeFolder(path.dirname(name));
    fs.statSync(path.dirname(name));
    const temporary = draft(existing ? fs.realpathSync(name) : name);
    await pour(system, () => create(temporary, existing), produce(writeBeside));
    if (modified) fs.utimesSync(temporary, new Date(), modified);
    if (existing) fs.chmodSync(temporary, existing.mode & 0o777);
    const inputs = [...inputAccess()];
    for (const { temporary } of drafts) narrow(system, temporary, inputs);
    if (onTemporary) await turn();

    // A neighbour that is already there with the same bytes, as shared materials are, is no obstacle.
    const due = drafts.filter((draft, i) => (i === 0 && overwrite !== "same") || !isInPlace(system, draft)).reverse();
    for (const draft of overwrite === true ? [] : due) {
      if (!fs.existsSync(current = draft.target)) continue;
      if (!overwrite) throw { code: "EEXIST" };
      // Another run may have made the same file just now.
      if (!isInPlace(system, draft)) throw { code: "DIFFERS" };
    }
    for (const { temporary, target } of due) {
      publish(system, { temporary, target: current = target }, overwrite === true);
    }
  } catch (error) {
    throw systemError(error, "write", current);
  } finally {
    for (const { temporary } of drafts) if (fs.existsSync(temporary)) fs.unlinkSync(temporary);
    for (const folder of folders) {
      if (fs.existsSync(folder) && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
    }
  }
}

/** The file is made at the first chunk, so that a kill during the long work before it leaves nothing behind. */
async function pour({ fs }: System, open: () => number | Promise<number>, chunks: Chunks, isNew = true): Promise<void> {
  let descriptor: number | undefined;
  try {
    for await (const chunk of withTurns(chunks)) {
      descriptor ??= await open();
      for (let at = 0; at < chunk.length;) {
        at += fs.writeSync(descriptor, chunk, at, Math.min(chunk.length - at, 1 << 30));
      }
    }
    if (isNew) fs.fsyncSync(descriptor ??= await open());
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function isInPlace({ fs }: System, { temporary, target }: Draft): boolean {
  if (!fs.existsSync(target) || fs.statSync(target).size !== fs.statSync(temporary).size) return false;
  const [old, written] = [target, temporary].map((file) => bytesSource(fs.readFileSync(file)).read(0, Infinity));
  return sameBits(old, written);
}

function publish(system: System, draft: Draft, overwrite: boolean): void {
  const { fs } = system, { temporary, target } = draft;
  if (!overwrite) {
    // A link fails if another run has made the target meanwhile, where a rename would replace it.
    try {
      return fs.linkSync(temporary, target);
    } catch (error) {
      if (isInPlace(system, draft)) return;
      // Some file systems have no links.
      if ((error as { code?: string }).code === "EEXIST" || fs.existsSync(target)) throw { code: "EEXIST" };
    }
  }
  fs.renameSync(temporary, target);
}
