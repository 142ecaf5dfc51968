// `verify` of an archive: that it decodes, and that files on the disk are in it unchanged.

import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { dirname, posix, resolve, sep } from "node:path";
import { holds } from "../archive/windows.ts";
import { checkRecords } from "../container/record_salvage.ts";
import { iterate } from "../core/bytes/streams.ts";
import { MeshError, plural } from "../core/errors.ts";
import { type FoundFile, listFiles, type Member, unpack } from "../mod.ts";
import { type Args, has } from "./args.ts";
import { openSource } from "./input.ts";
import { print, printable, say } from "./terminal.ts";

export async function verifyArchive(args: Args): Promise<number> {
  const [path, ...paths] = args.positionals, { source, options } = await openSource(args, path);
  const { members } = await unpack(source, options), byName = new Map(members.map((member) => [member.name, member]));
  let faults = 0;
  const report = (message: string): void => {
    faults++;
    say(`meshpack: ${message}`);
  };
  const attempt = async (name: string, check: () => unknown): Promise<void> => {
    try {
      await check();
    } catch (error) {
      if (!(error instanceof MeshError)) throw error;
      report(`${name}: ${error.reason}`);
    }
  };
  const onSpecial = (path: string): void =>
    report(`${path}: not in the archive, which holds no device, socket or pipe`);
  const files = await listFiles(paths, { except: path, onSpecial, rename: renamer(members) });
  const home = existsSync(path) ? dirname(realpathSync(path)) + sep : "";
  for (
    const folder of paths.filter((folder) => isFolder(folder) && home.startsWith(realpathSync.native(folder) + sep))
  ) {
    say(`meshpack: warning: ${path} itself lies in ${folder}; move it out before you delete that`);
  }
  for (const file of files) {
    await attempt(file.path, async () => {
      const difference = await differenceOf(file, byName.get(file.name));
      if (difference) report(`${file.path}: ${difference}`);
    });
  }
  // The hashes say that the right bytes were packed. Only decoding says that they come back.
  const names = new Set(files.map(({ name }) => name));
  const chosen = members.filter(({ name }) => paths.length === 0 || names.has(name));
  for (const member of chosen) {
    await attempt(`${path}: ${member.name}`, async () => {
      for await (const _ of iterate(member.stream()));
    });
  }
  await attempt(path, () => checkRecords(source));
  const count = plural(chosen.filter(({ kind }) => kind === "file").length, "file");
  const verdict = paths.length > 0 ? `holds all of ${paths.join(", ")} unchanged` : "is sound";
  if (faults > 0) say(`meshpack: ${path}: ${plural(faults, "fault")}; keep the originals`);
  else if (!has(args, "quiet")) print(printable(`${path} ${verdict}: ${count}`));
  return faults > 0 ? 1 : 0;
}

/** None where it cannot be listed, which `listFiles` then reports. */
function entriesOf(path: string): string[] {
  try {
    return isFolder(path) ? readdirSync(path) : [];
  } catch {
    return [];
  }
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/**
 * A path may be spelled otherwise than when it was packed, as "." even. So of its ends that the archive has, the one
 * with most of the folder's entries is taken, and then the longest.
 */
function renamer(members: readonly Member[]): (name: string, path: string) => string {
  const known = new Set(
    members.flatMap(({ name }) => name.split("/").map((_, i, parts) => parts.slice(0, i + 1).join("/"))),
  );
  return (name, path) => {
    const parts = resolve(path).split(sep), ends = parts.map((_, i) => parts.slice(i).join("/"));
    const children = entriesOf(path);
    const score = (end: string): number =>
      Number(known.has(end)) + 2 * children.filter((child) => known.has(posix.join(end, child))).length;
    return [...ends.slice(1), ""].reduce((best, end) => score(end) > score(best) ? end : best, name);
  };
}

async function differenceOf(file: FoundFile, member: Member | undefined): Promise<string | undefined> {
  if (!member) return "not in the archive";
  if (file.kind !== member.kind) return `it is a ${file.kind}, and the archive has a ${member.kind}`;
  if (file.kind === "link") {
    return file.target === member.target ? undefined : "the link points elsewhere in the archive";
  }
  if (file.kind === "file" && !await holds(file.content, member.windows)) {
    return "it differs from the file in the archive";
  }
  if (file.mode !== member.mode) say(`meshpack: warning: ${file.path}: it has other permissions in the archive`);
}
