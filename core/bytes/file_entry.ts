import type { Source } from "./source.ts";

/** What an archive keeps of a file, a folder or a symbolic link, beside a file's bytes. */
export interface FileInfo {
  /** Its path in the archive, with `/` between the folders. */
  name: string;
  /** What it is. */
  kind: "file" | "folder" | "link";
  /** The permissions, as `chmod` takes them. */
  mode: number;
  /** The time of its last change, in milliseconds since 1970. */
  modified: number;
  /** What a symbolic link points to. For a file that has several names (hard links), the first of them. */
  target?: string;
}

/** Something to pack. By default it is a file, with the mode 644 and the time 0. */
export interface FileEntry extends Partial<FileInfo> {
  /** Its path in the archive, with `/` between the folders. */
  name: string;
  /** The bytes of a file. A source is read only when its turn comes. */
  content?: Uint8Array | Source | ReadableStream<Uint8Array>;
}

/** Whether a name stays inside the folder that it is unpacked to, and is spelled in the one way. */
export function isMemberName(name: string): boolean {
  return !name.includes("\0") && name.split("/").every((part) => part !== "" && part !== "." && part !== "..");
}

/** In an archive's run of files, one whose place is a multiple of this is predicted from no earlier one. */
export const KEY_INTERVAL = 16;
