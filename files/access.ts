// Keeps an output from being more open to others than the files that it was made from.

/** Who may use a file, as `stat` tells it. */
export interface Access {
  /** The permission bits. */
  mode: number;
  /** The group that they speak of. */
  gid: number;
}

/** The calls that are needed. `Access` is public, so this file must not bring Node's types into a user's build. */
interface Modes {
  fs: { statSync(file: string): Access; chmodSync(file: string, mode: number): void };
}

/** Takes from the group and from others each permission that one of `inputs` denies them. */
export function narrow({ fs }: Modes, file: string, inputs: Iterable<Access>): void {
  const { mode, gid } = fs.statSync(file);
  let allowed = mode;
  for (const input of inputs) {
    // If the groups differ, a member of either class of the output may be in either class of the input.
    const both = input.mode & input.mode >> 3 & 0o7, readers = input.gid === gid ? input.mode : both << 3 | both;
    // Those who may read an input are left what the umask gives them.
    allowed &= ~((readers & 0o040 ? 0 : 0o070) | (readers & 0o004 ? 0 : 0o007));
  }
  if (allowed === mode) return;
  try {
    fs.chmodSync(file, allowed & 0o7777);
  } catch (error) {
    // FAT and some network file systems have no permissions to change.
    if (!["EPERM", "ENOTSUP", "ENOSYS"].includes((error as { code: string }).code)) throw error;
  }
}
