import type { Head } from "../../../plugin.ts";

/** Whether a file is HDF5. The signature may follow a block of the user's, whose size is a power of two from 512. */
export function isHdf5({ bytes }: Pick<Head, "bytes">): boolean {
  return [0, 512, 1024, 2048].some((at) => String.fromCharCode(...bytes.subarray(at, at + 8)) === "\x89HDF\r\n\x1a\n");
}

/** Whether the start of an HDF5 file, where the names in its root group lie as a rule, has this name. */
export function namesInRoot(head: Head, name: RegExp): boolean {
  return isHdf5(head) && name.test(String.fromCharCode(...head.bytes));
}
