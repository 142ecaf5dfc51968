// What `info` says of an archive.

import { plural } from "../core/errors.ts";
import { oneLine } from "../core/text/names.ts";
import type { InputFile } from "../files/input.ts";
import { type Member, unpack } from "../mod.ts";
import { type Args, has } from "./args.ts";
import { openSource } from "./input.ts";
import { comparison, grouped, naturalOrder, table } from "./layout.ts";
import { print, printable, printJson } from "./terminal.ts";

export async function listArchive(args: Args, file?: InputFile): Promise<number> {
  const [path] = args.positionals, { source, options } = await openSource(args, path, file);
  const members = (await unpack(source, options)).members.sort((a, b) => naturalOrder(a.name, b.name));
  const files = members.filter(({ kind }) => kind === "file"), size = files.reduce((sum, { size }) => sum + size, 0);
  if (has(args, "json")) printJson({ format: "archive", bytes: source.size, size, members: members.map(described) });
  else {
    const rows = table([["mode", "modified (UTC)", "size", "stored", "as", "name"], ...members.map(rowOf)], "llrr");
    print(
      printable(`${path}: an archive of ${plural(files.length, "file")}, ${comparison(size, source.size)}\n\n${rows}`),
    );
  }
  return 0;
}

function described({ windows, ...member }: Member): object {
  return { ...member, ...windows.length > 1 ? { windows } : { sha256: windows[0]?.sha256 } };
}

function rowOf({ name, kind, mode, modified, target, size, stored, method, step, windows }: Member): string[] {
  const time = new Date(modified).toJSON()?.slice(0, 19).replace("T", " ") ?? "", start = [mode.toString(8), time];
  if (kind !== "file") return [...start, "", "", kind, oneLine(kind === "link" ? `${name} -> ${target}` : `${name}/`)];
  const place = windows.length > 1 ? `, ${windows.length} windows` : step === undefined ? "" : `, step ${step}`;
  return [
    ...start,
    grouped(size),
    grouped(stored),
    !method ? "empty" : stored ? method + place : "copy",
    oneLine(name),
  ];
}
