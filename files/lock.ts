// Keeps two appends from working on one file at once. A lock does not outlast the process that took it.

import { MeshError, quote } from "../core/errors.ts";
import type { System } from "./system.ts";

/** Takes the lock of a file, and returns the function that gives it up. */
export async function lock(system: System, file: string): Promise<() => void> {
  // Node has no `flock`, and on Windows it would shut out this process's own reads and writes.
  if (typeof Deno === "undefined" || Deno.build.os === "windows") return await lockByName(system, file);
  const handle = await Deno.open(file, { write: true });
  try {
    await handle.lock(true);
  } catch (error) {
    handle.close();
    throw error;
  }
  // The append that held the lock may have put a new file in the place of this one.
  if (handle.statSync().ino === Deno.statSync(file).ino) return () => handle.close();
  handle.close();
  return await lock(system, file);
}

/** A file beside the target names the process that holds the lock. A second append is refused while that one lives. */
export async function lockByName({ fs }: System, file: string): Promise<() => void> {
  const [os, process] = await Promise.all(["os", "process"].map((name) => import(`node:${name}`)));
  const name = `${fs.realpathSync(file)}.lock`, host: string = os.hostname();
  const fails = (code: string, attempt: () => void): boolean => {
    try {
      attempt();
      return false;
    } catch (error) {
      if ((error as { code?: string }).code === code) return true;
      throw error;
    }
  };
  while (fails("EEXIST", () => fs.writeFileSync(name, `${process.pid} ${host}`, { flag: "wx" }))) {
    const [pid, holder] = fs.readFileSync(name, "utf8").split(" ");
    if (holder !== host || !fails("ESRCH", () => process.kill(Number(pid), 0))) {
      throw new MeshError(`another append is at work on the file; if none is, remove ${quote(name)}`, { file });
    }
    fs.rmSync(name, { force: true });
  }
  return () => fs.rmSync(name, { force: true });
}
